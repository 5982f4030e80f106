import { readFile } from 'node:fs/promises';
import { deflateSync } from 'node:zlib';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/lab';

test.use({ timezoneId: 'America/New_York' });
test.beforeEach(({ page }) => page.clock.setFixedTime('2027-02-01T12:00:00Z'));

const marks = (page, event, kind) => page.locator(`[data-lane="${event}"] [data-run="${kind}"]`);
const runs = (page, event, kind) => marks(page, event, kind).locator('title');
const rows = (page) => page.getByRole('region', { name: 'jobs.log' });
const findings = (page) => page.getByRole('region', { name: 'Findings' });
const digits = (page, clock) => page.locator(`[data-clock="${clock}"] [data-digits]`);
const axis = (page) => page.locator('[data-axis="bottom"]');

/** The time that a clock's hour hand points at, in hours. */
async function hourOn(page, clock) {
  const turn = await page.locator(`[data-clock="${clock}"] [data-hand="hour"]`).getAttribute('transform');
  return Number(/rotate\((.*)\)/.exec(turn)[1]) / 30;
}

const middles = (locator) =>
  locator.evaluateAll((all) =>
    all
      .map((each) => each.getBoundingClientRect())
      .map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 })),
  );

function linkTo(changes) {
  const text = 'CREATE DATABASE d; CREATE EVENT d.tick ON SCHEDULE EVERY 1 SECOND DO DO 1;';
  const setup = { zone: 'America/New_York', start: '2027-02-01T00:00:00Z', script: { kind: 'sql', text } };
  const view = { window: { from: '2027-02-01T00:00:00Z', to: '2037-02-01T00:00:00Z' } };
  const stored = { format: 'latchwork-scene', version: 1, scene: { kind: 'events', setup, view, ...changes } };
  return `/#/events?scene=${deflateSync(JSON.stringify(stored)).toString('base64url')}`;
}

async function paste(page, lab, text) {
  await lab.press('Paste yours');
  await page.getByLabel('Dump or SHOW output').fill(text);
  await lab.press('Show their coming year');
}

test('through a spring gap, the skipped slots merge into one run', async ({ page, lab }) => {
  await lab.open('/#/events');
  await lab.press('Time zone');
  await expect(page.getByLabel('Zone or city')).toHaveValue('America/New_York');
  await page.keyboard.press('Escape');
  await lab.choose('Scene', 'The clocks go forward');
  await lab.openDetails();
  await lab.stepTo(/clocks go forward, from 02:00 to 03:00/);
  const step = await lab.step();

  const due = page.locator('[data-lane="jobs.flush_stats"] [data-due]');
  const spreads = [];
  for (const at of [step - 1, step - 0.5, step]) {
    await lab.hold(at);
    const rings = await middles(due);
    expect(rings).toHaveLength(5);
    spreads.push(rings[4].x - rings[0].x);
  }
  expect(spreads[0]).toBeGreaterThan(100);
  expect(spreads[1]).toBeCloseTo(spreads[0] / 2, 0);
  expect(spreads[2]).toBeCloseTo(0, 0);
  await expect(runs(page, 'jobs.nightly', 'past')).toHaveCount(0);

  await lab.press('Step');
  await expect(runs(page, 'jobs.nightly', 'past')).toHaveText(['ran 2027-03-14 03:00:00']);
  await expect(lab.stage).toContainText('5 runs in one');
  await expect(rows(page)).toContainText('nightly2027-03-14 03:00:002027-03-14 07:00:00');
  await lab.runSql("SELECT COUNT(*) + 100 AS n FROM log WHERE job = 'flush_stats' AND HOUR(local_time) >= 2");
  await expect(page.getByRole('log').getByRole('cell', { name: '101', exact: true })).toBeVisible();
});

test('through an autumn fold, only the job in UTC runs in the second pass', async ({ page, lab }) => {
  await lab.open('/#/events');
  await lab.openDetails();
  await lab.press('Play');
  await expect(rows(page)).toContainText('flush_stats');
  await lab.stepTo(/clocks go back, from 02:00 to 01:00/);
  await lab.press('Step');
  await expect(rows(page).getByRole('row').last()).toContainText('heartbeat2027-11-07 06:00:00');
  await expect(runs(page, 'jobs.flush_stats', 'missed')).toHaveCount(1);
  await expect(page.getByRole('region', { name: /^Queue/ })).toContainText('flush_stats07:00');
  await lab.press('Step');
  await expect(runs(page, 'jobs.flush_stats', 'missed')).toHaveCount(4);
  await expect(runs(page, 'jobs.heartbeat', 'missed')).toHaveCount(0);
  await lab.press('Step');
  await expect(rows(page)).toContainText('flush_stats2027-11-07 02:00:002027-11-07 07:00:00');

  await lab.press('View');
  expect(await lab.download('Save these runs as CSV')).toContain(
    '"jobs","nightly","2027-11-07 05:30:00","2027-11-07 01:30:00"',
  );
  expect(await lab.download('Save the picture as SVG')).toMatch(/^<svg.*second pass/s);
});

