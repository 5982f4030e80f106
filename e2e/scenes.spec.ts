import { expect, test } from './support/lab';
import { boxOf, record, shapes, treePages } from './support/pages';

test('random keys need more pages than ascending ones', async ({ lab }) => {
  await lab.open('/');
  await lab.choose('Scene', 'Ascending or random keys');
  await lab.press('Load both tables');
  await lab.seek('end');
  while (!(await lab.narration.innerText()).includes('300 rows affected')) await lab.press('Back');
  await expect(lab.stage).toContainText(/d\.ascending · PRIMARY26 pages · 2 levels · 3,000 records · leaves 91% full/);
  await expect(lab.stage).toContainText(/d\.random · PRIMARY36 pages · 2 levels · 3,000 records · leaves 65% full/);
});

test('a folded load opens, and a new page size replays what was done', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  await lab.press('More rows');
  await lab.choose('Rows to load', '5 rows');
  await lab.press('Ascending');
  await lab.stepTo(/Insert 5 rows/);
  await lab.press('Open this step');
  await expect(lab.narration).toContainText('Insert 1 row: key 109');
  await lab.press('Open this step');
  await expect(lab.narration).toContainText('To find the place for 109');

  await lab.press('Sizes');
  await lab.choose('Row format', 'REDUNDANT');
  await lab.choose('Page size', '4 KiB');
  await expect(treePages(page)).not.toHaveCount(1);
  await page.keyboard.press('Escape');
  await treePages(page).nth(-2).click();
  await record(page, 'record 149').click();
  await expect(page.getByRole('region', { name: 'Record 149' })).toContainText('451 bytes');
});

test('a damaged byte is caught by a named check, or by the checksum alone', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  const checks = page.getByRole('region', { name: 'Checks' });
  await lab.press('Damage');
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
  await lab.openDetails();
  await lab.stepTo(/Found/);
  await expect(lab.stage).toContainText('comparisons: 13if it walked row by row: 444');
  await expect(page.getByRole('main')).not.toContainText('1 row in set');
  await lab.press('Restart');
  await lab.hold(10);
  await expect(lab.stage).toContainText('1 row in set: 444');
  await expect(page.getByRole('region', { name: 'Record 444' })).toBeVisible();
  await expect(page.getByRole('listbox', { name: 'Records' })).toContainText('443');
});

test('in a page split the parent and both pages stand still while a record is between them', async ({ page, lab }) => {
  await lab.open('/#/pages/first-split');
  await lab.stepTo(/is allocated for the upper part/);
  const places = async () => Promise.all((await treePages(page).all()).map(boxOf));
  const [pages, step] = [await places(), await lab.step()];
  const [lower, upper, parent] = pages;
  const [traveller, key] = [await record(page, 'record 160').elementHandle(), await boxOf(record(page, 'record 80'))];
  const start = await boxOf(traveller);
  await expect(shapes(page, 'cut')).toHaveCount(1);

  await lab.hold(step + 0.4);
  const separator = await boxOf(record(page, 'pointer 80 to page 5'));
  expect(separator.top).toBeLessThan(key.top);
  expect(separator.top).toBeGreaterThan(parent.bottom);
  expect(await places()).toEqual(pages);

  await lab.hold(step + 2.22);
  const midway = await boxOf(traveller);
  expect(await places()).toEqual(pages);
  await lab.hold(step + 3);
  const end = await boxOf(traveller);
  expect(start.right).toBeLessThan(lower.right);
  expect(midway.left).toBeGreaterThan(start.left);
  expect(midway.left).toBeLessThan(end.left);
  expect(end.left).toBeGreaterThan(upper.left);
});

test('the wheel zooms from the tree into the page under the pointer, and on into its bytes', async ({ page, lab }) => {
  await lab.open('/#/pages/three-levels');
  await expect(record(page, 'pointer 1010 to page 20')).toBeVisible();
  await treePages(page).filter({ hasText: 'page 22,' }).hover();
  await page.mouse.wheel(0, -120);
  await expect(lab.button('Page')).toHaveAttribute('aria-pressed', 'true');
  await expect(treePages(page)).toHaveCount(1);
  const traveller = await record(page, 'record 1230').elementHandle();
  await page.mouse.wheel(0, -120);
  await expect(page.getByRole('application', { name: 'Bytes' })).toBeVisible();
  expect(await traveller.evaluate(({ isConnected }) => isConnected)).toBe(true);
  await lab.press('Tree');
  await page.getByRole('listbox', { name: 'Pages of PRIMARY' }).press('ArrowUp');
  await expect(lab.narration).toContainText('Page 20 of PRIMARY holds 9 pointers');
});

test('a page that a merge frees goes hollow in the file’s strip', async ({ page, lab }) => {
  await lab.open('/#/pages/merge');
  const cell = shapes(page, 'cell').filter({ hasText: 'page 4:' });
  await expect(cell).toContainText('leaf');
  await lab.stepTo(/Page 4 is free/);
  await expect(cell).toHaveAttribute('data-tone', 'hollow');
});
