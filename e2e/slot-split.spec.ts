import { expect, test } from './support/lab';
import { record, slotGroups } from './support/pages';

const BEFORE = ['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 8', 'slot 3 owns 5'];
const OVERFULL = ['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 9', 'slot 3 owns 5'];
const SPLIT = ['slot 0 owns 1', 'slot 1 owns 4', 'slot 2 owns 4', 'slot 3 owns 5', 'slot 4 owns 5'];

test('an insert splits a slot 9 -> 4 + 5, and stepping back undoes it', async ({ page, lab }) => {
  await lab.open('/');
  expect(await slotGroups(page)).toEqual(BEFORE);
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
  await lab.open('/');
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
  await lab.open('/');
  await record(page, 'record 47').click();
  await page.getByRole('listbox', { name: 'Records' }).press('ArrowRight');
  await page.mouse.move(0, 0);
  await expect(page.getByRole('region', { name: 'Record 50' })).toContainText('heap number6');
  await page.getByRole('application', { name: 'Bytes' }).press('+');
  await page.keyboard.press('+');
  await expect(page.getByTitle('id = 50').first()).toContainText('80');

  await lab.press('Delete');
  await lab.stepTo(/delete mark/);
  await expect(record(page, 'record 50, delete-marked')).toBeVisible();
  await lab.seek('end');
  await expect(record(page, 'freed record')).toHaveText('444 B');
});
