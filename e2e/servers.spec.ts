import { expect, test } from './support/lab';

const region = (page, name) => page.getByRole('region', { name, exact: true });

test('a hand-inserted row both exists and does not exist, until FLUSH PRIVILEGES', async ({ page, lab }) => {
  async function run(sql, answer) {
    await lab.runSql(sql);
    await lab.seek('end');
    await expect(page.getByRole('log', { name: 'Answers' })).toContainText(answer);
  }
  await lab.open('/#/servers');
  await run("INSERT INTO mysql.servers (Server_name, Host, Password) VALUES ('mine', 'h', 'daisy')", 'Query OK');
  await expect(region(page, 'Table and cache')).toContainText(/mine.*≠no entry/);
  await run('ALTER SERVER mine OPTIONS (PORT 1)', /1477.*does not exist/);
  await run("CREATE SERVER mine FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h')", /1476.*already exists/);
  await run('FLUSH PRIVILEGES', 'Query OK');
  await expect(region(page, 'Table and cache')).toContainText('they agree');
  await run('ALTER SERVER mine OPTIONS (PORT 1)', '1 row affected');

  await run('SELECT * FROM mysql.servers', '3 rows');
  await expect(page.getByRole('main')).not.toContainText(/daisy|tulip/);
  await page.getByLabel('Show passwords').check();
  await expect(region(page, 'Table and cache')).toContainText('daisy');
});

test('a DROP waits for a reader, whose clone outlives the server', async ({ page, lab }) => {
  await lab.open('/#/servers');
  await lab.choose('Scene', 'A clone outlives its original');
  for (const button of ['Reader 1: Look up', 'Reader 1: step', 'Admin: Drop', 'Admin: step']) await lab.press(button);
  await expect(region(page, 'Admin')).toContainText('waits for the lock, which Reader 1 holds for reading');
  for (const button of ['Reader 1: run', 'Admin: run']) {
    await lab.press(button);
    await lab.seek('end');
  }
  await expect(region(page, 'Table and cache')).not.toContainText('sales');
  await expect(region(page, 'Reader 1')).toContainText(/the original is gone.*db1\.example/);
});
