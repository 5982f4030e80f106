import { expect, test } from './support/lab';

const lockOf = (page, name) => page.getByRole('group', { name, exact: true });
const locksOf = (page) => ['The prlock', 'The rw-latch'].map((name) => lockOf(page, name));
const token = (lock, thread) => lock.locator(`[data-thread="${thread}"][data-zone]`);
const threadsIn = (lock, zone) =>
  lock.locator(`[data-zone=${zone}]`).evaluateAll((tokens) => tokens.map(({ dataset }) => Number(dataset.thread)));
const door = (lock) => lock.locator('[data-door]');

async function boxOf(element) {
  const { x, y, width, height } = await element.boundingBox();
  return { left: x, right: x + width, top: y, bottom: y + height, x: x + width / 2, y: y + height / 2, width };
}
const bodyOf = (lock, thread) => boxOf(token(lock, thread).locator('[data-body]'));

test('a reader passes a waiting writer in one lock and queues behind it in the other', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  const [prlock, rwLatch] = locksOf(page);
  await lab.hold(3);
  await expect(token(prlock, 2)).toHaveAttribute('data-zone', 'bay');
  await expect(token(prlock, 2)).toHaveAttribute('data-shape', 'square');
  await lab.press('A reader arrives');
  await expect(lab.narration).toContainText(
    'In the prlock, T3 goes in, passing T2. In the rw-latch, T3 finds the door shut and queues behind T2.',
  );
  await expect.poll(() => threadsIn(prlock, 'inside')).toEqual([0, 1, 3]);
  await expect(token(prlock, 3)).toHaveAttribute('data-shape', 'round');
  await expect.poll(() => threadsIn(rwLatch, 'bay')).toEqual([2, 3]);
  expect(await threadsIn(rwLatch, 'inside')).toEqual([0, 1]);
  await lab.openDetails();
  await expect(page.getByRole('region', { name: 'Cells in use' })).toContainText(/cell 0, T2.*cell 1, T3/);
  await expect(page.getByRole('region', { name: 'Fields of the prlock' })).toContainText('no_active_readers1 queued');
  await lab.seek('end');
  await expect(page.getByRole('region', { name: 'Waits in the prlock' })).toContainText('longest, a writer5 ticks');
  await expect(page.getByRole('region', { name: 'Waits in the rw-latch' })).toContainText('longest, a writer3 ticks');
});

test('halfway through the decisive step the reader is between the queue and the room, and the other door is shut', async ({
  page,
  lab,
}) => {
  await lab.open('/#/rwlocks');
  const [prlock, rwLatch] = locksOf(page);
  const [room, shutRoom] = await Promise.all([prlock, rwLatch].map((lock) => boxOf(lock.locator('[data-floor]'))));
  await lab.hold(3.3);
  expect((await bodyOf(prlock, 3)).x).toBeLessThan((await bodyOf(prlock, 2)).left);

  await lab.hold(3.5);
  const [reader, writer] = [await bodyOf(prlock, 3), await bodyOf(prlock, 2)];
  expect(reader.x).toBeGreaterThan(writer.x);
  expect(reader.right).toBeLessThan(room.left);
  expect(reader.bottom).toBeLessThan(writer.top);
  expect(reader.width).toBeGreaterThanOrEqual(44);
  await expect(door(prlock)).toHaveAttribute('data-door', 'open');
  await expect(door(rwLatch)).toHaveAttribute('data-door', 'shut');

  for (const step of [3.6, 3.7, 3.8, 3.9, 4]) {
    await lab.hold(step);
    expect((await bodyOf(rwLatch, 3)).right).toBeLessThan(shutRoom.left);
    await expect(door(rwLatch)).toHaveAttribute('data-door', 'shut');
  }
  expect((await bodyOf(prlock, 3)).left).toBeGreaterThan(room.left);
  expect((await bodyOf(rwLatch, 3)).right).toBeLessThan((await bodyOf(rwLatch, 2)).left);
  await expect(token(rwLatch, 3)).toContainText('waits for T2');
});

test('on a phone both locks are in view above the sentence', async ({ page, lab }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await lab.open('/#/rwlocks');
  await lab.hold(4);
  const sentence = await boxOf(lab.narration);
  for (const lock of locksOf(page)) {
    await expect(lock.locator('[data-floor]')).toBeInViewport({ ratio: 1 });
    // The browser rounds the visible share of a shape at a fractional place to just under 1, so its edges are compared.
    const { x, y, width, height } = await token(lock, 3).boundingBox();
    expect(Math.min(x, y, 390 - x - width, 844 - y - height)).toBeGreaterThanOrEqual(0);
    expect((await boxOf(lock)).bottom).toBeLessThanOrEqual(sentence.top);
  }
});

test('quick presses send a thread each, up to sixteen, and an idle tick can be let pass', async ({ page, lab }) => {
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await lab.open('/#/rwlocks');
  const [prlock, rwLatch] = locksOf(page);
  await lab.press('A reader arrives');
  await lab.press('A tick passes');
  await expect(lab.narration).toHaveText('In both locks, nobody comes or goes.');
  await lab.press('A writer arrives');
  for (let sent = 2; sent < 16; sent++) await lab.press('A reader arrives');
  await expect(lab.button('A reader arrives')).toBeDisabled({ timeout: 20_000 });
  await expect(prlock).toContainText('tick 17');
  await expect(token(prlock, 1)).toHaveAttribute('data-zone', 'bay');
  await expect(token(rwLatch, 1)).toHaveCount(0);
  await lab.press('Show me');
  await expect(prlock.locator('[data-lane]')).toHaveCount(7);
});

