import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from './support/lab';

const COURSE = new URL('../web/lessons/course/', import.meta.url);

const cardOf = (page) => page.getByRole('region', { name: 'Lesson', exact: true });

test('a lesson can be finished by keyboard alone, and the progress goes to another browser', async ({ page, lab }) => {
  const card = cardOf(page);
  async function tabTo(target) {
    await expect(target).toBeVisible();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(150);
      await page.keyboard.press('Tab');
    }
  }
  async function enter(target) {
    await tabTo(typeof target === 'string' ? lab.button(target) : target);
    await page.keyboard.press('Enter');
    await lab.idle();
  }
  await lab.open('/');
  await enter(page.getByRole('link', { name: 'Lessons' }));
  await enter(page.getByRole('link', { name: 'A slot splits' }));
  await expect(lab.button('Next')).toBeFocused();
  for (const name of ['Next', 'Watch', 'Skip ahead', 'Next']) await enter(name);

  await enter(card.getByRole('button', { name: 'passes a record' }));
  await page.keyboard.press('End');
  await expect(card).toContainText('an insert never looks at a neighbour');
  await expect(lab.button('Next')).toHaveCount(0);
  await enter(card.getByRole('button', { name: 'cut into groups' }));
  await expect(lab.button('Next')).toBeFocused();
  for (const name of ['Next', 'Next', 'Hint']) await enter(name);
  await expect(card).toContainText('It splits when it reaches 9');

  await tabTo(page.getByRole('textbox', { name: 'SQL' }));
  await page.keyboard.type("INSERT INTO t VALUES (11, ''), (12, ''), (13, ''), (14, ''), (15, '');");
  await page.keyboard.press('Enter');
  await expect(card).toContainText('Goal reached');
  await enter('Finish');
  await expect(card).toContainText('Lesson finished');

  await enter(page.getByRole('link', { name: 'Lessons', exact: true }));
  const progress = page.getByRole('region', { name: 'Your progress' });
  await page.reload();
  await expect(progress).toContainText(/^1 of \d+ finished/);
  const exported = await lab.download('Export');
  await page.evaluate(() => localStorage.clear());
  await page.reload();
  await expect(progress).toContainText(/^0 of/);
  await lab.drop('progress.json', exported);
  await expect(progress).toContainText(/^1 of/);
});

test('a skipped task leaves the lesson unfinished, and the lab gets its own scene back', async ({ page, lab }) => {
  await lab.open('/');
  await lab.choose('Scene', 'Three rows');
  await lab.open('/#/lessons/slot-split');
  await lab.press('Step 5');
  await lab.press('Skip this');
  await expect(cardOf(page)).toContainText('Nearly finished');
  await lab.goTo('Storage', 'Pages');
  await expect(page.getByRole('combobox', { name: 'Scene' })).toHaveValue('three-rows');
  await expect(lab.narration).toContainText('3 rows');
});

for (const chapter of readdirSync(COURSE)) {
  test(`every lesson on ${chapter} plays to its end, and points at parts that are there`, async ({ page, lab }) => {
    test.slow();
    const card = cardOf(page);
    const forward = card.locator('footer > :last-child');
    const earned = card.getByText(/^(Goal reached|Right)$/);
    async function outcome(shown) {
      await lab.idle();
      await expect(async () => {
        // The move may end by itself at any moment, so the button is looked at and pressed in one go.
        await forward.evaluate((button) => button.textContent === 'Skip ahead' && button.click());
        await expect(shown).toBeVisible({ timeout: 500 });
      }).toPass({ timeout: 60_000 });
    }
    for (const file of readdirSync(new URL(chapter, COURSE))) {
      const { title, steps } = JSON.parse(readFileSync(new URL(`${chapter}/${file}`, COURSE), 'utf8'));
      await page.goto(`/#/lessons/${file.replace(/^\d+-|\.json$/g, '')}`);
      await expect(card.getByRole('heading', { name: title })).toBeVisible();
      for (const { watch, predict, goal, point } of steps) {
        await lab.idle();
        await expect(earned).toHaveCount(0);
        if (watch) await lab.press('Watch');
        if (goal) await lab.press('Show me');
        if (predict) {
          await card
            .locator('[data-option]')
            .nth(predict.options.findIndex(({ why }) => why))
            .click();
          await outcome(card.getByText('and choose again'));
          await expect(earned).toHaveCount(0);
          await card
            .locator('[data-option]')
            .nth(predict.options.findIndex(({ why }) => !why))
            .click();
        }
        await outcome(card.getByRole('button', { name: /^(Next|Finish)$/ }));
        if (point) await expect(page.locator('[data-pointed]'), `${title}: ${point}`).toBeVisible();
        await forward.click();
      }
      await expect(card).toContainText('Lesson finished');
    }
  });
}
