/**
 * A scene of the Events lab is plain data, and plays the same on any day. It is played on a real server whose simulated
 * clock is moved to each due time. The scheduler does the rest, and a snapshot is kept of each moment.
 */

import { type LoadReport, loadEvents } from '../../files/dumps/load-events';
import { listTables } from '../../server/catalog/catalog';
import { createClient } from '../../server/client';
import { readQueue } from '../../server/events/queue';
import { type SchedulerState, schedulerState } from '../../server/events/state';
import { runDue } from '../../server/scheduler/scheduler';
import { listEvents, type ScheduledEvent, statusDump } from '../../server/scheduler/status';
import type { Firing } from '../../server/scheduler/worker';
import { errorLog, type Server } from '../../server/session/server';
import { restartServer } from '../../server/start-up';
import { quoteString } from '../../sql/quoting';
import { printField } from '../../storage/record/shape';
import { openCursor, readAll } from '../../storage/row/cursor';
import { createTransaction } from '../../storage/trx/transaction';
import { runAlone } from '../../threads/thread';
import { forecast, type Stretch, within } from '../../time/forecast';
import { plan } from '../../time/schedule';
import { type ClockChange, clockChanges, findZone, INSTANT_MAX, UTC } from '../../time/zone';
import { type LoggedStatement, runScript, shorten } from '../script-log';
import { createUsualServer } from '../usual-server';
import { fullName } from './findings';

export type EventsAction =
  | { readonly kind: 'sql'; readonly text: string }
  | { readonly kind: 'restart'; readonly scheduler: 'ON' | 'OFF' | 'DISABLED'; readonly damaged: boolean }
  | { readonly kind: 'jump'; readonly to: number };

export interface EventsScene {
  /** The zone of the wall-clock axis and of the console's connection, and the host's, which is what SYSTEM means. */
  readonly zone: string;
  readonly systemZone: string;
  readonly start: number;
  /** A script, or a user's dump or SHOW output, loaded at the start. */
  readonly setup: { readonly kind: 'sql' | 'import'; readonly text: string };
  /** Each comes after as many steps as its position says. Between them the clock goes from one due time to the next. */
  readonly actions: readonly { readonly position: number; readonly action: EventsAction }[];
  /** How many steps to play. */
  readonly length: number;
}

interface TableTail {
  readonly name: string;
  readonly columns: readonly string[];
  /** The last rows in key order. */
  readonly rows: readonly (readonly string[])[];
}

export interface Snapshot {
  readonly events: readonly ScheduledEvent[];
  readonly queue: readonly { readonly event: string; readonly at: number }[];
  readonly scheduler: SchedulerState;
  readonly tables: readonly TableTail[];
  readonly statusDump: string;
  readonly errorLog: string;
}

const TABLES_SHOWN = 3;
const ROWS_SHOWN = 5;
const CELL_CHARACTERS_MAX = 40;
const LOG_LINES_SHOWN = 6;

function tailsOf(server: Server): TableTail[] {
  const { thread } = server;
  return runAlone(thread, listTables(server))
    .slice(0, TABLES_SHOWN)
    .map((found) => {
      const { table } = found;
      const { columns } = table.design;
      const cursor = openCursor(createTransaction(thread), table, { ranges: [{ backward: true }] });
      const rows = runAlone(thread, readAll(cursor, ROWS_SHOWN))
        .reverse()
        .map(({ row }) => columns.map((column, i) => shorten(printField(column, row[i]), CELL_CHARACTERS_MAX)));
      return { name: fullName(found), columns: columns.map(({ name }) => name), rows };
    });
}

/** What the server looks like at one moment, as far as events go. */
function snapshotOf(server: Server): Snapshot {
  return {
    events: runAlone(server.thread, listEvents(server)),
    queue: readQueue(server).map((entry) => ({ event: fullName(entry), at: entry.at })),
    scheduler: schedulerState(server),
    tables: tailsOf(server),
    statusDump: statusDump(server),
    errorLog: errorLog(server).slice(-LOG_LINES_SHOWN).join('\n'),
  };
}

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
