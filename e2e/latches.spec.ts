import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/lab';
import { sceneLink } from './support/links';

const program = (page) => page.getByRole('region', { name: 'Program' });
const search = (page) => page.getByRole('status', { name: 'Search' });
const cell = (page, index) => page.locator(`[data-cell="${index}"]`);
const token = (page, id) => page.locator(`[data-threads] [data-thread="${id}"] [data-body]`);
const room = (page) => page.locator('[data-floor]');
const boxOf = (locator) => locator.evaluate((element) => element.getBoundingClientRect().toJSON());
const middleOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

async function pressInMenu(lab, menu, name) {
  await lab.press(menu);
  await lab.press(name);
}

async function tick(page, lab, fault, isOn) {
  await lab.press('Break the protocol');
  await page.getByRole('checkbox', { name: fault }).setChecked(isOn);
  await page.keyboard.press('Escape');
  await lab.idle();
}

test('the first scene plays at once', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await expect(lab.narration).toContainText('Its door is open');
  await lab.press('Play');
  await expect(page.locator('[data-thread="0"][data-place="inside"]')).toBeVisible();
  await expect(page.locator('[data-door]')).toHaveAttribute('data-door', 'shut');
});

test('a waiter’s path never enters the critical section', async ({ page, lab }) => {
  test.slow();
  await lab.open('/#/latches');
  const floor = await boxOf(room(page));
  const waiter = page.locator('[data-threads] [data-thread="1"]');
  const [places, inRoom] = [[], []];
  // T1 goes to sleep twice, and is woken in between. All that time it never holds the mutex.
  for (let step = 1; places.filter((place) => place === 'cell').length < 2; step++) {
    await lab.hold(step);
    if (!(await lab.narration.innerText()).startsWith('T1')) continue;
    places.push(await waiter.getAttribute('data-place'));
    for (const progress of [0.15, 0.3, 0.45, 0.6, 0.75, 0.9]) {
      await lab.hold(Number((step - 1 + progress).toFixed(2)));
      if ((await boxOf(token(page, 1))).right > floor.left) inRoom.push([step, progress]);
    }
  }
  expect(places.join(' ')).toMatch(/^(ring )+cell (ring )+cell$/);
  expect(inRoom).toEqual([]);
});

test('a failed test-and-set bounces off the door, and a spin is a lap', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.stepTo(/so it bounces off/);
  const step = await lab.step();
  const rightAt = async (at) => {
    await lab.hold(at);
    return (await boxOf(token(page, 1))).right;
  };
  const [start, halfway, end] = [await rightAt(step - 1), await rightAt(step - 0.5), await rightAt(step)];
  const { left: door } = await boxOf(room(page));
  expect(halfway).toBeLessThan(door);
  expect(halfway).toBeGreaterThan(Math.max(start, end, door - 60));
  await expect(page.locator('[data-knock]')).toBeVisible();

  const seat = middleOf(await boxOf(token(page, 1)));
  await lab.hold(step + 0.5);
  const opposite = middleOf(await boxOf(token(page, 1)));
  expect(Math.hypot(opposite.x - seat.x, opposite.y - seat.y)).toBeGreaterThan(150);
  await lab.hold(step + 1);
  expect(middleOf(await boxOf(token(page, 1)))).toEqual(seat);
});

test('halfway, the signal is on its way to each cell, and the sleepers still sleep', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.stepTo(/T0 signals every cell/);
  const step = await lab.step();
  await lab.hold(step - 0.5);
  const [sender, array] = [await boxOf(token(page, 0)), await boxOf(cell(page, 0))];
  await expect(page.locator('[data-signal]')).toHaveCount(2);
  for (const spark of await page.locator('[data-signal]').all()) {
    const { x } = middleOf(await boxOf(spark));
    expect(x).toBeGreaterThan(array.right);
    expect(x).toBeLessThan(sender.left);
  }
  await expect(page.locator('[data-cell][data-state="asleep"]')).toHaveCount(2);
  await lab.hold(step);
  await expect(page.locator('[data-cell][data-state="signalled"]')).toHaveCount(2);
  await expect(page.locator('[data-threads] [data-asleep]')).toHaveCount(0);
});

