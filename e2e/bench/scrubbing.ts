/** A long recording of the Pages lab: how quickly any step of it is on screen, and how making it grows. */
import { deflateSync } from 'node:zlib';
import { type Figure, growth, millisecondsOf, quantile } from '../../engine/bench/figure';
import { type PagesScene, PagesSession } from '../../engine/scenes/pages/index';
import { seededRandom } from '../../engine/threads/random';
import { startApp } from './app';

const STEPS = 100_000;
/** Enough single inserts to make that many steps, in a table that splits often. */
const INSERTS = 11_000;
const JUMPS = 100;
const SAMPLES = 3;

function sceneOf(inserts: number): PagesScene {
  const setup: PagesScene['setup'] = {
    kind: 'engine',
    settings: { pageSize: 16384, rowFormat: 'dynamic', rowWidth: 200 },
    seed: 1,
    clock: 0,
    actions: [{ kind: 'sql', text: 'CREATE DATABASE d; USE d; CREATE TABLE t (id INT PRIMARY KEY, v VARCHAR(400));' }],
  };
  const table = { database: 'd', name: 't' };
  const actions = Array.from({ length: inserts }, (_, i) => ({
    kind: 'insert' as const,
    table,
    keys: [(i * 7919) % 100_003],
  }));
  return { setup, actions, opened: [] };
}

/** From moving the slider until the step's picture has been painted. */
function jumpTo(position: number): Promise<number> {
  const [lab, slider] = [document.querySelector('main'), document.querySelector('input[aria-label="Position"]')];
  return new Promise((resolve) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (lab?.ariaBusy !== 'false') return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    });
    if (lab) observer.observe(lab, { attributeFilter: ['aria-busy'] });
    // React ignores a value that is set the ordinary way.
    Reflect.set(HTMLInputElement.prototype, 'value', position, slider);
    slider?.dispatchEvent(new Event('input', { bubbles: true }));
  });
}

async function scrub(): Promise<Figure> {
  const app = await startApp();
  const document = JSON.stringify({
    format: 'latchwork-scene',
    version: 1,
    scene: { kind: 'pages', ...sceneOf(INSERTS) },
  });
  const page = await app.open(`#/pages?scene=${deflateSync(document).toString('base64url')}`);
  await page.waitForLoadState('networkidle');
  const length = Number(await page.getByRole('slider', { name: 'Position' }).getAttribute('max'));
  if (length < STEPS) throw new Error(`the recording has only ${length} steps`);
  const random = seededRandom(1);
  const samples: number[] = [];
  for (let jump = 0; jump < JUMPS; jump++) samples.push(await page.evaluate(jumpTo, random(length)));
  await app.close();
  const note = `95% within ${quantile(samples, 0.95).toFixed(0)} ms, the slowest ${Math.max(...samples).toFixed(0)} ms`;
  return {
    work: `A jump to anywhere in ${length.toLocaleString('en')} steps`,
    unit: 'ms',
    samples,
    target: { max: 50 },
    note,
  };
}

function megabytesInUse(): number {
  gc?.();
  gc?.();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}

function record(inserts: number): { milliseconds: number; megabytes: number } {
  const session = new PagesSession();
  session.play(sceneOf(0));
  const before = megabytesInUse();
  const milliseconds = millisecondsOf(() => session.play(sceneOf(inserts)));
  const megabytes = megabytesInUse() - before;
  session.frame(0, null);
  return { milliseconds, megabytes };
}

export default async function* (): AsyncIterable<Figure> {
  yield await scrub();
  record(INSERTS / 10);
  const [small, large] = [INSERTS / 10, INSERTS].map((inserts) =>
    Array.from({ length: SAMPLES }, () => record(inserts)),
  );
  const of = (runs: typeof small, measure: 'milliseconds' | 'megabytes'): number[] => runs.map((run) => run[measure]);
  yield growth(
    'Ten times the actions in a recording: time',
    of(small, 'milliseconds'),
    of(large, 'milliseconds'),
    'ms',
  );
  yield growth('Ten times the actions in a recording: memory', of(small, 'megabytes'), of(large, 'megabytes'), 'MB');
}