test('halfway through the change the wall clock is between its two times, and UTC has not gone back', async ({
  page,
  lab,
}) => {
  await lab.open('/#/events/fold');
  await lab.stepTo(/clocks go back/);
  const step = await lab.step();
  const seen = [];
  for (const at of [step - 1.5, step - 1, step - 0.5, step]) {
    await lab.hold(at);
    seen.push({ wall: await hourOn(page, 'wall'), utc: await hourOn(page, 'utc') });
  }
  expect(seen[0].utc).toBeGreaterThan(5.75);
  expect(seen[0].utc).toBeLessThan(6);
  expect(seen.slice(1)).toEqual([
    { wall: 2, utc: 6 },
    { wall: expect.closeTo(1.5, 1), utc: 6 },
    { wall: 1, utc: 6 },
  ]);
});

test('no run is drawn ahead of the clock, and nothing is found, until the forecast is asked for', async ({
  page,
  lab,
}) => {
  await lab.open('/#/events/fold');
  await lab.press('Findings');
  await expect(findings(page).getByRole('listitem')).toHaveCount(0);
  await expect(findings(page)).not.toContainText('Nothing surprising');
  async function ahead() {
    const [[now], drawn] = [await middles(page.locator('[data-now]')), await middles(page.locator('[data-run]'))];
    return drawn.filter(({ x }) => x > now.x + 1).length;
  }
  for (const at of [0, 0.3, 2.2, 2.6, 7.5, 8.3, 9.3, 9.5, 10.2, 11]) {
    await lab.hold(at);
    expect(await ahead(), `at ${at}`).toBe(0);
  }
  await expect(findings(page).getByRole('heading', { level: 3 })).toHaveText(['Silent hour', 'Silent hour']);
  await lab.press('Show the forecast');
  expect(await ahead()).toBeGreaterThan(3);
  await expect(findings(page)).toContainText('Merged runs');
});

test('a card keeps its element as it goes back into the queue', async ({ page, lab }) => {
  await lab.open('/#/events/fold');
  await lab.hold(5);
  const card = await page.locator('[data-card="jobs.flush_stats"]').elementHandle();
  const heights = [];
  for (const at of [5.5, 5.84, 6]) {
    await lab.hold(at);
    heights.push((await card.boundingBox()).y);
  }
  expect(heights[1]).toBeGreaterThan(heights[0] + 10);
  expect(heights[2]).toBeGreaterThan(heights[1] + 10);
});

test('Play stops with the repeated hour in view', async ({ page, lab }) => {
  await lab.open('/#/events/fold');
  await lab.choose('Speed', '100×');
  await lab.press('Play');
  await expect(lab.narration).toContainText('runs at 02:15');
  await expect(lab.button('Play')).toBeVisible();
  await expect(digits(page, 'wall')).toHaveText('02:15');
  await expect(lab.stage).toContainText(/first pass.*second pass/);
});

test('by date, one line stays at 09:00 and the other steps to 10:00', async ({ page, lab }) => {
  await lab.open('/#/events/drift');
  await lab.stepTo(/report_utc runs at 10:00, and is queued/);
  const ticks = await Promise.all(
    ['09:00', '10:00'].map((time) => middles(page.locator('[data-axis="day"]').getByText(time))),
  );
  const hours = async (event) =>
    (await middles(marks(page, event, 'past'))).map(({ y }) =>
      Math.round(9 + (y - ticks[0][0].y) / (ticks[1][0].y - ticks[0][0].y)),
    );
  expect(await hours('jobs.report')).toEqual([9, 9, 9, 9, 9]);
  expect(await hours('jobs.report_utc')).toEqual([9, 9, 9, 10, 10]);
});

test('the plot is panned and zoomed by pointer and by keyboard, and the year strip moves it', async ({ page, lab }) => {
  await lab.open('/#/events/fold');
  await lab.press('Show the forecast');
  const run = page.locator('[data-lane="jobs.nightly"] [data-run="coming"]');
  const [start] = await middles(run);
  await page.mouse.click(start.x, start.y);
  await expect(lab.stage).toContainText('Will run 7 Nov, 01:30 (05:30 UTC)');
  await page.mouse.down();
  await page.mouse.move(start.x + 120, start.y, { steps: 3 });
  await page.mouse.up();
  await expect.poll(async () => (await middles(run))[0].x).toBeCloseTo(start.x + 120, 0);

  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await page.keyboard.up('Control');
  await expect(axis(page)).toContainText('05:15');
  expect((await middles(run))[0].x).toBeCloseTo(start.x + 120, -0.5);
  await page.getByRole('application', { name: 'Timeline' }).press('-');
  await expect(axis(page)).not.toContainText('05:15');

  const [summer] = await page
    .locator('[data-year] [data-ahead] rect')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  await page.mouse.click(summer.left + 2, summer.top + 10);
  await expect(lab.stage).toContainText('Sunday, 14 March 2027');
  await page.mouse.move(summer.left + 100, summer.top + 10);
  await page.mouse.down();
  await page.mouse.move(summer.right - 100, summer.top + 10, { steps: 3 });
  await page.mouse.up();
  await expect(lab.stage).toContainText(/Apr 2027 to \d+ (Sept?|Oct) 2027/);
});

