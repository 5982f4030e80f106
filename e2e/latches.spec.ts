import { expect, test } from './support/lab';

const card = (page, id) => page.getByRole('region', { name: `Thread ${id}`, exact: true });
const waitArray = (page) => page.getByRole('region', { name: 'Wait array' });
const search = (page) => page.getByRole('status', { name: 'Search' });

test('lose a wake-up by hand, and let the monitor notice', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.choose('Scene', 'Lose a wake-up');
  await expect(card(page, 1).getByRole('deletion').first()).toHaveText('retry before sleeping');
  // Thread 1 gets as far as its cell; thread 0 then leaves, and sees no flag.
  for (const id of [0, 1, 1, 1, 1, 1, 0, 0, 0, 1]) await lab.press(`Step thread ${id}`);
  await expect(card(page, 1).locator('[aria-current]')).toHaveText('begin to wait');
  await page.keyboard.press('1');
  await expect(lab.narration).toContainText('Lost wake-up. T1 could go on but sleeps');
  await expect(waitArray(page)).toContainText('T1event not set');
  await expect(page.getByRole('region', { name: 'Invariants' })).toContainText('every sleeper is wokenbroken');
  await expect(lab.button('Step thread 1')).toBeDisabled();
  await lab.press('Wait 250 s');
  await expect(page.getByRole('region', { name: 'Error log' })).toContainText('a long semaphore wait');
});

test('the explorer finds the same, and its schedule can be scrubbed and branched', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.press('Try every interleaving');
  await expect(search(page)).toContainText('No order of steps breaks it');
  await lab.choose('Scene', 'Lose a wake-up');
  await lab.press('Try every interleaving');
  await expect(search(page)).toContainText(/lost wake.up\. The shortest schedule, 11 steps/);
  await lab.idle();
  await lab.seek('end');
  await expect(lab.narration).toContainText('Lost wake-up');

  await page.getByRole('slider', { name: 'Position' }).fill('6');
  await expect(lab.narration).toContainText('Thread 1 reserves a cell');
  await expect(waitArray(page)).toContainText('T1reserved');
  await lab.press('Run thread 1');
  await lab.press('Finish for me');
  await lab.seek('end');
  await expect(lab.narration).toContainText('All finished');
});

test('a long search shows its progress and can be cancelled', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.choose('Scene', 'Sixteen threads');
  await lab.press('Try every interleaving');
  await expect(search(page)).toContainText(/\d,\d{3} states/);
  await lab.press('Cancel the search');
  await expect.poll(() => page.workers().length).toBe(1);
});

test('four real workers fill wait cells, and the counter comes out exact', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await page.getByRole('slider', { name: 'Threads' }).press('ArrowRight');
  await lab.press('Real threads');
  await page.getByRole('slider', { name: 'Hold time' }).press('End');
  await lab.press('Start');
  // The lab's own worker, the watcher, and one for each thread.
  await expect.poll(() => page.workers().length).toBe(6);
  await expect(waitArray(page)).toContainText(/T\d.*T\d/, { timeout: 60_000 });
  await expect(page.getByRole('region', { name: 'Measured' })).toContainText(/updates made[1-9]/);
  await lab.press('Stop');
  await expect(lab.narration).toHaveText(/added one ([1-9][\d,]*) times, and the counter is exactly \1\./);
  await expect.poll(() => page.workers().length).toBe(1);
});

test('on real threads a fault loses updates or hangs the run, which can be reset', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.press('Real threads');
  await page.getByRole('checkbox', { name: 'Split test from set' }).check();
  await lab.press('Start');
  await expect(lab.narration).toContainText(/updates? lost/, { timeout: 50_000 });

  await page.getByRole('checkbox', { name: 'Split test from set' }).uncheck();
  await page.getByRole('checkbox', { name: 'Wake only one' }).check();
  await lab.press('Start');
  await expect(lab.narration).toContainText('The run has hung. Lost wake-up', { timeout: 50_000 });
  await expect(page.getByRole('region', { name: 'The last steps' })).toBeVisible();
  await lab.press('Reset');
  await lab.press('Start');
  await page.getByRole('link', { name: 'Pages' }).click();
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('latches')).length).toBe(1);
});
