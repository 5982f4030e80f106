/** Steers a live server and takes frames of it, on a thread of its own. */

import { type Request, readCounters } from '../../../latches/layout';
import { heading, waitInfoText } from '../../../latches/reports';
import { blockersOf, readCells, waitArrayText } from '../../../latches/wait-array';
import { readDatabases } from '../../../server/catalog/catalog';
import type { Server } from '../../../server/session/server';
import { treeCounts } from '../../../storage/btree/tree';
import { rowLockCounts, rowLockWaits } from '../../../storage/lock/row-locks';
import { logState } from '../../../storage/log/log';
import type { Table } from '../../../storage/table';
import { purgeBacklog } from '../../../storage/undo/purge';
import { runParallel } from '../../../threads/parallel';
import { type ClockChange, clockChanges, findZone, UTC } from '../../../time/zone';
import { attachLive, type LiveHandle, liveClock, liveStats, setLiveClock } from '../handle';
import { type LiveRole, rolesOf } from '../roles';
import {
  type Beat,
  chromeTrace,
  firstWithin,
  isReshape,
  type Recent,
  recentOf,
  type Span,
  spansOf,
  stopsOf,
} from './activity';
import { latchStates, nameOfLatch, type RwLatchState, tableLatches } from './latch-names';
import { type Copies, copyAtRest, copyInMotion, tablespaceFile } from './page-copies';
import { Probe } from './probe';
import { drawTable, type TablePictures } from './trees';

const REACH_SECONDS = 86_400;

/** An instant, and how far the zone's clock is ahead of UTC at it. */
interface Moment {
  readonly at: number;
  readonly offset: number;
}

interface SchedulerClock {
  readonly zone: string;
  readonly now: Moment;
  readonly changes: readonly ClockChange[];
  readonly firings: readonly (Moment & { readonly event: string })[];
}

/** The live server's clock, and what has happened on it lately. */
function schedulerClock(handle: LiveHandle): SchedulerClock {
  const [zone, at] = [findZone(handle.setup.zone) ?? UTC, liveClock(handle)];
  return {
    zone: zone.name,
    now: { at, offset: zone.offsetAt(at) },
    changes: clockChanges(zone, at - REACH_SECONDS, at + REACH_SECONDS),
    firings: liveStats(handle).firings.map((firing) => ({ ...firing, offset: zone.offsetAt(firing.at) })),
  };
}

/** The index and the page that are being looked at. */
export interface LiveQuery {
  readonly index: number;
  readonly page: number | null;
}

export type ThreadFrame = LiveRole & {
  readonly beat: Beat | null;
  /** What it waits for, and who is known to have that. */
  readonly wait: {
    readonly name: string;
    readonly blockers: readonly number[];
    readonly milliseconds: number;
  } | null;
  readonly spans: readonly Span[];
};

export interface LiveFrame {
  readonly kind: 'live';
  readonly pictures: TablePictures;
  readonly threads: readonly ThreadFrame[];
  readonly window: { readonly from: number; readonly to: number; readonly cursor: number };
  /** The entry at the frame's position. */
  readonly beat: Beat | null;
  /** The table's splits and merges within the window, the latest last. */
  readonly reshapes: readonly Beat[];
  readonly cells: readonly {
    readonly index: number;
    readonly thread: number;
    readonly request: Request;
    readonly latch: string;
  }[];
  readonly latches: readonly RwLatchState[];
  /** How often a thread has had to sleep for each of the table's latches within the window, by the latch's name. */
  readonly sleeps: ReadonlyMap<string, number>;
  readonly totals: Readonly<
    Record<'statements' | 'osWaits' | 'rowWaits' | 'retries' | 'splits' | 'merges' | 'backlog', number>
  >;
  readonly log: ReturnType<typeof logState>;
  readonly clock: SchedulerClock;
}

const WATCH_THREAD = 30;

export class LiveWatch {
  readonly probe: Probe;
  private readonly server: Server;
  table: Table | undefined;
  private copies: Copies = new Map();
  private frozen: Recent | null = null;

  constructor(
    readonly handle: LiveHandle,
    probeBuffer: ArrayBufferLike,
    private readonly now: () => number,
  ) {
    this.probe = new Probe(probeBuffer);
    this.server = attachLive(handle, WATCH_THREAD);
    this.look();
  }

  private get roles(): LiveRole[] {
    return rolesOf(this.handle.setup);
  }

  /** A thread counts as frozen at a safe point, or blocked behind one that is. */
  freeze(): boolean {
    this.probe.set('isFrozen', 1);
    if (this.roles.some(({ id }) => this.probe.stillness(id) % 2 === 0)) return false;
    this.frozen = this.recent();
    this.copies = copyAtRest(this.server.memory, this.table?.place.space ?? -1, this.copies);
    return true;
  }

  thaw(): void {
    this.frozen = null;
    this.probe.set('isFrozen', 0);
  }

  advanceClock(seconds: number): void {
    setLiveClock(this.handle, liveClock(this.handle) + seconds);
  }

