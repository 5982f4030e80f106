import { fixtureBytes, fixtureJson } from '../engine/files/testing/fixtures';
import { expect, test } from './support/lab';
import { record, slotGroups, treePages } from './support/pages';

test('a dropped real file shows its tree and its slots', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  await lab.drop('t.ibd', fixtureBytes('ibd/delete-marked.ibd.gz'));
  await expect(page.getByRole('region', { name: 'No damage found' })).toContainText('full_crc32');
  await lab.idle();
  for (const { number, index } of fixtureJson('ibd/delete-marked.pages.json.gz').pages) {
    await treePages(page, `index ${index.id}`).click({ position: { x: 30, y: 15 } });
    await expect(page.getByRole('heading', { name: `Page ${number} header` })).toBeVisible();
    expect(await slotGroups(page)).toEqual(index.slots.map(({ owned }, slot) => `slot ${slot} owns ${owned}`));
  }
  await expect(page.getByRole('option', { name: /delete-marked/ })).not.toHaveCount(0);
});

test('the sample opens decoded, and closing it brings the scene back', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  await lab.press('Insert 45');
  await lab.press('Try a real file');
  await expect(lab.stage).toContainText('PRIMARY57 pages · 3 levels · 700 records');
  await lab.seek('end');
  await expect(lab.narration).toContainText('Found: key 444');
  await expect(page.getByRole('region', { name: /Rows of page/ }).getByRole('columnheader')).toHaveCount(2);
  await lab.press('Close the file');
  await expect(record(page, 'record 45')).toBeVisible();
});

test('a damaged, compressed or unrelated file is named as such', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  await lab.drop('notes.txt', Buffer.from('not a table\n'.repeat(200)));
  await expect(page.getByRole('alert')).toContainText('notes.txt cannot be opened: it is not a tablespace');
  await lab.drop('zip.ibd', fixtureBytes('ibd/row-format-compressed.ibd.gz'));
  await expect(page.getByRole('alert')).toContainText('ROW_FORMAT=COMPRESSED');
  await expect(record(page, 'record 47')).toBeVisible();

  const bytes = fixtureBytes('ibd/three-levels-compact-4k.ibd.gz');
  bytes[9 * 4096 + 1000] ^= 1;
  await lab.drop('hurt.ibd', bytes);
  await expect(lab.button('Go to damaged page 9')).toBeVisible();
  await lab.press('Page 9');
  await expect(page.getByRole('region', { name: 'Checks' })).toContainText('checksum does not match');
});

test('a large file shows a page while it is being verified, which can be stopped', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.openDetails();
  // With its header wiped, every one of the pages behind the real ones has to be looked at.
  const bytes = [...fixtureBytes('ibd/three-levels-compact-4k.ibd.gz').fill(0, 0, 4096)];
  const dataTransfer = await page.evaluateHandle((start) => {
    const transfer = new DataTransfer();
    const zeros = new Blob([new Uint8Array(2 ** 22)]);
    transfer.items.add(new File([new Uint8Array(start), ...Array(4096).fill(zeros)], 'large.ibd'));
    return transfer;
  }, bytes);
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  await expect(page.getByText('The file is still being verified')).toBeVisible();
  await expect(page.getByRole('option', { name: /^page 3,/ })).toBeVisible();
  await expect(page.getByRole('progressbar', { name: 'Pages verified' })).toBeVisible();
  await expect(page.getByRole('main')).toHaveAttribute('aria-busy', 'true');
  await lab.press('Stop');
  await expect(page.getByRole('alert')).toContainText('Stopped');
  await expect(record(page, 'record 47')).toBeVisible();
});