test('a seed sends ten threads to both locks', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  await lab.press('Random arrivals');
  await lab.press('Play this order');
  for (const lock of locksOf(page)) await expect(lock.locator('[data-lane]')).toHaveCount(10);
});

test('the deadlock detector needs reader preference', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  const search = page.getByRole('status', { name: 'Search' });
  await lab.choose('Scene', 'Why prefer readers');
  await lab.press('Try every order');
  await expect(search).toContainText('deadlock');
  await lab.idle();
  await lab.seek('end');
  await expect(lab.narration).toContainText(/T\d, T\d, T\d and T\d wait for each other in a ring/);
  await expect(lab.stage.locator('[data-ring]')).toHaveCount(4);
  await expect(token(lockOf(page, 'Lock A'), 0)).toHaveAttribute('data-zone', 'inside');
  await expect(token(lockOf(page, 'Lock B'), 0)).toContainText('waits for T3');
  await lab.press('Break the protocol');
  await page.getByRole('checkbox', { name: 'Prefer writers' }).uncheck();
  await page.keyboard.press('Escape');
  await lab.press('Try every order');
  await expect(search).toContainText('No order of steps breaks it');
});

test('both locks race on real threads and lose nothing', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  await lab.openDetails();
  await lab.press('Real threads');
  await lab.press('Start');
  const measured = ['prlock', 'rw-latch'].map((name) => page.getByRole('region', { name: `Measured in the ${name}` }));
  for (const lock of measured) await expect(lock).toContainText(/updates made[1-9]/, { timeout: 50_000 });
  for (const lock of locksOf(page)) await expect(lock.locator('[data-zone]').first()).toBeAttached();
  await lab.press('Stop');
  await expect(lab.button('Start')).toBeVisible();
  for (const lock of measured) await expect(lock).toContainText('updates lost0');
  await lab.press('Back to ticks');
  await expect.poll(() => threadsIn(locksOf(page)[0], 'lobby')).toHaveLength(7);
});

test('the listing shows whether a writer checks again after waking', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  const program = page.getByRole('region', { name: 'Program' });
  await lab.choose('Scene', '“while”, not “if”');
  await expect(program.getByRole('deletion')).toContainText('check again');
  await lab.seek('end');
  await expect(lab.stage.locator('[data-room]')).toHaveAttribute('data-broken');
  await expect(lab.stage).toContainText('Inside: 1 writer, 1 reader');
  await lab.press('Break the protocol');
  await page.getByRole('checkbox', { name: '“if” instead of “while”' }).uncheck();
  await expect(program.getByRole('deletion')).toHaveCount(0);
  await expect(program).toContainText('check again');
});

test('a signal travels from the last reader to the sleeping writer, which wakes when it lands', async ({
  page,
  lab,
}) => {
  await lab.open('/#/rwlocks/rw-latch');
  const latch = lockOf(page, 'The rw-latch');
  await lab.stepTo(/T1 signals the wait array/);
  const step = await lab.step();
  await lab.hold(step - 0.6);
  const spark = await boxOf(latch.locator('[data-spark]').first());
  expect(spark.x).toBeGreaterThan((await bodyOf(latch, 2)).right);
  expect(spark.x).toBeLessThan((await bodyOf(latch, 1)).left);
  await expect(token(latch, 2)).toHaveAttribute('data-asleep');
  await lab.hold(step);
  await expect(token(latch, 2)).not.toHaveAttribute('data-asleep');
});

test('a late signal lands where the lock was, and a second read waits behind the writer', async ({ page, lab }) => {
  await lab.open('/#/rwlocks/destroy');
  await lab.seek('end');
  await expect(lab.stage).toContainText('Destroyed');
  await expect(lab.stage.locator('[data-signal][data-amiss]')).toBeVisible();

  await lab.choose('Scene', 'Never take S twice');
  await lab.seek('end');
  const latch = lockOf(page, 'The rw-latch');
  expect([await threadsIn(latch, 'inside'), await threadsIn(latch, 'bay')]).toEqual([[1], [0, 1]]);
  await expect(latch.locator('[data-claim]')).toContainText('shut by T0');
  await expect(latch.locator('[data-ring]')).toHaveCount(2);
});

test('on a small stage deadlocked threads are said to sleep, and the caption keeps off their ring', async ({
  page,
  lab,
}) => {
  await page.setViewportSize({ width: 800, height: 700 });
  await lab.open('/#/rwlocks/recursive-s');
  await lab.seek('end');
  await expect(page.getByRole('list', { name: 'Next steps' }).getByRole('listitem')).toHaveText([
    'T0 asleep',
    'T1 asleep',
  ]);
  const caption = await lab.stage.locator('[data-caption]').boundingBox();
  const arrows = lab.stage.locator('[data-ring]');
  await expect(arrows).toHaveCount(2);
  for (const arrow of await arrows.all()) {
    const { x, y } = await arrow.boundingBox();
    expect(caption.y + caption.height <= y || caption.x + caption.width <= x).toBe(true);
  }
});