test('a scene from the explorer opens at its start, and ends with two threads inside', async ({ page, lab }) => {
  await lab.open('/#/latches/test-and-set');
  expect(await lab.step()).toBe(0);
  await expect(lab.button('Play')).toBeEnabled();
  await expect(search(page)).toBeEmpty();
  await lab.seek('end');
  await expect(page.locator('[data-place="inside"]')).toHaveCount(2);
  await expect(page.locator('[data-room]')).toHaveAttribute('data-broken');
});

test('the tree shows a refusal, and then the ring of a deadlock', async ({ page, lab }) => {
  await lab.open('/#/latches/inverted');
  await expect(page.locator('[data-refusal], [data-ring]')).toHaveCount(0);
  await lab.stepTo(/the latch order forbids that/);
  await expect(page.locator('[data-refusal="tree"]')).toBeVisible();
  await lab.seek('end');
  await expect(lab.narration).toContainText('Deadlock');
  await expect(lab.stage.locator('[data-ring]')).toBeVisible();
  await expect(lab.stage.locator('[data-wait]')).toHaveText(['T0 waits for T1', 'T1 waits for T0']);
});

test('by hand each retry is a step of its own, and Show me puts the scene back', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.stepTo(/T1 raises the waiters flag/);
  for (const _ of [1, 2, 3, 4]) {
    await lab.press('Step T1');
    await expect(lab.narration).toContainText('T1 tries the door once more');
    await expect(page.locator('[data-knock]')).toBeVisible();
  }
  await lab.press('Show me');
  await lab.seek('end');
  await expect(lab.narration).toContainText('All finished');
});

test('lose a wake-up by hand, and let the monitor notice', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.choose('Scene', 'Lose a wake-up');
  await expect(program(page).getByRole('deletion').first()).toHaveText('retry before sleeping');
  // Thread 1 gets as far as its cell; thread 0 then leaves, and sees no flag.
  for (const id of [0, 1, 1, 1, 1, 1, 0, 0, 0, 1]) await lab.press(`Step T${id}`);
  await expect(program(page).locator('[data-next~="T1"] span')).toHaveText('begin to wait');
  await expect(page.locator('[data-miss]')).toHaveCount(0);
  await page.keyboard.press('1');
  await expect(lab.narration).toContainText('Lost wake-up. T1 could go on but sleeps');
  await expect(page.locator('[data-miss] [data-cross]')).toBeVisible();
  await expect(cell(page, 0)).toContainText('asleep, and forgotten');
  await lab.openDetails();
  await expect(page.getByRole('region', { name: 'Cells in use' })).toContainText('T1event not set');
  await expect(page.getByRole('region', { name: 'Promises' })).toContainText('every sleeper is wokenbroken');
  await expect(lab.button('Step T1')).toBeDisabled();
  await pressInMenu(lab, 'Who schedules', 'Let 250 seconds pass');
  await expect(page.getByRole('region', { name: 'Error log' })).toContainText('a long semaphore wait');
});

test('the explorer finds the same, and its schedule can be scrubbed and branched', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.press('Try every order');
  await expect(search(page)).toContainText('No order of steps breaks it');
  await lab.choose('Scene', 'Lose a wake-up');
  await lab.press('Try every order');
  await expect(search(page)).toContainText(/lost wake.up\. The shortest schedule, 11 steps/);
  await lab.idle();
  await lab.seek('end');
  await expect(lab.narration).toContainText('Lost wake-up');

  await lab.hold(5);
  await expect(lab.narration).toContainText('T1 prepares to sleep. It reserves a cell');
  await expect(cell(page, 0)).toContainText('reserved for T1');
  await lab.press('Run T1');
  await pressInMenu(lab, 'Who schedules', 'Finish for me');
  await lab.seek('end');
  await expect(lab.narration).toContainText('All finished');
});

