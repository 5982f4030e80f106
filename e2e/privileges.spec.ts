import { inflateSync } from 'node:zlib';
import { expect, test } from './support/lab';

const advice = (page) => page.getByRole('region', { name: 'Why it was denied' });
const record = (page) => page.getByRole('region', { name: /^Check record/ });

const card = (page, name) => page.locator(`[data-card="${name}"]`);

async function middleOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test('a denied query is explained, and the offered step makes it pass', async ({ page, lab }) => {
  await lab.open('/#/privileges');
  await lab.seek('end');
  await expect(lab.narration).toContainText('error 1143');
  await expect(advice(page)).toContainText('lacks SELECT on column total of shop.orders');
  await expect(advice(page)).toContainText("GRANT SELECT (`total`) ON `shop`.`orders` TO 'clerk'@'localhost'");
  await lab.press('Do it and retry');
  await lab.seek('end');
  await expect(lab.narration).toContainText('clerk is allowed: no wanted privilege is left. Query OK, 1 row affected');
});

test('a revoke reaches one open connection and not another', async ({ page, lab }) => {
  await lab.open('/#/privileges');
  await lab.choose('Scene', 'A revoke reaches only one');
  await lab.stepTo(/supplies SELECT, from the connection’s snapshot/);
  await lab.press('Step');
  await expect(lab.narration).toContainText('inside is allowed');
  await lab.seek('end');
  await expect(lab.narration).toContainText('outside gets error 1142');
  await expect(card(page, 'own inside shop.*')).toHaveAttribute('data-mark', 'stale');
  await lab.openDetails();
  await expect(page.getByRole('region', { name: 'Every snapshot' })).toContainText(/shop\.\*SELECT\d+ old/);
});

test('a GRANT typed between two phases makes the check record stale, and it is read again', async ({ page, lab }) => {
  await lab.open('/#/privileges');
  await lab.openDetails();
  await lab.stepTo(/At the table level/);
  await lab.press('root');
  await lab.runSql('GRANT SELECT (total) ON shop.orders TO clerk@localhost');
  await lab.stepTo(/In the middle of that check/);
  await expect(record(page)).toContainText('Stale');
  await expect(page.locator('[data-cart="clerk"]')).toContainText('stale');
  await lab.press('Step');
  await expect(lab.narration).toContainText('read again');
  await expect(record(page)).toContainText(/version\d+ → \d+/);
  await lab.seek('end');
  await expect(lab.narration).toContainText('clerk is allowed');
});

test('dropped SHOW GRANTS output answers a question about a join', async ({ page, lab }) => {
  await lab.open('/#/pages');
  await lab.drop(
    'grants.txt',
    `GRANT USAGE ON *.* TO \`app\`@\`10.%\` IDENTIFIED BY PASSWORD '*2470C0C06DEE42FD1618BB99005ADCA2EC9D1E19'
GRANT SELECT ON \`crm\`.\`people\` TO \`app\`@\`10.%\`
GRANT SELECT (\`person\`) ON \`crm\`.\`pay\` TO \`app\`@\`10.%\`
USE crm;
CREATE TABLE pay (person INT, amount DECIMAL(9,2), FOREIGN KEY (person) REFERENCES people (id));`,
  );
  await expect(lab.stage).toContainText('grants.txt');
  await expect(card(page, 'cache app@10.% crm.people')).toContainText('SELECT');
  await lab.openDetails();
  await expect(page.getByRole('heading', { name: 'grants.txt' })).toBeVisible();
  await lab.runSql('SELECT p.name, s.amount FROM crm.people p JOIN crm.pay s ON s.person = p.id');
  await lab.seek('end');
  await expect(advice(page)).toContainText('lacks SELECT on column amount of crm.pay');
  await expect(page.getByRole('main')).not.toContainText('2470C0');
});

