/** From choosing a 1 GiB tablespace in a fresh tab to the first frame that shows a page of it. */
import type { Page } from '@playwright/test';
import { type Figure, quantile } from '../../engine/bench/figure';
import { makeLargeTablespace } from '../../engine/bench/large-tablespace';
import { idle, startApp } from './app';

const SAMPLES = 5;

/** Runs in the page. The line about the file is drawn together with its page, and never before it. */
function timeToFirstPage(): Promise<number> {
  return new Promise((resolve) => {
    const watch = ({ timeStamp }: Event): void => {
      const look = (): void => {
        const text = document.querySelector('[aria-label="Stage"]')?.textContent ?? '';
        if (!/still being verified|large\.ibd has/.test(text) || !text.includes('page 3')) requestAnimationFrame(look);
        else setTimeout(() => resolve(performance.now() - timeStamp));
      };
      requestAnimationFrame(look);
    };
    addEventListener('change', watch, { capture: true, once: true });
  });
}

async function openIn(page: Page, path: string): Promise<{ first: number; all: number }> {
  const timing = await page.evaluateHandle(`({ first: (${timeToFirstPage})() })`);
  const start = performance.now();
  await page.locator('input[type=file]').first().setInputFiles(path);
  const first = await timing.evaluate((started) => (started as { first: Promise<number> }).first);
  await page.getByText('No damage was found').waitFor({ timeout: 120_000 });
  await idle(page);
  return { first, all: performance.now() - start };
}

export default async function* firstPage(): AsyncIterable<Figure> {
  const path = makeLargeTablespace();
  const app = await startApp();
  const times: { first: number; all: number }[] = [];
  for (let i = 0; i < SAMPLES; i++) {
    const page = await app.open('#/pages');
    times.push(await openIn(page, path));
    await page.close();
  }
  await app.close();
  const all = times.map(({ all }) => all / 1000);
  yield {
    work: 'The first page of a 1 GiB tablespace on screen',
    unit: 'ms',
    samples: times.map(({ first }) => first),
    target: { max: 1000 },
    note: `The whole file is verified, and its tree and map drawn, after ${quantile(all, 0.5).toFixed(1)} s.`,
  };
}
