import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { fixtureBytes } from '../engine/files/testing/fixtures';
import { expect, test } from './support/lab';

const region = (page, name) => page.getByRole('region', { name });
const TABLE =
  'CREATE TABLE t (id INT NOT NULL, n INT, `<b>v` VARCHAR(30), PRIMARY KEY (id), KEY by_n (n)) CHARSET=utf8mb4;';

function paste(page, text) {
  return page.getByRole('main').evaluate((main, pasted) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData('text/plain', pasted);
    main.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true }));
  }, text);
}

test('a tablespace and its definition give rows, and a key is searched for', async ({ page, lab }) => {
  await lab.open('/#/events');
  await lab.openDetails();
  await lab.drop('whatever.txt', gzipSync(fixtureBytes('ibd/delete-marked.ibd.gz')));
  await expect(region(page, 'The whole file')).toContainText('a rebuild would save');
  await paste(page, 'CREATE TABLE t (id BIGINT PRIMARY KEY, at DATETIME NOT NULL, n INT, KEY (n))');
  await expect(page.getByRole('alert')).toContainText('Pasted text cannot be used');

  await lab.drop('schema.sql', TABLE);
  await expect(region(page, 'Rows of page 3').getByRole('columnheader')).toHaveText(['id', 'n', '<b>v']);
  await expect(region(page, 'Rows of page 3').getByRole('row', { name: '7 1 row 7', exact: true })).toBeVisible();
  await page.getByLabel('Key to find').fill('41');
  await lab.press('Find this key');
  await lab.seek('end');
  await expect(lab.narration).toHaveText('The search follows the links from 41 to 42. Found: key 41 is in this page.');
});

test('a gzipped UTF-16 dump with Windows line ends opens in the Events lab', async ({ page, lab }) => {
  await page.clock.setFixedTime('2027-02-01T12:00:00Z');
  await lab.open('/');
  await lab.openDetails();
  const dump = readFileSync('engine/files/dumps/fixtures/shop.sql', 'utf8').replaceAll('\n', '\r\n');
  await lab.drop('backup', gzipSync(Buffer.from(`\ufeff${dump}`, 'utf16le')));
  await expect(region(page, 'Findings')).toContainText('nightly_totals runs at 03:00 on 14 March 2027');
});

test('a script is run, and its first error is named with its line', async ({ page, lab }) => {
  await lab.open('/');
  await lab.drop(
    'work.sql',
    Buffer.from(
      "CREATE TABLE u (v VARCHAR(9) PRIMARY KEY);\nINSERT INTO u VALUES ('café');\nSELECT nothing FROM u",
      'latin1',
    ),
  );
  await expect(page.getByRole('alert').first()).toContainText('work.sql stopped at line 3');
  await lab.runSql('SELECT v FROM u');
  await lab.seek('end');
  await expect(page.getByRole('cell', { name: 'café' })).toBeVisible();
});

test('the page refuses inline scripts and other origins', async ({ page }) => {
  await page.goto('/');
  const refused = await page.evaluate(
    () =>
      new Promise((resolve) => {
        document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => resolve(effectiveDirective));
        document.head.append(
          Object.assign(document.createElement('script'), { textContent: 'document.title = "ran"' }),
        );
      }),
  );
  expect(refused).toBe('script-src-elem');
  await expect(page.locator('meta[http-equiv]')).toHaveAttribute('content', /default-src 'none'.*connect-src 'self'/);
});
