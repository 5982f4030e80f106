/** The main thread's work in each sixtieth of a second while a lab plays, read from the browser's own trace. */
import type { Browser, Page } from '@playwright/test';
import { type Figure, quantile } from '../../engine/bench/figure';
import { idle, press, setLivePace, startApp } from './app';

interface TraceEvent {
  readonly name: string;
  readonly pid: number;
  readonly tid: number;
  /** Microseconds: the start, the time taken, and the thread's own processor time in that. */
  readonly ts: number;
  readonly dur?: number;
  readonly tdur?: number;
  readonly args?: { readonly name?: string };
}

const FRAME_MICROSECONDS = 1e6 / 60;
const TRACED_MILLISECONDS = 5000;

const PLAYS = [
  { lab: 'pages', scene: 'A slot overflows' },
  { lab: 'pages', scene: 'Search a page of 700' },
  { lab: 'pages', scene: 'Ascending or random keys' },
  { lab: 'latches', scene: 'Three threads, one mutex' },
  { lab: 'latches', scene: 'Sixteen threads' },
  { lab: 'rwlocks', scene: 'Starve a writer' },
  { lab: 'events', scene: 'The clocks go back' },
  { lab: 'privileges', scene: 'One column too many' },
  { lab: 'servers', scene: 'Readers against an ALTER' },
  { lab: 'live', scene: 'Mixed' },
];

/** In milliseconds. */
async function trace(browser: Browser, page: Page): Promise<{ frames: number[]; longestTask: number }> {
  await browser.startTracing(page, { categories: ['toplevel'] });
  await page.waitForTimeout(TRACED_MILLISECONDS);
  const events: TraceEvent[] = JSON.parse(String(await browser.stopTracing())).traceEvents;
  const mains = new Set(
    events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ pid, tid }) => `${pid} ${tid}`),
  );
  const tasks = events
    .filter(({ name, pid, tid }) => name === 'ThreadControllerImpl::RunTask' && mains.has(`${pid} ${tid}`))
    .sort((a, b) => a.ts - b.ts);
  const frames: number[] = Array(Math.floor((1000 * TRACED_MILLISECONDS) / FRAME_MICROSECONDS)).fill(0);
  for (const { ts, tdur = 0 } of tasks) {
    const frame = Math.floor((ts - tasks[0].ts) / FRAME_MICROSECONDS);
    if (frame < frames.length) frames[frame] += tdur / 1000;
  }
  return { frames, longestTask: tasks.reduce((longest, { dur = 0 }) => Math.max(longest, dur / 1000), 0) };
}

/** A recording that ends is played again, so that no idle time is counted. */
function keepPlaying(): void {
  const play = document.querySelector<HTMLButtonElement>('[aria-label="Player"] [data-primary]');
  setInterval(() => play?.textContent === 'Play' && play.click(), 100);
}

export default async function* (): AsyncIterable<Figure> {
  const app = await startApp();
  let longest = { milliseconds: 0, where: '' };
  for (const { lab, scene } of PLAYS) {
    const page = await app.open(`#/${lab}`);
    await page.waitForLoadState('networkidle');
    await page.getByRole('combobox', { name: 'Scene' }).selectOption({ label: scene });
    await idle(page);
    await press(page, 'Play');
    if (lab !== 'live') await page.evaluate(keepPlaying);
    const at = async (pace: string): Promise<{ work: number; longestTask: number }> => {
      if (lab === 'live') await setLivePace(page, pace);
      else await page.getByRole('combobox', { name: 'Speed' }).selectOption({ label: pace });
      const { frames, longestTask } = await trace(app.browser, page);
      if (longestTask > longest.milliseconds)
        longest = { milliseconds: longestTask, where: `${lab}, “${scene}”, ${pace}` };
      return { work: quantile(frames, 0.95), longestTask };
    };
    for (const pace of lab === 'live' ? ['Slow', 'Full speed'] : ['1×']) {
      const { work, longestTask } = await at(pace);
      const hurried = lab === 'live' ? '' : `; at 10×, ${(await at('10×')).work.toFixed(1)} ms`;
      const note = `longest task ${longestTask.toFixed(0)} ms${hurried}`;
      yield {
        work: `Work in 95% of frames: ${lab}, “${scene}”, ${pace}`,
        unit: 'ms',
        samples: [work],
        target: { max: 8 },
        note,
      };
    }
    await page.close();
  }
  await app.close();
  yield {
    work: 'The longest task of all',
    unit: 'ms',
    samples: [longest.milliseconds],
    target: { max: 50 },
    note: longest.where,
  };
}
