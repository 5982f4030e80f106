/** Starting, pausing, stopping and crashing the server's workers. All of them are started from the page. */
import { download } from '../../components/download';
import { messageOf } from '../../components/errors';
import { offerFile } from '../../player/offered-file';
import { Stopped } from '../../workers/engine-worker';
import {
  type LiveEngine,
  type LiveFrame,
  type LiveQuery,
  type LiveRun,
  type LoggedStatement,
  liveEngine,
} from '../../workers/live';
import { CLOCK_RATE, type LiveState, PLOTTED_SECONDS, player, type Rate, useLive } from './store';

const { getState, setState } = useLive;

const SAMPLE_MILLISECONDS = 100;
const RATE_SECONDS = 0.5;
/** A hidden tab is sampled rarely, and its clock should not leap over runs. */
const TICK_SECONDS_MAX = 0.25;
const ZONE = 'America/New_York';
const LAST_START = Date.UTC(2036, 0) / 1000;
const RECOVERY_SPEED = 5;

const watcher = liveEngine();
let run: LiveRun | null = null;
let threads: { readonly engine: LiveEngine; readonly isConsole: boolean; readonly ended: Promise<void> }[] = [];
/** Raised whenever the workers are ended or paused, so that work begun before that gives up. */
let epoch = 0;
let isInUse = false;

const nap = (milliseconds: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, milliseconds));
const queryAt = (position: number | null): LiveQuery => ({ index: getState().index, page: getState().page, position });
const unload = (): void =>
  player.load({ length: 0, position: 0, landmarks: [], repeats: [], playing: false, speed: 1 });

function endThreads(): void {
  for (const { engine } of threads) engine.stop();
  threads = [];
}

/** The watcher goes too, because a killed thread keeps its latches and the watcher might wait for one. */
function endWorkers(): void {
  epoch++;
  endThreads();
  watcher.stop();
  setState({ phase: 'preparing', fetching: false });
  unload();
}

async function guarded<Result>(work: () => Promise<Result>): Promise<Result | null> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Stopped) return null;
    endWorkers();
    setState({ phase: 'failed', problem: `A worker has failed, so the run is over: ${messageOf(error)}` });
    return null;
  }
}

export const hasSharedMemory = typeof SharedArrayBuffer !== 'undefined';
export const isSetUp = (): boolean => isInUse;

export function enter(): void {
  if (hasSharedMemory && !isInUse) reset();
}

export function leave(): void {
  isInUse = false;
  endWorkers();
}

export function reset(change: Partial<LiveState['settings']> = {}): void {
  isInUse = true;
  endWorkers();
  const settings = { ...getState().settings, ...change };
  setState({ settings, recovery: null, verdict: null, rates: [], answers: [], problem: null, page: null, index: 0 });
  void guarded(async () => {
    const today = Math.min(LAST_START, Math.floor(Date.now() / 1000));
    run = await watcher.call((api) => api.setUp({ ...settings, seed: 1, zone: ZONE, start: today }));
    setState({ frame: await watcher.call((api) => api.frame(queryAt(null))), phase: 'ready' });
  });
}

function rateOf(before: LiveFrame, frame: LiveFrame, seconds: number): Rate {
  const of = (name: Exclude<keyof Rate, 'seconds'>): number => (frame.totals[name] - before.totals[name]) / seconds;
  return {
    seconds: (getState().rates.at(-1)?.seconds ?? 0) + seconds,
    statements: of('statements'),
    osWaits: of('osWaits'),
    rowWaits: of('rowWaits'),
  };
}

async function follow(): Promise<void> {
  const own = ++epoch;
  let [counted, sampledAt]: [LiveFrame | null, number] = [null, performance.now()];
  setState({ phase: 'running', recovery: null, verdict: null });
  unload();
  while (own === epoch) {
    const { restMilliseconds, frame: last } = getState();
    const hasBegun = last?.threads.every(({ beat }) => beat);
    const tick = hasBegun ? Math.min(TICK_SECONDS_MAX, (performance.now() - sampledAt) / 1000) : 0;
    sampledAt = performance.now();
    const frame = await watcher.call((api) =>
      api.sample(queryAt(null), restMilliseconds, Math.round(tick * CLOCK_RATE)),
    );
    if (own !== epoch) return;
    const seconds: number = (frame.window.to - (counted?.window.to ?? 0)) / 1000;
    const rate = counted && seconds >= RATE_SECONDS ? rateOf(counted, frame, seconds) : null;
    if (rate || !counted || !hasBegun) counted = frame;
    setState(({ rates }) => ({
      frame,
      rates: rate ? [...rates, rate].filter((each) => each.seconds >= rate.seconds - PLOTTED_SECONDS) : rates,
    }));
    await nap(SAMPLE_MILLISECONDS);
  }
}