test('a dropped dump gets findings, and one that uses SYSTEM asks for the host’s zone', async ({ page, lab }) => {
  await lab.open('/#/servers');
  await lab.drop('billing.sql', await readFile('engine/files/dumps/fixtures/billing.sql'));
  await expect(findings(page)).toContainText(/month_end_close has an extra run on 28 March 2027/);
  await expect(findings(page)).toContainText(/one_off_before_restore is not there after loading/);
  await expect(marks(page, 'billing.month_end_close', 'coming').first()).toBeVisible();
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);

  await lab.drop('empty.sql', '-- MariaDB dump 10.19\nCREATE TABLE t (a INT);\n');
  await expect(page.getByRole('alert')).toContainText('--events');
  await expect(findings(page)).toContainText('month_end_close');

  await paste(page, lab, "USE d; CREATE EVENT `<b>e` ON SCHEDULE EVERY 1 DAY STARTS '2027-01-01 02:30:00' DO DO 1;");
  await expect(findings(page)).toContainText('Nothing surprising');
  await page.getByLabel('The host’s zone').fill('Europe/Berlin');
  await expect(findings(page)).toContainText('<b>e runs at 03:00 on 28 March 2027');
  await lab.press('Close it');
  await expect(page.locator('[data-row="jobs.flush_stats"]')).toBeVisible();
});

test('hundreds of events scroll, and the saved picture has them all as well-formed XML', async ({ page, lab }) => {
  await lab.open('/#/events');
  const names = ['a\u0001b', ...Array.from({ length: 199 }, (_, i) => `job${100 + i}`)];
  await paste(
    page,
    lab,
    `USE d; ${names.map((name) => `CREATE EVENT \`${name}\` ON SCHEDULE EVERY 1 DAY DO DO 1;`).join('\n')}`,
  );
  await expect(lab.stage).toContainText('of 200');
  await page.locator('[data-row="d.job101"] text').first().hover();
  await page.mouse.wheel(0, 10_000);
  await expect(page.locator('[data-row="d.job298"]')).toBeInViewport();

  await lab.press('View');
  const saved = await page.evaluate(
    (text) => {
      const picture = new DOMParser().parseFromString(text, 'image/svg+xml');
      const lanes = [...picture.querySelectorAll('[data-lane]')].map((lane) => lane.getAttribute('data-lane'));
      return { errors: picture.querySelectorAll('parsererror').length, count: lanes.length, first: lanes[0] };
    },
    await lab.download('Save the picture as SVG'),
  );
  expect(saved).toEqual({ errors: 0, count: 200, first: 'd.a\ufffdb' });
});

test('an event made by the form loses its run while the scheduler is off', async ({ page, lab }) => {
  await lab.open('/#/events');
  await lab.choose('Scene', 'Month ends');
  await lab.openDetails();
  await lab.press('Edit events');
  await lab.press('Create it');
  await lab.press('Step');
  await expect(rows(page)).toContainText('my_job');
  await lab.press('Scheduler');
  await lab.press('Switch the scheduler off');
  await lab.press('Step');
  await expect(lab.narration).toContainText('the run of my_job is lost');
  await lab.press('Scheduler');
  await lab.press('Reboot');
  await lab.press('Step');
  await expect(rows(page).getByRole('row', { name: /my_job/ })).toHaveCount(2);
});

test('a link to ten years of seconds opens as a band', async ({ page, lab }) => {
  await lab.open(linkTo({ position: 38 }));
  await expect(marks(page, 'd.tick', 'coming')).toHaveCount(1);
  await expect(page.locator('[data-row="d.tick"]')).toContainText('316M runs');
});

test('a link past the limit is refused, and a long one can be stopped', async ({ page, lab }) => {
  await lab.open(linkTo({ position: 10_000_000 }));
  await expect(page.getByRole('alert')).toContainText('at most 100,000 steps');

  const text = "CREATE DATABASE d; SELECT REPEAT('a', 2000000) LIKE CONCAT('%', REPEAT('a', 200000), 'b');";
  await page.goto(linkTo({ actions: [{ position: 0, kind: 'sql', text }], position: 100_000 }));
  await lab.press('Stop');
  await expect(page.getByRole('alert')).toContainText('stopped');
  await lab.choose('Scene', 'The clocks go forward');
  await expect(digits(page, 'wall')).toHaveText('00:20');
});
