/** Starting, sampling, pausing, stopping and crashing the server. */
import { download } from '../../components/download';
import { offerFile } from '../../player/offered-file';
import type { LoggedStatement } from '../../workers/answers';
import { nextHeadline } from './headline';
import { endThreads, endWorkers, guarded, lab, runningThreads, startThreads, steer, takeTurn } from './server';
import { CLOCK_RATE, type LiveView, PLOTTED_SECONDS, type Rate } from './state';
import { readingMilliseconds } from './words';
import type { LiveFrame } from './worker';

const SAMPLE_MILLISECONDS_MIN = 100;
const RATE_SECONDS = 0.5;
/** A hidden tab is sampled rarely, and its clock should not leap over runs. */
const TICK_SECONDS_MAX = 0.25;

const watcher = lab.engine;
const view = (): LiveView => lab.use.getState().view;
const nap = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));

function ratesAfter(before: LiveFrame, frame: LiveFrame, seconds: number): Rate[] {
  const { rates } = view();
  const of = (name: Exclude<keyof Rate, 'seconds'>): number => (frame.totals[name] - before.totals[name]) / seconds;
  const end = (rates.at(-1)?.seconds ?? 0) + seconds;
  const rate = { seconds: end, statements: of('statements'), osWaits: of('osWaits'), rowWaits: of('rowWaits') };
  return [...rates, rate].filter((each) => each.seconds >= end - PLOTTED_SECONDS);
}

/** Twice for each latch that a connection takes, where the pace allows, so that a token arrives before it moves on. */
async function follow(): Promise<void> {
  const isCurrent = takeTurn();
  let [counted, sampledAt]: [LiveFrame | null, number] = [null, performance.now()];
  while (isCurrent()) {
    const { settings, sample: last, index, page } = view();
    const { restMilliseconds } = settings;
    const hasBegun = last?.threads.every(({ beat }) => beat);
    const tick = hasBegun ? Math.min(TICK_SECONDS_MAX, (performance.now() - sampledAt) / 1000) : 0;
    sampledAt = performance.now();
    const sample = await watcher.call((api) =>
      api.sample({ index, page }, restMilliseconds, Math.round(tick * CLOCK_RATE)),
    );
    if (!isCurrent()) return;
    const seconds: number = (sample.window.to - (counted?.window.to ?? 0)) / 1000;
    const rates = counted && seconds >= RATE_SECONDS ? ratesAfter(counted, sample, seconds) : null;
    if (rates || !counted || !hasBegun) counted = sample;
    const headline = nextHeadline(view().headline, sample, restMilliseconds, readingMilliseconds);
    const period = Math.max(SAMPLE_MILLISECONDS_MIN, restMilliseconds / 2);
    lab.setView({ sample, headline, ...(rates && { rates }) });
    lab.stream(sample, period);
    await nap(period);
  }
}

/** Starts the threads of a new or a recovered server, or lets frozen ones go on. */
export function run(): Promise<void> {
  return steer(async (isCurrent) => {
    const { phase } = view();
    if (phase === 'paused') await watcher.call((api) => api.thaw());
    else if (phase !== 'ready' && phase !== 'recovered') return;
    const shown = await lab.show({
      scene: { at: 'present' },
      view: { phase: 'running', sample: null, headline: null },
    });
    if (phase !== 'paused') startThreads(shown.run);
    if (isCurrent()) void guarded(follow);
  });
}

const showLastMoments = (phase: 'paused' | 'stopped'): Promise<unknown> =>
  lab.show({
    scene: { at: 'last-moments' },
    position: Number.POSITIVE_INFINITY,
    view: { phase, sample: null, headline: null },
  });

export function pause(): Promise<void> {
  lab.setView({ phase: 'pausing' });
  return steer(async (isCurrent) => {
    while (isCurrent() && !(await watcher.call((api) => api.freeze()))) await nap(10);
    if (isCurrent()) await showLastMoments('paused');
  });
}

export function stopAndCheck(): Promise<void> {
  lab.setView({ phase: 'stopping' });
  return steer(async (isCurrent) => {
    await watcher.call((api) => api.requestStop());
    await Promise.all(
      runningThreads().map(({ engine, ended, isConsole }) =>
        isConsole ? engine.call((api) => api.runSql('')) : ended,
      ),
    );
    if (!isCurrent()) return;
    endThreads();
    await watcher.call((api) => api.check());
    await showLastMoments('stopped');
  });
}

export async function crash(): Promise<void> {
  const { timeline, view: before } = lab.use.getState();
  if (!timeline) return;
  // The console may have made the table anew.
  const crashed = { ...timeline.run, space: (before.sample ?? timeline.present).pictures.space };
  endWorkers('recovering');
  await steer(async () => {
    await watcher.call((api) => api.awaitSilence(crashed));
    await lab.show({ scene: { at: 'recovery', crashed }, view: { phase: 'recovered', sample: null, headline: null } });
  });
}

/** Takes the fold out of a recovery, so that each record of the log is a step, or puts it back. */
export function showEveryRecord(isShown: boolean): void {
  const { timeline } = lab.use.getState();
  if (!timeline) return;
  const { length, landmarks, stops } = timeline;
  const every = isShown ? Array.from({ length }, (_, i) => i) : [];
  lab.player.load({ length, landmarks, stops: [...stops, ...every] }, lab.player.use.getState().position);
}

export function seekTime(milliseconds: number): void {
  void guarded(async () => lab.player.seek(await watcher.call((api) => api.positionAt(milliseconds))));
}

export async function runSql(script: string): Promise<readonly LoggedStatement[] | null> {
  const engine = view().phase === 'running' && runningThreads().find(({ isConsole }) => isConsole)?.engine;
  lab.complain(engine ? null : 'The console is one of the server’s threads, so it works only while they run.');
  const answers = engine ? await guarded(() => engine.call((api) => api.runSql(script))) : null;
  if (answers) lab.setView({ answers });
  return answers;
}

export function save(what: 'trace' | 'report'): void {
  const [name, type] = what === 'trace' ? ['live-trace.json', 'application/json'] : ['live-status.txt', 'text/plain'];
  void guarded(async () => download(name, type, await watcher.call((api) => api[what]())));
}

export function openInPagesLab(page: number): void {
  void guarded(async () => {
    const file = new File([await watcher.call((api) => api.file())], 'live-orders.ibd');
    await offerFile(file, page);
  });
}
