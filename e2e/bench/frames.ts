/** The main thread's work in each sixtieth of a second while a lab plays, read from the browser's own trace. */
import type { Browser, Page } from '@playwright/test';
import { type Figure, quantile } from '../../engine/bench/figure';
import { idle, press, startApp } from './app';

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
  { lab: 'pages', scene: 'A slot overflows', button: 'Insert 45' },
  { lab: 'pages', scene: 'Search a page of 700', button: 'Find 444' },
  { lab: 'pages', scene: 'Ascending or random keys', button: 'Load both tables' },
  { lab: 'latches', scene: 'Three threads, one mutex', button: 'Watch them contend' },
  { lab: 'latches', scene: 'Sixteen threads', button: 'Watch the stampede' },
  { lab: 'rwlocks', scene: 'Starve a writer', button: 'Let them come' },
  { lab: 'events', scene: 'The clocks go back', button: 'Start the clock' },
  { lab: 'privileges', scene: 'One column too many', button: 'Watch the check' },
  { lab: 'servers', scene: 'Readers against an ALTER', button: 'Show me' },
  { lab: 'live', scene: 'Mixed', button: 'Start the server' },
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
  const play = document.querySelector<HTMLButtonElement>('.transport .play');
  setInterval(() => play?.textContent === 'Play' && play.click(), 100);
}

export default async function* (): AsyncIterable<Figure> {
  const app = await startApp();
  let longest = { milliseconds: 0, where: '' };
  for (const { lab, scene, button } of PLAYS) {
    const page = await app.open(`#/${lab}`);
    await page.waitForLoadState('networkidle');
    await page.getByRole('combobox', { name: 'Scene' }).selectOption({ label: scene });
    await idle(page);
    await press(page, button);
    if (lab !== 'live') await page.evaluate(keepPlaying);
    const at = async (menu: string, pace: string): Promise<{ work: number; longestTask: number }> => {
      await page.getByRole('combobox', { name: menu }).selectOption({ label: pace });
      const { frames, longestTask } = await trace(app.browser, page);
      if (longestTask > longest.milliseconds)
        longest = { milliseconds: longestTask, where: `${lab}, “${scene}”, ${pace}` };
      return { work: quantile(frames, 0.95), longestTask };
    };
    for (const pace of lab === 'live' ? ['Slow', 'Full speed'] : ['1×']) {
      const { work, longestTask } = await at(lab === 'live' ? 'Pace' : 'Speed', pace);
      const hurried = lab === 'live' ? '' : `; at 10×, ${(await at('Speed', '10×')).work.toFixed(1)} ms`;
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
