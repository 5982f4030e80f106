import { expect, test } from './support/lab';
import { boxOf, record, shapes, slotGroups } from './support/pages';

const BEFORE = ['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 8', 'slot 3 owns 5'];
const OVERFULL = ['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 9', 'slot 3 owns 5'];
const SPLIT = ['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 4', 'slot 3 owns 5', 'slot 4 owns 5'];

test('an insert splits a slot 9 -> 4 + 5, and stepping back undoes it', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  expect(await slotGroups(page)).toEqual(BEFORE);
  await lab.openDetails();
  await lab.press('Insert 45');
  await lab.stepTo(/one more than allowed/);
  expect(await slotGroups(page)).toEqual(OVERFULL);
  await expect(page.getByText('owns 9 · limit 8')).toBeVisible();

  await lab.press('Step');
  await expect(lab.narration).toContainText('9 → 4 + 5');
  expect(await slotGroups(page)).toEqual(SPLIT);
  await expect(page.getByRole('region', { name: 'Page 3 header' })).toContainText('directory slots4 → 5');

  await lab.press('Back');
  expect(await slotGroups(page)).toEqual(OVERFULL);
  await lab.press('Restart');
  expect(await slotGroups(page)).toEqual(BEFORE);
  await expect(record(page, 'record 45')).toHaveCount(0);
});

test('it plays by itself, and acting in the past branches off', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.choose('Speed', '100×');
  await lab.press('Insert 45');
  await expect(lab.narration).toContainText('1 row affected');
  await lab.press('Restart');
  await page.getByRole('textbox', { name: 'Key' }).fill('46');
  await lab.press('Insert');
  await expect(record(page, 'record 46')).toBeVisible();
  await expect(record(page, 'record 45')).toHaveCount(0);
});

test('a record is linked to its details and its bytes, also by keyboard', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  await record(page, 'record 47').click();
  await page.getByRole('listbox', { name: 'Records' }).press('ArrowRight');
  await page.mouse.move(0, 0);
  await expect(page.getByRole('region', { name: 'Record 50' })).toContainText('heap number6');
  await page.keyboard.press('+');
  await page.getByRole('application', { name: 'Bytes' }).press('+');
  await page.keyboard.press('+');
  await expect(shapes(page, 'byte').filter({ hasText: 'id = 50' }).locator('text')).toHaveText([
    '80',
    '00',
    '00',
    '32',
  ]);
  await page.keyboard.press('ArrowRight');
  await expect(page.getByRole('application', { name: 'Bytes' })).toContainText(/byte \d+ = 00 · record 50 · id = 50/);

  await lab.press('Page');
  await lab.press('Delete');
  await lab.stepTo(/delete mark/);
  await expect(record(page, 'record 50, delete-marked')).toBeVisible();
  await lab.seek('end');
  await expect(record(page, 'freed record')).toHaveText('444 B');
});

test('halfway through the split the new slot lies between its neighbours, and no other group has changed colour', async ({
  page,
  lab,
}) => {
  await lab.open('/#/pages/slot-split');
  await lab.stepTo(/one more than allowed/);
  const painted = (look) =>
    shapes(page, look).evaluateAll((all) => all.map((each) => [each.dataset.key, getComputedStyle(each).fill]));
  const [slots, groups] = [await painted('slot'), await painted('group')];
  const overfull = await shapes(page, 'slot').nth(2).elementHandle();
  const before = await boxOf(overfull);

  await lab.hold((await lab.step()) + 0.5);
  await expect(shapes(page, 'slot')).toHaveCount(5);
  expect((await painted('slot')).toSpliced(2, 1)).toEqual(slots);
  expect((await painted('group')).toSpliced(2, 1)).toEqual(groups);
  const [left, born] = [await boxOf(shapes(page, 'slot').nth(1)), await boxOf(shapes(page, 'slot').nth(2))];
  const pushed = await boxOf(overfull);
  expect(born.left).toBeGreaterThanOrEqual(left.right);
  expect(born.right).toBeLessThanOrEqual(pushed.left);
  expect(born.width).toBeLessThan(pushed.width);
  expect(pushed.left).toBeGreaterThan(before.left);
  expect(slots.map(([, colour]) => colour)).not.toContain((await painted('slot'))[2][1]);
});

test('the lab opens on a few rows, and Play goes on until a slot has split', async ({ page, lab }) => {
  await lab.open('/#/pages');
  expect(await slotGroups(page)).toEqual(['slot 0 owns 1', 'slot 1 owns 7']);
  await lab.choose('Speed', '100×');
  await lab.press('Play');
  await expect(record(page, 'record 45')).toBeVisible();
  await expect(lab.button('Find 60')).toHaveAttribute('data-primary');
  await expect(lab.button('Play')).toBeVisible();
  expect(await slotGroups(page)).toEqual(['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 5']);
});

test('a move that is not in the recording is still offered', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await page.getByRole('textbox', { name: 'Key' }).fill('5');
  await lab.press('Insert');
  await lab.seek('end');
  await expect(lab.button('Insert 45')).toHaveAttribute('data-primary');
  await lab.press('Insert 45');
  await lab.seek('end');
  await expect(record(page, 'record 5')).toBeVisible();
  await expect(record(page, 'record 45')).toBeVisible();
});
