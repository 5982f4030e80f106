/** The lab, its workers, and the making and ending of a server. Every worker is started from the page. */

import { messageOf } from '../../components/wording';
import type { Facts } from '../../player/lab-adapter';
import { EngineWorker, Stopped } from '../../workers/engine-worker';
import { createLab } from '../kit/create-lab';
import type { Lab, Staging } from '../kit/lab-types';
import {
  FIRST_VIEW,
  FRESH_RUN,
  type LivePreset,
  type LiveView,
  PRESETS,
  pagesIn,
  type Settings,
  settingsOf,
} from './state';
import { narrate } from './words';
import type { LiveFrame, LiveRun, LiveSession, LiveTimeline } from './worker';

/** Of the leaves in key order, the third whose latches made threads sleep most often. */
function busiestThird({ pictures, sleeps }: LiveFrame, index: number): string {
  const leaves = pagesIn(pictures.trees.slice(index, index + 1)).filter(({ level }) => level === 0);
  const thirds = [0, 0, 0];
  for (const [i, { number }] of leaves.entries())
    thirds[Math.floor((3 * (i + 0.5)) / leaves.length)] += sleeps.get(`page ${number}`) ?? 0;
  return Math.max(...thirds) === 0 ? 'none' : ['left', 'middle', 'right'][thirds.indexOf(Math.max(...thirds))];
}

/** What lessons may ask of the live server. */
function factsOf(
  { phase, settings, index }: LiveView,
  timeline: LiveTimeline | null,
  seen: LiveFrame | null,
  position: number,
): Facts {
  const frame = timeline && (seen ?? timeline.present);
  // A verdict comes at the end of its recovery.
  const verdict = timeline && position === timeline.length ? timeline.verdict : null;
  return {
    ...(frame && { 'leaves most slept for': busiestThird(frame, index) }),
    phase,
    workload: settings.workload,
    connections: settings.connections,
    statements: frame?.totals.statements ?? 0,
    splits: frame?.totals.splits ?? 0,
    'OS waits': frame?.totals.osWaits ?? 0,
    ...(verdict && {
      'failed checks': verdict.violations.length,
      'rows as the clients were told': verdict.violations.length === 0 && !verdict.ledgerSkipped,
    }),
  };
}

const ZONE = 'America/New_York';
const LAST_START = Date.UTC(2036, 0) / 1000;

const worker = (): Worker =>
  new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Latchwork live' });

function stagingOf(settings: Settings): Staging<LiveSession, LiveView> {
  const { workload, connections, checksOrder, checkpointsFirst = false } = settings;
  const start = Math.min(LAST_START, Math.floor(Date.now() / 1000));
  return {
    scene: { at: 'start', checkpointsFirst, setup: { workload, connections, checksOrder, seed: 1, zone: ZONE, start } },
    view: { ...FRESH_RUN, settings, phase: 'ready' },
  };
}

export const lab: Lab<LiveSession, LiveView, LivePreset> = createLab({
  kinds: ['live'],
  presets: PRESETS,
  view: FIRST_VIEW,
  worker,
  courseOf: ({ length, landmarks, stops }) => ({ length, landmarks, stops }),
  query: ({ index, page }) => ({ index, page }),
  narrate,
  fromPreset: (preset) => stagingOf(settingsOf(preset)),
  fromStored: ({ setup }) => stagingOf(setup),
  toStored: ({ preset, view: { settings } }) => ({
    title: 'Live server',
    leftOut: 'Real threads never repeat, so this holds the settings and not the run.',
    scene: { kind: 'live', preset: preset?.id, setup: settings, actions: [], position: 0, view: {} },
  }),
  async facts(position) {
    const { view, timeline } = lab.use.getState();
    const past = view.phase === 'paused' || view.phase === 'stopped' ? await lab.frameAt(position) : null;
    return factsOf(view, timeline, past?.kind === 'live' ? past : view.sample, position);
  },
  onStop: () => reset(),
});

interface ServerThread {
  readonly engine: EngineWorker<LiveSession>;
  readonly isConsole: boolean;
  readonly ended: Promise<unknown>;
}

let threads: readonly ServerThread[] = [];
let turn = 0;

/** Makes work that was begun earlier give up, and gives a way to ask whether later work has done the same to this. */
export function takeTurn(): () => boolean {
  const own = ++turn;
  return () => own === turn;
}

export const runningThreads = (): readonly ServerThread[] => threads;

export function startThreads(run: LiveRun): void {
  threads = run.roles.map(({ id, role }) => {
    const engine = new EngineWorker<LiveSession>(worker);
    return {
      engine,
      isConsole: role === 'console',
      ended: guarded(() => engine.call((api) => api.runThread(run, id))),
    };
  });
}

export function endThreads(): void {
  for (const { engine } of threads) engine.stop();
  threads = [];
}

/** The watcher goes too, because a killed thread keeps its latches and the watcher might wait for one. */
export function endWorkers(phase: 'preparing' | 'recovering' | 'failed'): void {
  takeTurn();
  endThreads();
  lab.engine.stop();
  // Without a timeline no frame is asked for, which would start a watcher that has no server.
  lab.use.setState(({ view }) => ({ timeline: null, view: { ...view, phase } }));
  lab.player.load({ length: 0, landmarks: [] }, 0);
}

/** A run cannot be played again in a fresh worker as other labs' scenes can, so any failure ends it. */
export async function guarded<Result>(work: () => Promise<Result>): Promise<Result | null> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof Stopped) return null;
    endWorkers('failed');
    lab.complain(`A worker has failed, so the run is over: ${messageOf(error)}`);
    return null;
  }
}

/** Queues a command that is dropped if another has been given before its turn comes. */
export async function steer(work: (isCurrent: () => boolean) => Promise<unknown>): Promise<void> {
  const isCurrent = takeTurn();
  await lab.command(() => guarded(async () => isCurrent() && work(isCurrent)));
}

/** Sets a new server up. */
export function reset(change: Partial<Settings> = {}): Promise<void> {
  const settings = { ...lab.use.getState().view.settings, ...change };
  const preset = PRESETS.find(({ id }) => id === settings.workload);
  endWorkers('preparing');
  lab.setView({ settings });
  return steer(() => lab.show(stagingOf(settings), preset));
}
