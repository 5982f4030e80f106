import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { expect, test } from './support/lab';

const region = (page, name) => page.getByRole('region', { name, exact: true });
const fixture = (name) => readFileSync(`engine/files/reports/fixtures/${name}.txt`);
const entry = (thread, holder) =>
  `--Thread ${thread} has waited at a.cc line 1 for 5 seconds the semaphore:\nMutex at 0xabc${holder} '<b>m', lock var 1\nLast time reserved by thread ${holder} in file b.cc\n`;

test('a semaphore report names the thread at the root, and is never shared', async ({ page, lab }) => {
  await lab.open('/#/live');
  await lab.drop('mysqld.err', fixture('mysql57-repeated-dumps'));
  await expect(lab.narration).toContainText('140331420067584');
  const picture = region(page, 'Who waits for whom');
  await expect(picture).toContainText(/The root: holds up 2 threads.*7584not waiting/);
  await expect(
    picture.getByRole('img', { name: 'Thread 140331562104576 waits 268 s to read (S) at 0x41d7b28' }),
  ).toBeVisible();

  await picture.getByRole('img', { name: /^Thread 140331420067584/ }).hover();
  await expect(region(page, 'The report').locator('[data-lit]')).toHaveText(['140331420067584', '140331420067584']);
  await region(page, 'The report').getByText('0x41d79c8').hover();
  await expect(picture.locator('[data-lit]')).toContainText('dictionary mutex');

  await lab.openDetails();
  await expect(region(page, 'Wait array').getByRole('row')).toHaveCount(4);
  expect((await new AxeBuilder({ page }).analyze()).violations).toEqual([]);
  expect(await lab.share()).toContain('#/latches');
  await expect(page.getByRole('dialog')).toContainText('mysqld.err is left out');
  await page.keyboard.press('Escape');
  await lab.press('Close the report');
  await expect(page.getByRole('button', { name: /^Step (T|thread )0$/ })).toBeVisible();
});

test('a ring is named, and the trail goes round it', async ({ page, lab }) => {
  await lab.open('/#/latches');
  await lab.drop('ring.txt', entry(1111, 2222) + entry(2222, 1111) + entry(3333, 1111));
  await expect(lab.stage).toContainText('A ring: each waits for the next');
  await expect(lab.stage.locator('[data-ring]')).toHaveCount(4);
  await expect(region(page, 'The report')).toContainText("'<b>m'");

  const middleOf = async (selector) => {
    const { y, height } = await region(page, 'Who waits for whom').locator(selector).boundingBox();
    return y + height / 2;
  };
  await lab.hold(1.25);
  await expect(region(page, 'The report').locator('[data-followed]')).toContainText('--Thread 2222');
  const tip = await middleOf('[data-trail-tip]');
  expect(tip).toBeLessThan(await middleOf('[data-thing="2222"]'));
  expect(tip).toBeGreaterThan(await middleOf('[data-thing="0xabc1111"]'));
});

test('a lesson shows the text alone until its question is answered', async ({ page, lab }) => {
  await page.goto('/#/lessons/semaphore-report');
  await expect(region(page, 'The report')).toBeVisible();
  await lab.press('Next');
  await lab.press('Next');
  await expect(region(page, 'The report')).toContainText('--Thread 139640047355648');
  await expect(lab.stage).not.toContainText('root');
  await page.getByRole('button', { name: /The mutex at/ }).click();
  await expect(region(page, 'Who waits for whom')).toContainText('The root: holds up 5 threads');
});
