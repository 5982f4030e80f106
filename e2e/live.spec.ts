import { readFile } from 'node:fs/promises';
import { expect, test } from './support/lab';

const region = (page, name) => page.getByRole('region', { name });
const SLOW = { timeout: 60_000 };

test.beforeEach(({ page }) => page.clock.setSystemTime('2027-02-01T12:00:00Z'));

test('four workers run across a change of the clocks, pause, crash and recover', async ({ page, lab }) => {
  await lab.open('/#/live');
  const tree = region(page, 'live.orders');
  const before = await tree.innerText();
  await lab.press('Start the server');
  // The watcher, four connections, purge, the monitor, the scheduler, the admin and the console.
  await expect.poll(() => page.workers().length).toBe(10);
  await expect.poll(() => tree.innerText(), SLOW).not.toBe(before);
  await expect(region(page, /^Scheduler/)).toContainText(/last run\d\d:\d\d UTC−4/, SLOW);
  await lab.runSql("SELECT IF(COUNT(*) > 0, 'some', 'none') AS skipped FROM live.ticks WHERE HOUR(at_local) = 2");
  await expect(page.getByRole('cell', { name: 'none', exact: true })).toBeVisible();

  await lab.press('Pause all threads');
  await expect(lab.narration).toContainText('frozen');
  await expect(region(page, 'Threads').last()).toContainText(/C\d(INSERT|UPDATE|DELETE|SELECT|waits)/);
  await lab.press('Back');
  await expect(lab.narration).not.toContainText('frozen');
  const [download] = await Promise.all([page.waitForEvent('download'), lab.press('Save trace')]);
  const { traceEvents } = JSON.parse(await readFile(await download.path(), 'utf8'));
  expect(traceEvents).toContainEqual(expect.objectContaining({ ph: 'M', args: { name: 'Connection 4' } }));
  expect(traceEvents).toContainEqual(expect.objectContaining({ ph: 'X' }));

  await lab.press('Resume');
  await lab.press('Crash');
  await lab.seek('start');
  await lab.press('Step');
  await expect(lab.narration).toContainText('Only the disk and the log have survived');
  await lab.seek('end');
  await expect(lab.narration).toHaveText(
    /Every check passes\. The table has ([\d,]+) rows, and the clients count on \1\./,
  );

  await lab.press('Start it again');
  await expect(region(page, 'So far')).toBeVisible();
  await lab.press('Stop and check');
  await expect(lab.narration).toContainText('Stopped. Every check passes');
});

test('a page leads to the Pages lab, and leaving stops the workers', async ({ page, lab }) => {
  await lab.open('/#/live');
  const title = await region(page, /^Page \d+$/)
    .getByRole('heading')
    .innerText();
  await lab.press('Open in the Pages lab');
  await expect(page.getByRole('heading', { name: 'live-orders.ibd' })).toBeVisible();
  await expect(page.getByRole('heading', { name: /finding/ })).toHaveCount(0);
  await expect(page.getByRole('option', { selected: true, name: new RegExp(`^${title},`, 'i') })).toBeVisible();

  await page.getByRole('link', { name: 'Live server' }).click();
  await lab.press('Start the server');
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('live')).length).toBe(10);
  await page.getByRole('link', { name: 'Pages', exact: true }).click();
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('live')).length).toBe(0);
});

test('a worker that throws ends the run with a message, and it can be reset', async ({ page, lab }) => {
  await lab.open('/#/live');
  const watcher = page.workers()[0];
  await lab.press('Start the server');
  await watcher.evaluate(() => {
    performance.now = () => {
      throw new Error('a broken clock');
    };
  });
  await expect(page.getByRole('alert')).toContainText('A worker has failed, so the run is over: a broken clock');
  await expect.poll(() => page.workers().length).toBe(0);
  await lab.press('Reset');
  await expect(lab.button('Start the server')).toBeEnabled();
});
