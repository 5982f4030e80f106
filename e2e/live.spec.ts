import { expect, test } from './support/lab';

const region = (page, name) => page.getByRole('region', { name });
const SLOW = { timeout: 60_000 };

test.beforeEach(({ page }) => page.clock.setSystemTime('2027-02-01T12:00:00Z'));

async function set(page, lab, choices) {
  await lab.press('Threads and pace');
  for (const [label, option] of Object.entries(choices)) await lab.choose(label, option);
  await page.keyboard.press('Escape');
}

async function centreOf(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return { x: x + width / 2, y: y + height / 2 };
}

test('four workers run across a change of the clocks, pause, crash and recover', async ({ page, lab }) => {
  await lab.open('/#/live');
  await lab.openDetails();
  await set(page, lab, { Pace: 'Slow' });
  const tree = lab.stage.locator('[data-tree="PRIMARY"]');
  const before = await tree.textContent();
  await lab.press('Play');
  // The watcher, four connections, purge, the monitor, the scheduler, the admin and the console.
  await expect.poll(() => page.workers().length).toBe(10);
  await expect.poll(() => tree.textContent(), SLOW).not.toBe(before);
  await expect(lab.narration).toHaveText(/found page \d+ full and split it.* Page \d+ is new/, SLOW);
  await expect(region(page, /^Scheduler/)).toContainText(/last run\d\d:\d\d UTC−4/, SLOW);
  await lab.runSql("SELECT IF(COUNT(*) > 0, 'some', 'none') AS skipped FROM live.ticks WHERE HOUR(at_local) = 2");
  await expect(page.getByRole('cell', { name: 'none', exact: true })).toBeVisible();

  await lab.press('Pause');
  await expect(lab.narration).toContainText('frozen');
  await lab.press('Timeline');
  await expect(region(page, 'Threads')).toContainText(/C\d(INSERT|UPDATE|DELETE|SELECT|waits)/);
  await lab.press('Back');
  await expect(lab.narration).not.toContainText('frozen');
  await lab.press('Save');
  const { traceEvents } = JSON.parse(await lab.download('Save trace'));
  expect(traceEvents).toContainEqual(expect.objectContaining({ ph: 'M', args: { name: 'Connection 4' } }));
  expect(traceEvents).toContainEqual(expect.objectContaining({ ph: 'X' }));
  expect(await lab.download('Save status')).toContain('OS WAIT ARRAY INFO');
  await page.keyboard.press('Escape');

  await lab.press('Resume');
  await lab.press('Crash');
  await lab.seek('start');
  await lab.press('Step');
  await expect(lab.narration).toContainText('Only the disk and the log have survived');
  await expect(lab.stage.locator('[data-page]')).toHaveCount(0);

  // In the first stretch of the replay, records leave the log, and end on a page in memory.
  const parcel = lab.stage.locator('[data-parcel="redo"] rect').first();
  const log = await centreOf(lab.stage.locator('[data-stretch]').first());
  await lab.hold(2.3);
  const flying = await centreOf(parcel);
  await lab.hold(3);
  expect(flying.y).toBeLessThan(log.y);
  expect((await centreOf(parcel)).y).toBeLessThan((await lab.stage.locator('[data-band="log"]').boundingBox()).y);

  await lab.seek('end');
  await expect(lab.narration).toHaveText(
    /Every check passes\. The table has ([\d,]+) rows, and the clients count on \1\./,
  );
  expect(await lab.step()).toBeLessThanOrEqual(13);
  await lab.press('Step by record');
  expect(await lab.step()).toBeGreaterThan(13);

  await lab.press('Start it again');
  await expect(region(page, 'So far')).toBeVisible();
  await lab.press('Stop and check');
  await expect(lab.narration).toContainText('Stopped. Every check passes');
});

test('a lone connection’s token glides to the page that it latches', async ({ page, lab }) => {
  await lab.open('/#/live/ascending');
  await set(page, lab, { Pace: 'Very slow', Connections: '1 connection' });
  const token = lab.stage.locator('[data-thread="1"]');
  await expect(token).toHaveAttribute('data-place', 'home');
  await lab.press('Play');
  await expect(lab.stage.locator('[data-thread="1"][data-shape="square"][data-place="page"]')).toBeAttached(SLOW);
  await lab.press('Pause');

  // Every statement's search of the table begins with this.
  await lab.stepTo(/^C1 takes an . latch on the tree whose root is page 3,/);
  const step = await lab.step();
  const heights = [];
  for (const share of [1, 0.5, 0]) {
    await lab.hold(step - share);
    heights.push((await centreOf(token.locator('[data-body]'))).y);
  }
  const [start, middle, end] = heights;
  expect(Math.abs(end - start)).toBeGreaterThan(50);
  expect(middle).toBeCloseTo((start + end) / 2, 0);
  await expect(token).toHaveAttribute('data-at', '3');
});

test('sixteen connections queue in the wait array, and the settings outlive a reload', async ({ page, lab }) => {
  await lab.open('/#/live/ascending');
  await set(page, lab, { Connections: '16 connections' });
  await page.reload();
  await lab.idle();
  await expect(lab.narration).toContainText('16 connections');
  await lab.press('Play');
  await expect.poll(() => lab.stage.locator('[data-place="cell"]').count(), SLOW).toBeGreaterThan(7);
  await expect(lab.narration).toHaveText(/had to wait over [\d.]+ s for/, SLOW);
});

test('a page leads to the Pages lab, and leaving stops the workers', async ({ page, lab }) => {
  await lab.open('/#/live');
  await lab.openDetails();
  const heading = region(page, /^Page \d+$/).getByRole('heading');
  const last = await heading.innerText();
  await page.getByRole('application', { name: 'Pages of live.orders' }).press('ArrowLeft');
  await expect(heading).not.toHaveText(last);
  const title = await heading.innerText();
  await lab.press('Open in the Pages lab');
  await expect(page.getByRole('heading', { name: 'live-orders.ibd' })).toBeVisible();
  await expect(page.getByRole('heading', { name: /finding/ })).toHaveCount(0);
  await expect(page.getByRole('option', { selected: true, name: new RegExp(`^${title},`, 'i') })).toBeVisible();

  const liveWorkers = async () => {
    const names = await Promise.all(page.workers().map((worker) => worker.evaluate(() => self.name).catch(() => '')));
    return names.filter((name) => name.includes('live')).length;
  };
  await expect.poll(liveWorkers).toBe(0);
  await page.goBack();
  await lab.idle();
  const others = page.workers().length - 1;
  await lab.press('Play');
  await expect.poll(() => page.workers().length - others).toBe(10);
  await page.getByRole('link', { name: 'Lessons' }).click();
  await expect.poll(() => page.workers().length - others).toBe(0);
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

test('without shared memory the table is shown, and the lab says why it cannot start', async ({ page, lab }) => {
  await page.addInitScript(() => delete globalThis.SharedArrayBuffer);
  await lab.open('/#/live');
  await expect(lab.stage).toContainText('Real threads need shared memory');
  await expect(lab.stage.locator('[data-tree="PRIMARY"]')).toContainText('records');
  await expect(lab.button('Play')).toBeDisabled();
});
