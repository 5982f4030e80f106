import { expect, test } from './support/lab';

test('a reader passes a waiting writer in one lock and queues behind it in the other', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  const [prlock, rwLatch] = ['The prlock', 'The rw-latch'].map((name) =>
    page.getByRole('region', { name, exact: true }),
  );
  await expect(prlock.locator('[data-zone=condition]')).toContainText('T2 write');
  await lab.press('A reader arrives');
  await expect(lab.narration).toContainText('prlock: T3 goes in, passing T2. rw-latch: T3 queues behind T2.');
  await expect(prlock.locator('[data-zone=inside]')).toContainText('T3 read');
  await expect(rwLatch.locator('[data-zone=inside]')).not.toContainText('T3');
  await expect(rwLatch.getByRole('region', { name: 'Wait array' })).toContainText(/T2 X.*T3 S/);
  await lab.seek('end');
  await expect(page.getByRole('region', { name: 'Waits in the prlock' })).toContainText('longest, a writer5 ticks');
  await expect(page.getByRole('region', { name: 'Waits in the rw-latch' })).toContainText('longest, a writer3 ticks');
});

test('the deadlock detector needs reader preference', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  const search = page.getByRole('status', { name: 'Search' });
  await lab.choose('Scene', 'Why prefer readers');
  await lab.press('Show me the deadlock');
  await expect(search).toContainText('deadlock');
  await lab.idle();
  await lab.seek('end');
  await expect(page.getByRole('region', { name: 'Waits for' })).toContainText(/cycle: T\d, T\d, T\d, T\d/);
  await page.getByRole('checkbox', { name: 'Prefer writers' }).uncheck();
  await lab.press('Try every interleaving');
  await expect(search).toContainText('No order of steps breaks it');
});

test('both locks race on real threads and lose nothing', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  await lab.press('Real threads');
  await lab.press('Start');
  const measured = ['prlock', 'rw-latch'].map((name) => page.getByRole('region', { name: `Measured in the ${name}` }));
  for (const lock of measured) await expect(lock).toContainText(/updates made[1-9]/, { timeout: 50_000 });
  await lab.press('Stop');
  await expect(lab.button('Start')).toBeVisible();
  for (const lock of measured) await expect(lock).toContainText('updates lost0');
});

test('a writer’s card shows whether it checks again after waking', async ({ page, lab }) => {
  await lab.open('/#/rwlocks');
  const writer = page.getByRole('region', { name: 'Thread 0' });
  await lab.choose('Scene', '“while”, not “if”');
  await expect(writer.getByRole('deletion')).toContainText('check again');
  await page.getByRole('checkbox', { name: '“if” instead of “while”' }).uncheck();
  await expect(writer.getByRole('deletion')).toHaveCount(0);
  await expect(writer).toContainText('check again');
});
