import { expect, labOn, test } from './support/lab';
import { record } from './support/pages';
import { startStaticHost } from './support/static-host';

test('presenting enlarges the lab, and a slide remote steps it', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  const heightOf = async () => (await lab.narration.boundingBox()).height;
  const before = await heightOf();
  await page.keyboard.press('p');
  await expect(lab.button('Exit')).toBeVisible();
  expect(await heightOf()).toBeGreaterThan(1.5 * before);

  await page.getByRole('combobox', { name: 'Scene' }).focus();
  await page.keyboard.press('PageDown');
  await expect(lab.narration).toContainText('45');
  await page.keyboard.press('PageUp');
  await lab.seek('start');
  await page.keyboard.press('PageDown');
  await page.keyboard.press('PageDown');
  await expect(page.getByText(/^step 2 \//)).toBeVisible();
  await page.keyboard.press('Escape');
  await expect(lab.button('Exit')).toHaveCount(0);
});

test('a teacher turns a scene into a lesson, and a student plays it from the link', async ({ page, lab, browser }) => {
  const fill = (name, text) => page.getByRole('textbox', { name, exact: true }).fill(text);
  await lab.open('/#/pages/slot-split');
  await lab.press('Share');
  await lab.press('Make a lesson of it');
  await fill('Title', 'Week 3 <b>');
  await lab.press('Question');
  await fill('The question', 'How many slots <img src=x> after 45?');
  await fill('Answer 1', '4');
  await fill('Why answer 1 is wrong', 'Count the group again.');
  await fill('Answer 2', '5');
  await lab.press('Share the lesson');
  await expect(page.getByRole('alert')).toHaveText('Step 1: Tick the right answer.');
  await lab.stepTo(/^Done/);
  await lab.press('Set the end here');
  await lab.choose('The right answer', 'slots: 5');
  await expect(page.getByRole('checkbox', { name: 'Answer 2 is right' })).toBeChecked();

  await lab.press('Add a step from what the lab shows');
  await expect(page.getByRole('button', { name: /^Step 2/ })).toBeVisible();
  await lab.press('Goal');
  await fill('The goal', 'Delete a row.');
  await lab.press('Delete');
  await lab.seek('end');
  await lab.press('Set the end here');
  await lab.choose('Add a condition', 'records: 16');

  await page.reload();
  await lab.press('Share');
  await lab.press('Make a lesson of it');
  const link = await lab.share('Share the lesson');
  const file = await lab.download('Save as a file');

  const context = await browser.newContext();
  const student = await context.newPage();
  const theirs = labOn(student);
  const card = student.getByRole('region', { name: 'Lesson', exact: true });
  await theirs.open(link);
  await expect(card).toContainText('How many slots <img src=x> after 45?');
  await card.getByRole('button', { name: '4', exact: true }).click();
  await theirs.press('Skip ahead');
  await expect(card).toContainText('Count the group again.');
  await card.getByRole('button', { name: '5', exact: true }).click();
  await theirs.press('Next');
  await expect(record(student, 'record 45')).toBeVisible();
  await theirs.runSql('DELETE FROM t WHERE id = 10;');
  await theirs.seek('end');
  await theirs.press('Finish');
  await expect(card).toContainText('Lesson finished');

  await theirs.drop('week-3.lesson.json', file.replace('"until"', '"untill"'));
  await expect(student.getByRole('alert')).toContainText('steps[1].goal.until is missing');
  await theirs.drop('week-3.lesson.json', file);
  await student.getByRole('link', { name: 'Lessons', exact: true }).first().click();
  await expect(student.getByRole('link', { name: 'Week 3 <b> finished' })).toHaveCount(1);
  await context.close();
});

test('an embed plays in a plain page from another origin', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.press('Insert 45');
  await lab.stepTo(/now owns 9/);
  await lab.share();
  const code = await page.getByRole('textbox', { name: 'Embed code' }).inputValue();
  const site = await startStaticHost({
    pages: { '/notes.html': `<link rel="icon" href="data:,"><h1>Notes</h1>${code}` },
  });
  await page.goto(`${site.origin}/notes.html`);
  const frame = page.frameLocator('iframe');
  const narration = frame.getByRole('status', { name: 'Narration' });
  await expect(narration).toContainText('now owns 9');
  expect(await page.frames()[1].evaluate(() => [crossOriginIsolated, typeof SharedArrayBuffer])).toEqual([
    false,
    'undefined',
  ]);
  await expect(frame.getByRole('navigation').or(frame.getByRole('region', { name: 'Controls' }))).toHaveCount(0);
  await frame.getByRole('button', { name: 'Step', exact: true }).click();
  await expect(narration).toContainText('The group splits');
  await site.close();
});