  /** Takes latches, so it may not be called from the request to freeze until the thaw. */
  look(): void {
    const { server } = this;
    this.table = runParallel(server.thread, readDatabases(server)).get('live')?.tables.get('orders')?.table;
    this.copies = copyInMotion(server.thread, this.probe, this.table?.place.space ?? -1, this.copies);
  }

  draw(query: LiveQuery, copies = this.copies): TablePictures {
    return drawTable(copies, this.table, query);
  }

  /** While the threads are frozen, a position is a place in their last moments. */
  frame(query: LiveQuery, wanted = Number.POSITIVE_INFINITY): LiveFrame {
    const { memory } = this.server;
    const recent = this.frozen ?? this.recent();
    const first = firstWithin(recent);
    const length = recent.beats.length - first;
    const position = Math.min(length, Math.floor(wanted));
    const beat = position > 0 ? recent.beats[first + position - 1] : null;
    const cursor = position === length ? recent.to : (beat?.milliseconds ?? recent.from);
    const past = recent.beats.slice(0, first + position);
    const known = tableLatches(this.table, this.copies);
    const cells = readCells(memory);
    // Who is in a thread's way is known only of the present.
    const [latchWaits, rowWaits] = position === length ? [cells, rowLockWaits(memory)] : [[], []];

    const threads = this.roles.map((role): ThreadFrame => {
      const beat = past.findLast(({ thread }) => thread === role.id) ?? null;
      const blockers = [
        ...latchWaits.flatMap((cell) => (cell.thread === role.id ? blockersOf(memory, cell) : [])),
        ...rowWaits.flatMap(({ thread, blocker }) => (thread === role.id ? [blocker] : [])),
      ].filter((id) => id !== WATCH_THREAD);
      const name = beat?.kind === 'row-wait' ? 'a row lock' : nameOfLatch(memory, known, beat?.detail ?? 0);
      return {
        ...role,
        beat,
        spans: spansOf(recent, role.id),
        wait: beat?.kind.endsWith('-wait')
          ? { name, blockers: [...new Set(blockers)], milliseconds: cursor - beat.milliseconds }
          : null,
      };
    });
    const { statements } = liveStats(this.handle);
    const { mutexOsWaits, sharedOsWaits, exclusiveOsWaits } = readCounters(memory);
    const { waits, retries } = rowLockCounts(memory);
    const sleeps = new Map<string, number>();
    for (const { kind, detail } of past.slice(first)) {
      const name = kind === 'latch-wait' && known.get(detail);
      if (name) sleeps.set(name, (sleeps.get(name) ?? 0) + 1);
    }
    return {
      kind: 'live',
      sleeps,
      threads,
      beat,
      reshapes: past.slice(first).filter((each) => isReshape(each) && each.page.space === this.table?.place.space),
      pictures: this.draw(query),
      window: { from: recent.from, to: recent.to, cursor },
      cells: cells.map(({ index, thread, request, latch }) => ({
        index,
        thread,
        request,
        latch: nameOfLatch(memory, known, latch),
      })),
      latches: latchStates(memory, known),
      totals: {
        ...treeCounts(memory),
        retries,
        rowWaits: waits,
        statements: statements.reduce((sum, count) => sum + count, 0),
        osWaits: mutexOsWaits + sharedOsWaits + exclusiveOsWaits,
        backlog: purgeBacklog(memory),
      },
      log: logState(memory),
      clock: schedulerClock(this.handle),
    };
  }

  /** The last moments of the frozen threads, with a position for each entry of their trace. */
  lastMoments(): { length: number; landmarks: number[]; stops: number[] } {
    const recent = this.frozen ?? this.recent();
    const beats = recent.beats.slice(firstWithin(recent));
    const landmarks = beats.flatMap((beat, i) => (isReshape(beat) ? i + 1 : []));
    return { length: beats.length, landmarks, stops: stopsOf(beats, this.table?.place.space ?? -1) };
  }

  /** The position of the last entry up to a time. */
  positionAt(milliseconds: number): number {
    const { beats, from } = this.frozen ?? this.recent();
    return beats.filter((beat) => beat.milliseconds >= from && beat.milliseconds <= milliseconds).length;
  }

  trace(): string {
    return chromeTrace(this.frozen ?? this.recent(), this.roles);
  }

  report(): string {
    const { memory } = this.server;
    const { lsn, checkpointLsn } = logState(memory);
    return [
      ...heading('SEMAPHORES'),
      waitArrayText(memory),
      waitInfoText(memory),
      ...heading('LOG'),
      `Log sequence number ${lsn}`,
      `Last checkpoint at ${checkpointLsn}`,
      '',
    ].join('\n');
  }

  file(): Uint8Array<ArrayBuffer> {
    return tablespaceFile([...this.copies.values()]);
  }

  private recent(): Recent {
    return recentOf(
      this.probe,
      this.roles.map(({ id }) => id),
      this.now(),
    );
  }
}
