/** Plays a scene on a real server: its clock is moved to each due time, and the scheduler does the rest. */
import { type LoadReport, loadEvents } from '../../files/dumps/index';
import { createClient } from '../../server/client';
import { runDue } from '../../server/scheduler/scheduler';
import type { ScheduledEvent } from '../../server/scheduler/status';
import type { Firing } from '../../server/scheduler/worker';
import { restartServer } from '../../server/start-up';
import { quoteString } from '../../sql/quoting';
import { forecast, type Stretch, within } from '../../time/forecast';
import { plan } from '../../time/schedule';
import { type ClockChange, clockChanges, findZone, INSTANT_MAX, UTC } from '../../time/zone';
import { type LoggedStatement, runScript } from '../script-log';
import { createUsualServer } from '../usual-server';
import { fullName } from './findings';
import type { EventsAction, EventsScene } from './scene';
import { type Snapshot, snapshotOf } from './snapshot';

export interface Moment {
  readonly clock: number;
  readonly action: EventsAction | null;
  readonly statements: readonly LoggedStatement[];
  readonly firings: readonly Firing[];
  /** Runs that the clock has just passed without their happening. */
  readonly lost: readonly { readonly event: string; readonly runs: readonly Stretch[] }[];
  readonly change: ClockChange | null;
  readonly snapshot: Snapshot;
}

export interface Played {
  /** The first is the state after setting up. */
  readonly moments: readonly Moment[];
  readonly report: LoadReport | null;
}

const POOL_BYTES = 32 * 2 ** 20;
export const NOTHING = { action: null, statements: [], firings: [], lost: [], change: null } as const;

/** An event's first run from the clock on: its place in the queue, or what it would be if the scheduler were on. */
export function comingRun(
  { schedule, status, next, lastExecuted }: ScheduledEvent,
  { clock, snapshot }: Moment,
): number | null {
  if (snapshot.scheduler === 'ON') return next === null ? null : Math.max(clock, next);
  const planned = status === 'ENABLED' ? plan(schedule, clock, schedule.kind === 'at' ? lastExecuted : clock) : null;
  return typeof planned === 'number' && planned > clock ? planned : null;
}

/** A one-time event is never lost: it runs late. So does the first of a recurring one's, if the scheduler is on. */
function lostUpTo(before: Moment, clock: number): Moment['lost'] {
  return before.snapshot.events.flatMap((event) => {
    const first = comingRun(event, before);
    if (first === null || event.schedule.kind === 'at') return [];
    const runs = within(
      forecast(event.schedule, first, clock).stretches,
      before.snapshot.scheduler === 'ON' ? first + 1 : first,
      clock,
    );
    return runs.length > 0 ? [{ event: fullName(event), runs }] : [];
  });
}

export function playScene(scene: EventsScene): Played {
  let clock = scene.start;
  const { systemZone } = scene;
  const server = createUsualServer({ poolBytes: POOL_BYTES, now: () => clock, systemZone, scheduler: 'ON' });
  const zone = findZone(scene.zone) ?? UTC;
  const client = createClient(server);
  const report = scene.setup.kind === 'import' ? loadEvents(server, scene.setup.text) : null;
  runScript(client, `SET time_zone = ${quoteString(zone.name)}`);
  const statements = report ? [] : runScript(client, scene.setup.text);
  const moments: Moment[] = [{ ...NOTHING, clock, statements, snapshot: snapshotOf(server) }];

  function perform(action: EventsAction, before: Moment): Partial<Moment> {
    if (action.kind === 'sql') return { action, statements: runScript(client, action.text) };
    if (action.kind === 'restart') restartServer(server, action);
    else clock = Math.min(INSTANT_MAX, Math.max(clock, action.to));
    return { action, lost: action.kind === 'jump' ? lostUpTo(before, clock) : [] };
  }

  function advance(before: Moment): Partial<Moment> | null {
    const due = Math.min(
      ...before.snapshot.events.map((event) => comingRun(event, before) ?? Number.POSITIVE_INFINITY),
      ...(before.snapshot.scheduler === 'ON'
        ? before.snapshot.queue.slice(0, 1).map(({ at }) => Math.max(clock, at))
        : []),
    );
    if (due === Number.POSITIVE_INFINITY) return null;
    const [change = null] = clockChanges(zone, clock, due);
    clock = change?.instant ?? due;
    return { change, lost: lostUpTo(before, clock), firings: runDue(server) };
  }

  const actions = [...scene.actions];
  while (actions.length > 0 || moments.length <= scene.length) {
    const before = moments[moments.length - 1];
    const stepped = actions[0] && actions[0].position < moments.length ? null : advance(before);
    const next = stepped ? undefined : actions.shift();
    const happened = stepped ?? (next && perform(next.action, before));
    if (!happened) break;
    moments.push({ ...NOTHING, ...happened, clock, snapshot: snapshotOf(server) });
  }
  return { moments, report };
}