test('a wanted privilege travels to its grant, and the verdict waits for the gate', async ({ page, lab }) => {
  const [gate, slot] = [page.locator('[data-gate]'), (name) => page.locator(`[data-slot="${name}"]`)];
  await lab.open('/#/privileges');
  await expect(lab.stage).not.toContainText(/orig_want_privilege|m_internal/);
  await lab.stepTo(/At the table level/);
  const step = await lab.step();
  await lab.hold(step - 0.53);
  const [from, at, to] = await Promise.all(
    [slot('UPDATE'), page.locator('[data-traveller="UPDATE"]'), card(page, 'cache staff shop.orders')].map(middleOf),
  );
  expect(at.y).toBeGreaterThan(from.y + 30);
  expect(at.y).toBeLessThan(to.y - 30);
  await expect(slot('UPDATE')).toHaveAttribute('data-look', 'open');
  await lab.hold(step);
  await expect(slot('UPDATE')).toHaveAttribute('data-look', 'used');

  await lab.seek('end');
  const last = await lab.step();
  await lab.hold(last - 0.7);
  await expect(gate).toHaveAttribute('data-gate', 'waiting');
  await expect(lab.stage).not.toContainText(/Denied|1143|lacks/);
  await lab.hold(last);
  await expect(gate).toHaveAttribute('data-gate', 'denied');
  await expect(slot('SELECT')).toHaveText('✕ SELECT total');
});

test('a REVOKE changes the tables, then rises to the cache, and stops short of the snapshot', async ({ page, lab }) => {
  const [disk, cache, own] = ['disk clerk', 'cache clerk', 'own inside'].map((name) => card(page, `${name} shop.*`));
  await lab.open('/#/privileges/revoke');
  await lab.hold(0.88);
  const [low, at, high] = await Promise.all([disk, page.locator('[data-traveller]'), cache].map(middleOf));
  expect(at.y).toBeLessThan(low.y - 10);
  expect(at.y).toBeGreaterThan(high.y + 10);
  await expect(disk).toHaveAttribute('data-changed');
  await expect(cache).not.toHaveAttribute('data-changed');
  await expect(own).not.toHaveAttribute('data-mark');
  await lab.hold(1);
  await expect(cache).toHaveAttribute('data-changed');
  await expect(own).toHaveAttribute('data-mark', 'stale');
});

test('SET ROLE connects a sleeping role, and the rows of a query open across the stage', async ({ page, lab }) => {
  const link = page.locator('[data-link="clerk auditor"]');
  await lab.open('/#/privileges/role');
  await expect(link).not.toHaveAttribute('data-on');
  await expect(card(page, 'cache reader shop.*')).toHaveAttribute('data-asleep');
  await lab.runSql('SET ROLE auditor; SELECT * FROM shop.orders');
  await lab.seek('end');
  await expect(link).toHaveAttribute('data-on');
  await expect(card(page, 'cache reader shop.*')).toHaveAttribute('data-mark', 'used');
  const answers = page.getByRole('log', { name: 'Answers' });
  await expect(answers).toContainText('250');
  expect((await answers.boundingBox()).width).toBeGreaterThan(0.8 * (await lab.stage.boundingBox()).width);
});

test('pasted grants name the line that was left out, stay out of a link, and close to the scene before', async ({
  page,
  lab,
}) => {
  await lab.open('/#/privileges/role');
  await lab.press('Your grants');
  await page
    .getByRole('textbox', { name: /^SHOW GRANTS output/ })
    .fill('GRANT SELECT ON crm.* TO app@localhost;\nGRANT SELECT ON;');
  await lab.press('Load them');
  await expect(page.getByRole('alert')).toContainText('line 2');
  await expect(card(page, 'cache app crm.*')).toBeVisible();
  const link = await lab.share();
  expect(inflateSync(Buffer.from(link.split('scene=')[1], 'base64url')).toString()).not.toContain('crm');
  await page.keyboard.press('Escape');
  await lab.press('Close it');
  await expect(card(page, 'cache reader shop.*')).toBeVisible();
});
