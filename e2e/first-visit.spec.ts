import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/lab';
import { record } from './support/pages';

test('the page is isolated, and the engine runs in a worker on shared memory', async ({ page, lab }) => {
  // The worker's script is given a first line that counts the shared buffers it makes.
  await page.route(/assets\/worker-/, async (route) => {
    const response = await route.fetch();
    const spy =
      'self.made = 0; SharedArrayBuffer = new Proxy(SharedArrayBuffer, { construct: (type, size) => (made++, new type(...size)) });';
    await route.fulfill({ response, body: spy + (await response.text()) });
  });
  await lab.open('/');
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);
  await expect(lab.button('Storage')).toHaveAttribute('aria-current', 'true');
  expect(page.workers()).toHaveLength(1);
  expect(await page.workers()[0].evaluate(() => [crossOriginIsolated, self.made])).toEqual([true, 1]);
  await expect(lab.narration).toContainText('6 rows');
});

test('the labs also work where a host sends no isolation headers', async ({ page, lab }) => {
  await page.route('**/*', async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, headers: { 'content-type': response.headers()['content-type'] } });
  });
  await lab.open('/#/pages');
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await lab.press('Insert 45');
  await lab.seek('end');
  await expect(record(page, 'record 45')).toBeVisible();
  await lab.goTo('Concurrency', 'Latches');
  await lab.press('Step T0');
  await expect(lab.narration).toContainText('The lock word was 0, so it gets in');
  await lab.press('Who schedules');
  await lab.press('Real threads');
  await expect(page.getByText('Real threads need shared memory')).toBeVisible();
});

test('an unknown address leads back to a lab', async ({ page, lab }) => {
  await page.goto('/#/nowhere');
  await page.getByRole('link', { name: 'Go to the Pages lab' }).click();
  await expect(lab.button('Insert 45')).toBeVisible();
});

test('the theme is remembered, and a stored theme of version 1 opens', async ({ page, lab }) => {
  await lab.open('/');
  await lab.press('Dark theme');
  expect(await page.evaluate(() => localStorage['latchwork.theme'])).toBe('{"state":{"chosen":"dark"},"version":1}');
  await page.reload();
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
});

test('a stored choice of version 1 keeps Details open', async ({ page, lab }) => {
  await page.addInitScript(() => localStorage.setItem('latchwork.details', '{"state":{"isOpen":true},"version":1}'));
  await lab.open('/');
  await expect(lab.details).toBeVisible();
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ page, lab }) => {
    await page.emulateMedia({ colorScheme });
    const seriousIn = async () => {
      const { violations } = await new AxeBuilder({ page }).analyze();
      return violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
    };
    await lab.open('/');
    await lab.runSql('SELECT * FROM t;');
    await lab.seek('end');
    await lab.press('Bytes');
    await lab.openDetails();
    expect(await seriousIn()).toEqual([]);
    // frame.spec.ts goes through the labs.
    await lab.press('Server');
    expect(await seriousIn()).toEqual([]);
    await page.keyboard.press('Escape');
    await page.getByRole('link', { name: 'Lessons' }).click();
    await expect(page.getByRole('heading', { level: 1 })).toHaveText('Lessons');
    expect(await seriousIn()).toEqual([]);
    await page.getByRole('link', { name: 'Glossary' }).click();
    await expect(page.getByRole('term').first()).toBeVisible();
    expect(await seriousIn()).toEqual([]);

    await lab.open('/#/lessons/slot-split');
    await lab.press('Step 3');
    await page.getByRole('button', { name: 'passes a record' }).click();
    await lab.press('Skip ahead');
    expect(await seriousIn()).toEqual([]);
    await lab.press('Step 5');
    await lab.press('Hint');
    await lab.press('Present');
    expect(await seriousIn()).toEqual([]);
    await lab.press('Exit');

    await lab.open('/#/latches');
    await lab.press('Share');
    await expect(page.getByRole('dialog')).toBeVisible();
    expect(await seriousIn()).toEqual([]);
    await lab.press('Make a lesson of it');
    await lab.press('Question');
    expect(await seriousIn()).toEqual([]);
  });
}

test('a first visit offers the tour, once', async ({ page, lab }) => {
  await lab.open('/');
  await lab.press('Take the one-minute tour');
  await expect(page.getByRole('heading', { name: 'The one-minute tour' })).toBeVisible();
  expect(await page.evaluate(() => localStorage['latchwork.tour'])).toBe('{"state":{"isAnswered":true},"version":1}');
  await lab.open('/#/pages');
  await page.reload();
  await expect(lab.button('Insert 45')).toBeVisible();
  await expect(lab.button('Take the one-minute tour')).toHaveCount(0);
});
