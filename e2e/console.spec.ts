import { expect, test } from './support/lab';
import { answers, record, treePages } from './support/pages';

test('SQL typed in the console splits a page, and its records travel', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await expect(treePages(page)).toHaveCount(1);
  await page.getByRole('textbox', { name: 'SQL' }).click();
  await page.keyboard.type("INSERT INTO t SELECT 100 + seq, REPEAT('x', 420) FROM seq_1_to_25;");
  await page.keyboard.press('Enter');
  await lab.idle();
  await expect(answers(page)).toHaveCount(0);
  await lab.seek('end');
  await expect(answers(page)).toContainText('25 rows affected');

  await lab.stepTo(/is linked in/);
  const traveller = await record(page, 'record 110').elementHandle();
  const before = await traveller.boundingBox();
  await lab.press('Step');
  await expect(lab.narration).toContainText(/The page splits: \d+ records move from page 4 to page 5/);
  expect((await traveller.boundingBox()).x).toBeGreaterThan(before.x + 40);
  await expect(treePages(page)).toHaveCount(3);
});

test('an error is shown at its place and keeps the text; history brings statements back', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  const editor = page.getByRole('textbox', { name: 'SQL' });
  await lab.runSql("SELECT '<img src=x>' AS tag;");
  await lab.seek('end');
  await expect(answers(page).getByRole('cell')).toHaveText('<img src=x>');
  await lab.runSql('SELECT id FROM t WHERE id = FROM;');
  await expect(answers(page).getByRole('alert')).toContainText(/1064.*line 1, column 29/);
  await expect(editor).toHaveText('SELECT id FROM t WHERE id = FROM;');
  await expect(editor.locator('.sql-error')).toHaveText('FROM');
  await lab.press('Earlier SQL');
  await lab.press('Earlier SQL');
  await expect(editor).toHaveText("SELECT '<img src=x>' AS tag;");
  await lab.runSql('SELECT * FROM t JOIN t;');
  await expect(answers(page).getByRole('alert')).toContainText(/1235.*join/i);
});

test('a slow statement can be stopped, and nothing is lost', async ({ page, lab }) => {
  await lab.open('/#/pages/slot-split');
  await lab.press('Insert 45');
  const slow = 'SELECT SUM(LENGTH(UPPER(REPEAT(seq, 9999)))) FROM seq_1_to_40000000;';
  await page.getByRole('textbox', { name: 'SQL' }).fill(slow);
  await lab.button('Run').click();
  await lab.press('Stop');
  await expect(page.getByRole('alert')).toContainText('Stopped');
  await expect(page.getByRole('textbox', { name: 'SQL' })).toHaveText(slow);
  await lab.seek('end');
  await expect(record(page, 'record 45')).toBeVisible();
});
