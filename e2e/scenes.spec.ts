import { expect, test } from './support/lab';
import { record, treePages } from './support/pages';

test('random keys need more pages than ascending ones', async ({ page, lab }) => {
  await lab.open('/');
  await lab.choose('Scene', 'Ascending or random keys');
  await lab.press('Load both tables');
  await lab.seek('end');
  await expect(page.getByRole('figure', { name: 'd.ascending' })).toContainText(/26 pages.*3,000 records.*91%/);
  await expect(page.getByRole('figure', { name: 'd.random' })).toContainText(/36 pages.*3,000 records.*65%/);
});

test('a folded load opens, and a new page size replays what was done', async ({ page, lab }) => {
  await lab.open('/');
  await lab.choose('Rows to load', '5 rows');
  await lab.press('Ascending');
  await lab.stepTo(/Insert 5 rows/);
  await lab.press('Open this step');
  await expect(lab.narration).toContainText('Insert 1 row: key 109');
  await lab.press('Open this step');
  await expect(lab.narration).toContainText('To find the place for 109');

  await page.getByText('Row format and sizes').click();
  await lab.choose('Row format', 'REDUNDANT');
  await lab.choose('Page size', '4 KiB');
  await expect(treePages(page)).not.toHaveCount(1);
  await record(page, 'record 149').click();
  await expect(page.getByRole('region', { name: 'Record 149' })).toContainText('451 bytes');
});

test('a damaged byte is caught by a named check, or by the checksum alone', async ({ page, lab }) => {
  await lab.open('/');
  const checks = page.getByRole('region', { name: 'Checks' });
  await page.getByText('Damage this page').click();
  for (const [target, check] of [
    ['A key', 3],
    ['An owner’s count', 5],
    ['A link to the next record', 6],
    ['The heap top', 1],
  ]) {
    await lab.choose('What to damage', target);
    await lab.press('Change it');
    await expect(checks).toContainText(`Check ${check} fails`);
    await lab.press('Put it back');
    await expect(checks).toContainText('Its structure is valid');
  }
  await lab.choose('What to damage', 'A row’s own data');
  await lab.press('Change it');
  await expect(lab.narration).toContainText('Only the checksum');
  await page.getByRole('textbox', { name: 'Offset' }).fill('99999');
  await lab.press('Change it');
  await expect(page.getByRole('alert')).toContainText('from 0 to 16383');
});

test('a search that is skipped to its end leaves the close-up on what it found', async ({ page, lab }) => {
  await lab.open('/');
  await lab.choose('Scene', 'Search a page of 700');
  await lab.press('Find 444');
  await lab.seek('end');
  await expect(page.getByRole('region', { name: 'Record 444' })).toBeVisible();
  await expect(page.getByRole('listbox', { name: 'Records' })).toContainText('443');
});