test('a long search shows its progress and can be cancelled', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.choose('Scene', 'Sixteen threads');
  await lab.press('Try every order');
  await expect(search(page)).toContainText(/\d,\d{3} states/);
  await lab.press('Cancel the search');
  await expect.poll(() => page.workers().length).toBe(1);
});

test('a link that runs a huge search can be stopped', async ({ page, lab }) => {
  const setup = { scenario: 'mutex', threads: 16, rounds: 3 };
  await page.goto(sceneLink('latches', { kind: 'latches', setup, actions: [{ kind: 'explore' }] }));
  await lab.press('Stop');
  await expect(page.getByRole('alert')).toContainText('stopped');
  await expect(lab.button('Play')).toBeEnabled();
  await expect.poll(() => page.workers().length).toBe(1);
});

for (const [kind, scenario, drawn] of [
  ['latches', 'prlock', '[data-room]'],
  ['rwlocks', 'mutex', '[data-wait-array]'],
  ['rwlocks', 'latch-order', '[data-latch="tree"]'],
]) {
  test(`a stored scene that pairs the lab ${kind} with the scenario ${scenario} is drawn`, async ({ page, lab }) => {
    await lab.open(sceneLink(kind, { kind, setup: { scenario, threads: 2 }, actions: [{ kind: 'finish', seed: 1 }] }));
    await expect(lab.narration).toContainText('All finished');
    await expect(page.locator(drawn)).toBeVisible();
  });
}

test('four real workers fill wait cells, and the counter comes out exact', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.openDetails();
  await lab.press('Threads');
  await page.getByRole('slider', { name: 'Threads' }).press('ArrowRight');
  await page.keyboard.press('Escape');
  await pressInMenu(lab, 'Who schedules', 'Real threads');
  await page.getByRole('slider', { name: 'Hold time' }).press('End');
  await lab.press('Start');
  // The lab's own worker, the watcher, and one for each thread.
  await expect.poll(() => page.workers().length).toBe(6);
  await page.waitForFunction(() => document.querySelectorAll('[data-cell][data-owner]').length >= 2, null, {
    timeout: 60_000,
  });
  await expect(page.getByRole('region', { name: 'Measured' })).toContainText(/updates made[1-9]/);
  await lab.press('Stop');
  await expect(lab.narration).toHaveText(/added one ([1-9][\d,]*) times, and the counter is exactly \1\./);
  await expect.poll(() => page.workers().length).toBe(1);
  await pressInMenu(lab, 'Who schedules', 'Step by hand');
  await expect(lab.narration).toContainText('Its door is open');
  await expect(page.locator('[data-place="lobby"]')).toHaveCount(4);
});

test('on real threads a fault loses updates or hangs the run, which can be reset', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await pressInMenu(lab, 'Who schedules', 'Real threads');
  await tick(page, lab, 'Split test from set', true);
  await lab.press('Start');
  await expect(lab.narration).toContainText(/updates? lost/, { timeout: 50_000 });

  await tick(page, lab, 'Split test from set', false);
  await tick(page, lab, 'Wake only one', true);
  await lab.press('Start');
  await expect(lab.narration).toContainText('The run has hung. Lost wake-up', { timeout: 50_000 });
  await expect(page.getByRole('region', { name: 'The last steps' })).toBeVisible();
  await expect(page.locator('[data-forgotten]').first()).toBeVisible();
  await lab.press('Reset');
  await lab.press('Start');
  await page.getByRole('link', { name: 'Lessons' }).click();
  await expect.poll(() => page.workers().length).toBe(1);
});

for (const scene of ['contention', 'inverted', 'crowd']) {
  test(`the scene ${scene} is accessible`, async ({ page, lab }) => {
    await lab.open(`/#/latches/${scene}`);
    await lab.openDetails();
    await lab.hold(6);
    expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  });
}

test('a lesson that points at the program finds it on the stage, and leaves Details shut', async ({ page, lab }) => {
  await lab.open('/#/lessons/skip-the-retry');
  await expect(lab.stage.locator('[data-pointed]')).toContainText('The program');
  await expect(page.getByRole('heading', { name: 'Counters' })).toBeHidden();
});
