import { expect, test } from './support/lab';

const advice = (page) => page.getByRole('region', { name: 'Why it was denied' });
const record = (page) => page.getByRole('region', { name: /^Check record/ });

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
  await expect(page.getByRole('region', { name: 'Snapshots' })).toContainText(/shop\.\*SELECT\d+ old/);
});

test('a GRANT typed between two phases makes the check record stale, and it is read again', async ({ page, lab }) => {
  await lab.open('/#/privileges');
  await lab.stepTo(/At the table level/);
  await lab.press('root');
  await lab.runSql('GRANT SELECT (total) ON shop.orders TO clerk@localhost');
  await lab.stepTo(/In the middle of that check/);
  await expect(record(page)).toContainText('Stale');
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
  await expect(page.getByRole('heading', { name: 'grants.txt' })).toBeVisible();
  await lab.runSql('SELECT p.name, s.amount FROM crm.people p JOIN crm.pay s ON s.person = p.id');
  await lab.seek('end');
  await expect(advice(page)).toContainText('lacks SELECT on column amount of crm.pay');
  await expect(page.getByRole('main')).not.toContainText('2470C0');
});
