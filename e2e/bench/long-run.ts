/** The memory of the page and all its workers, over ten minutes of the live server at full speed. */
import { execFileSync } from 'node:child_process';
import type { Browser } from '@playwright/test';
import { type Figure, quantile } from '../../engine/bench/figure';
import { press, setLivePace, startApp } from './app';

const MINUTES = 10;
const SAMPLES_PER_MINUTE = 12;
/** Until then the heaps are still finding their size, and shared memory is being touched for the first time. */
const SETTLED_MINUTE = 3;
const FLAT = 1.1;

async function residentMegabytes(browser: Browser): Promise<number> {
  const session = await browser.newBrowserCDPSession();
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  await session.detach();
  const renderers = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const sizes = String(execFileSync('ps', ['-o', 'rss=', '-p', renderers.join(',')]))
    .trim()
    .split(/\s+/);
  return Math.max(...sizes.map(Number)) / 1000;
}

export default async function* (): AsyncIterable<Figure> {
  const app = await startApp();
  const page = await app.open('#/live');
  await setLivePace(page, 'Full speed');
  await press(page, 'Start the server');
  const minutes: number[] = [];
  while (minutes.length < MINUTES) {
    const samples: number[] = [];
    while (samples.length < SAMPLES_PER_MINUTE) {
      await page.waitForTimeout(60_000 / SAMPLES_PER_MINUTE);
      samples.push(await residentMegabytes(app.browser));
    }
    minutes.push(quantile(samples, 0.5));
  }
  await press(page, 'Stop and check');
  const verdict = await page.getByRole('status', { name: 'Narration' }).innerText();
  await app.close();
  yield {
    work: `Memory in minute ${MINUTES} of a live run, against minute ${SETTLED_MINUTE}`,
    unit: '×',
    samples: [minutes[MINUTES - 1] / minutes[SETTLED_MINUTE - 1]],
    target: { max: FLAT },
    note: `${minutes.map(Math.round).join(', ')} MB. ${verdict}`,
  };
}
