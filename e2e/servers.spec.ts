import { deflateSync } from 'node:zlib';
import { expect, test } from './support/lab';

const region = (page, name) => page.getByRole('region', { name, exact: true });

const copies = (page) => page.locator('[data-copies]');
const copy = (page, name, side) => page.locator(`[data-server="${name}"] [data-copy="${side}"]`);
const SLOW = "SELECT REPEAT('a',2000000) LIKE CONCAT('%',REPEAT('a',200000),'b');";

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test('a hand-inserted row both exists and does not exist, until FLUSH PRIVILEGES', async ({ page, lab }) => {
  async function run(sql, answer) {
    await lab.runSql(sql);
    await lab.seek('end');
    await expect(page.getByRole('log', { name: 'Answers' })).toContainText(answer);
  }
  await lab.open('/#/servers');
  await expect(lab.stage).toContainText('a stored address of a remote database');
  await lab.openDetails();
  await run("INSERT INTO mysql.servers (Server_name, Host, Password) VALUES ('mine', 'h', 'daisy')", 'Query OK');
  await expect(copies(page)).toContainText(/mine.*≠no entry/);
  await run('ALTER SERVER mine OPTIONS (PORT 1)', /1477.*does not exist/);
  await run("CREATE SERVER mine FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'h')", /1476.*already exists/);
  await run('FLUSH PRIVILEGES', 'Query OK');
  await expect(region(page, 'What they share')).toContainText('they agree');
  await expect(copies(page)).not.toContainText('≠');
  await run('ALTER SERVER mine OPTIONS (PORT 1)', '1 row affected');

  await run('SELECT * FROM mysql.servers', '3 rows');
  await expect(page.getByRole('main')).not.toContainText(/daisy|tulip/);
  await page.getByLabel('Show passwords').check();
  await expect(copies(page)).toContainText('daisy');
});

test('a DROP waits for a reader, whose clone outlives the server', async ({ page, lab }) => {
  await lab.open('/#/servers');
  await lab.choose('Scene', 'A clone outlives its original');
  await lab.openDetails();
  for (const button of ['Reader 1: Look up', 'Reader 1: step', 'Admin: Drop', 'Admin: step']) await lab.press(button);
  await expect(region(page, 'Admin')).toContainText('waits for the lock, which Reader 1 holds for reading');
  for (const button of ['Reader 1: run', 'Admin: run']) {
    await lab.press(button);
    await lab.seek('end');
  }
  await expect(copies(page)).not.toContainText('sales');
  await expect(page.locator('[data-home="Reader 1"]')).toContainText(/the original is gone.*db1\.example/);
});

test('a reader walks in, asks the cache, and its clone flies home', async ({ page, lab }) => {
  const [reader, flight] = [page.locator('[data-thread="1"]'), page.locator('[data-flight]')];
  await lab.open('/#/servers/clone');
  const places = [];
  for (const step of [1, 1.4, 2]) {
    await lab.hold(step);
    places.push((await middleOf(reader)).x);
  }
  expect(places[1]).toBeGreaterThan(places[0] + 10);
  expect(places[1]).toBeLessThan(places[2] - 10);

  const entry = await copy(page, 'sales', 'cache').boundingBox();
  await lab.hold(2.33);
  expect((await middleOf(flight)).x).toBeGreaterThan(places[2] + 10);
  expect((await middleOf(flight)).x).toBeLessThan(entry.x - 10);

  await lab.hold(3.45);
  await expect(flight).toContainText('db1.example');
  await expect(page.locator('[data-clone]')).toHaveCount(0);
  const { x } = await middleOf(flight);
  await lab.hold(4);
  expect(x).toBeLessThan(entry.x);
  expect(x).toBeGreaterThan((await middleOf(page.locator('[data-clone]'))).x + 50);
});

test('a step that is made to fail is seen to fail, and leaves table and cache apart', async ({ page, lab }) => {
  await lab.open('/#/servers/half-drop');
  await lab.stepTo(/tries to delete the row, and fails/);
  await expect(page.locator('[data-end="fails"]')).toBeVisible();
  await expect(copy(page, 'archive', 'table')).toContainText('cold.example');
  await expect(copy(page, 'archive', 'cache')).toHaveText('no entry');

  await lab.press('Make a step fail (1)');
  await page.getByLabel('DROP cannot delete the row').uncheck();
  await expect(lab.narration).toContainText('deletes the row');
  await expect(copy(page, 'archive', 'table')).not.toContainText('cold.example');
});

test('a slow statement can be stopped, and its text and the scene are kept', async ({ page, lab }) => {
  await lab.open('/#/servers');
  await page.getByRole('textbox', { name: 'SQL' }).fill(SLOW);
  await lab.button('Run').click();
  await lab.press('Stop');
  await expect(page.getByRole('alert')).toContainText('Stopped. The scene is as it was before.');
  await expect(page.getByRole('textbox', { name: 'SQL' })).toContainText('REPEAT');
  await lab.press('Step');
  await expect(lab.narration).toContainText('edits the table by hand');
});

test('a link whose setup is slow can be stopped, and the lab is then free', async ({ page, lab }) => {
  const document = { format: 'latchwork-scene', version: 1, scene: { kind: 'servers', setup: { text: SLOW } } };
  await page.goto(`/#/servers?scene=${deflateSync(JSON.stringify(document)).toString('base64url')}`);
  await lab.press('Stop');
  await expect(page.getByRole('alert')).toContainText('it was stopped');
  await lab.choose('Scene', 'A clone outlives its original');
  await lab.seek('end');
  await expect(lab.narration).toContainText('It found nothing');
});
