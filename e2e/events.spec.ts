import { readFile } from 'node:fs/promises';
import { expect, test } from './support/lab';

test.use({ timezoneId: 'America/New_York' });
test.beforeEach(({ page }) => page.clock.setFixedTime('2027-02-01T12:00:00Z'));

const runs = (page, event, kind) => page.locator(`[data-lane="${event}"] .${kind} title`);
const rows = (page) => page.getByRole('region', { name: 'jobs.log' });
const findings = (page) => page.getByRole('region', { name: 'Findings' });

async function save(page, lab, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), lab.press(name)]);
  return readFile(await download.path(), 'utf8');
}

test('through a spring gap, the skipped slots merge into one run', async ({ page, lab }) => {
  await lab.open('/#/events');
  await expect(page.getByLabel('Time zone', { exact: true }).and(page.locator('input'))).toHaveValue(
    'America/New_York',
  );
  await lab.choose('Scene', 'The clocks go forward');
  await lab.stepTo(/clocks go forward, from 02:00 to 03:00/);
  await expect(runs(page, 'jobs.nightly', 'past')).toHaveText(['ran 2027-03-14 03:00:00']);
  await expect(page.locator('[data-lane="jobs.flush_stats"]')).toContainText('5 in one');
  await expect(rows(page)).toContainText('nightly2027-03-14 03:00:002027-03-14 07:00:00');
  await lab.runSql("SELECT COUNT(*) + 100 AS n FROM log WHERE job = 'flush_stats' AND HOUR(local_time) >= 2");
  await expect(page.getByRole('cell', { name: '101', exact: true })).toBeVisible();
});

test('through an autumn fold, only the job in UTC runs in the second pass', async ({ page, lab }) => {
  await lab.open('/#/events');
  await lab.press('Start the clock');
  await expect(rows(page)).toContainText('flush_stats');
  await lab.stepTo(/clocks go back, from 02:00 to 01:00/);
  await expect(rows(page).getByRole('row').last()).toContainText('heartbeat2027-11-07 06:00:00');
  await expect(runs(page, 'jobs.flush_stats', 'missed')).toHaveCount(4);
  await expect(runs(page, 'jobs.heartbeat', 'missed')).toHaveCount(0);
  await expect(page.getByRole('region', { name: /^Queue/ })).toContainText('flush_stats07:00');
  await lab.press('Step');
  await expect(rows(page)).toContainText('flush_stats2027-11-07 02:00:002027-11-07 07:00:00');

  expect(await save(page, lab, 'CSV')).toContain('"jobs","nightly","2027-11-07 05:30:00","2027-11-07 01:30:00"');
  expect(await save(page, lab, 'SVG')).toMatch(/^<svg.*second pass/s);
});

test('a dropped dump gets findings, and one that uses SYSTEM asks for the host’s zone', async ({ page, lab }) => {
  await lab.open('/#/pages');
  await lab.drop('billing.sql', await readFile('engine/files/dumps/fixtures/billing.sql'));
  await expect(findings(page)).toContainText(/month_end_close has an extra run on 28 March 2027/);
  await expect(findings(page)).toContainText(/one_off_before_restore is not there after loading/);

  await lab.drop('empty.sql', '-- MariaDB dump 10.19\nCREATE TABLE t (a INT);\n');
  await expect(page.getByRole('alert')).toContainText('--events');
  await expect(findings(page)).toContainText('month_end_close');

  await page.getByText('Paste your own events').click();
  await page
    .getByLabel('Dump or SHOW output')
    .fill("USE d; CREATE EVENT `<b>e` ON SCHEDULE EVERY 1 DAY STARTS '2027-01-01 02:30:00' DO DO 1;");
  await lab.press('Show their coming year');
  await expect(findings(page)).toContainText('Nothing surprising');
  await page.getByLabel('The host’s zone').fill('Europe/Berlin');
  await expect(findings(page)).toContainText('<b>e runs at 03:00 on 28 March 2027');
});

test('an event made by the form loses its run while the scheduler is off', async ({ page, lab }) => {
  await lab.open('/#/events');
  await lab.choose('Scene', 'Month ends');
  await page.getByText('Create or edit an event').click();
  await lab.press('Create it');
  await lab.press('Step');
  await expect(rows(page)).toContainText('my_job');
  await page.getByText('Switch off, restart, jump').click();
  await lab.press('Switch the scheduler off');
  await lab.press('Step');
  await expect(lab.narration).toContainText('the run of my_job is lost');
  await lab.press('Reboot');
  await lab.press('Step');
  await expect(rows(page).getByRole('row', { name: /my_job/ })).toHaveCount(2);
});