export function start(): void {
  const joined = run;
  if (!joined) return;
  threads = joined.roles.map(({ id, role }) => {
    const engine = liveEngine();
    const ended = guarded(() => engine.call((api) => api.runThread(joined, id))).then(() => {});
    return { engine, ended, isConsole: role === 'console' };
  });
  void guarded(follow);
}

async function showLastMoments(phase: 'paused' | 'stopped'): Promise<void> {
  const frame = await watcher.call((api) => api.frame(queryAt(null)));
  player.load({ length: frame.length, position: frame.length, landmarks: frame.landmarks, playing: false });
  setState({ frame, phase });
}

export function pause(): void {
  const own = ++epoch;
  setState({ phase: 'pausing' });
  void guarded(async () => {
    while (own === epoch && !(await watcher.call((api) => api.freeze()))) await nap(10);
    if (own === epoch) await showLastMoments('paused');
  });
}

export function resume(): void {
  void guarded(() => watcher.call((api) => api.thaw()).then(follow));
}

export function stopAndCheck(): void {
  const own = ++epoch;
  setState({ phase: 'stopping' });
  void guarded(async () => {
    await watcher.call((api) => api.requestStop());
    await Promise.all(
      threads.map(({ engine, ended, isConsole }) => (isConsole ? engine.call((api) => api.runSql('')) : ended)),
    );
    if (own !== epoch) return;
    endThreads();
    setState({ verdict: await watcher.call((api) => api.check()) });
    await showLastMoments('stopped');
  });
}

export function crash(): void {
  const crashed = run;
  if (!crashed) return;
  const { space = crashed.space } = getState().frame?.pictures?.tree.index ?? {};
  endWorkers();
  setState({ phase: 'recovering' });
  void guarded(async () => {
    await watcher.call((api) => api.awaitSilence(crashed));
    const { run: recovered, verdict, ...steps } = await watcher.call((api) => api.recover({ ...crashed, space }));
    run = recovered;
    setState({
      verdict,
      frame: await watcher.call((api) => api.frame(queryAt(null))),
      recovery: await watcher.call((api) => api.recoveryFrame(queryAt(null), 1)),
      phase: 'recovered',
    });
    player.load({ ...steps, position: 1, playing: true, speed: RECOVERY_SPEED });
  });
}

/** While the threads run, the next sample does this. */
function refresh(): void {
  const { phase, fetching, index, page } = getState();
  if (fetching || !['ready', 'paused', 'stopped', 'recovered'].includes(phase)) return;
  const { position } = player.use.getState();
  setState({ fetching: true });
  void guarded(async () => {
    const shown =
      phase === 'recovered'
        ? { recovery: await watcher.call((api) => api.recoveryFrame(queryAt(null), position)) }
        : { frame: await watcher.call((api) => api.frame(queryAt(position))) };
    const now = getState();
    setState({ ...(now.phase === phase && shown), fetching: false });
    if (player.use.getState().position !== position || now.index !== index || now.page !== page) refresh();
  });
}

export function choose(change: Partial<Pick<LiveState, 'index' | 'page'>>): void {
  setState(change);
  refresh();
}

export function seekTime(milliseconds: number): void {
  void guarded(async () => player.seek(await watcher.call((api) => api.positionAt(milliseconds))));
}

export async function runSql(script: string): Promise<readonly LoggedStatement[] | null> {
  const engine = getState().phase === 'running' && threads.find(({ isConsole }) => isConsole)?.engine;
  setState({ problem: engine ? null : 'The console is one of the server’s threads, so it works only while they run.' });
  const answers = engine ? await guarded(() => engine.call((api) => api.runSql(script))) : null;
  if (answers) setState({ answers });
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

player.use.subscribe(({ position }, before) => position !== before.position && refresh());
