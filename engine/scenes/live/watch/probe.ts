/**
 * The lab's window on real threads, in a buffer of its own. Each thread writes what it does to its own ring and never
 * waits for a reader. The same hooks are the safe points at which a thread is slowed down or frozen.
 */
import { CELL_WORDS, cellAddress } from '../../../latches/layout';
import type { PageId } from '../../../storage/trace-events';
import { THREADS_MAX } from '../../../threads/memory';
import { SLOT, type Thread } from '../../../threads/thread';
import type { TraceEvent } from '../../../threads/trace';

import type { LiveRole, RoleHooks } from '../roles';

export const VERBS = [
  'SQL',
  'INSERT',
  'UPDATE',
  'DELETE',
  'SELECT',
  'GRANT',
  'REVOKE',
  'ALTER',
  'CREATE',
  'DROP',
] as const;
const KINDS = [
  'statement',
  'taken',
  'released',
  'latch-wait',
  'row-wait',
  'lock-wait',
  'idle',
  'woke',
  'split',
  'merge',
] as const;
export const HOLDS = ['page S', 'page X', 'tree S', 'tree X', 'space S', 'space X'] as const;

export interface Entry {
  readonly thread: number;
  readonly milliseconds: number;
  readonly kind: (typeof KINDS)[number];
  /** An index into VERBS or HOLDS, or the address of the latch that is waited for. */
  readonly detail: number;
  readonly page: PageId;
  /** The second page of a split or a merge, or the cell in which a thread sleeps for a latch. */
  readonly other: number;
}

const WAITS: Readonly<Record<string, Entry['kind']>> = {
  sleep: 'latch-wait',
  'wait-for-row-lock': 'row-wait',
  'wait-for-table-lock': 'lock-wait',
  'servers-wait-to-read': 'lock-wait',
  'servers-wait-to-write': 'lock-wait',
  idle: 'idle',
};

const CONTROL = { isFrozen: 0, restMilliseconds: 1, words: 16 } as const;
/** `stillness` is odd while the thread stands still, and counts up, so that a reader can tell if it has moved. */
const RING = { written: 0, stillness: 1, entries: 16 } as const;
const ENTRY = { time: 0, kind: 2, detail: 3, space: 4, number: 5, other: 6, words: 8 } as const;
const RING_ENTRIES = 2048;
const RING_WORDS = RING.entries + RING_ENTRIES * ENTRY.words;
const SILENCE_MILLISECONDS = 250;
const ADMIN_RESTS = 75;
const NO_PAGE: PageId = { space: 0, number: 0 };

/** Without shared memory a server can still be set up and looked at. */
export function createProbeBuffer(): ArrayBufferLike {
  const Buffer = typeof SharedArrayBuffer === 'undefined' ? ArrayBuffer : SharedArrayBuffer;
  return new Buffer(4 * (CONTROL.words + THREADS_MAX * RING_WORDS));
}

const cellOf = ({ words, slot, memory }: Thread): number =>
  (words[slot + SLOT.cell] - cellAddress(memory, 0)) / CELL_WORDS;

const ringOf = (thread: number): number => CONTROL.words + thread * RING_WORDS;
const entryOf = (thread: number, position: number): number =>
  ringOf(thread) + RING.entries + (position % RING_ENTRIES) * ENTRY.words;

export interface ProbeHooks extends Required<RoleHooks> {
  /** For a thread that has nothing to do outside the engine. */
  idle(): void;
}

export class Probe {
  private readonly words: Int32Array;
  private readonly times: Float64Array;

  constructor(buffer: ArrayBufferLike) {
    this.words = new Int32Array(buffer);
    this.times = new Float64Array(buffer);
  }

  set(field: 'isFrozen' | 'restMilliseconds', value: number): void {
    // A change cuts every rest short.
    if (Atomics.exchange(this.words, CONTROL[field], value) !== value) Atomics.notify(this.words, CONTROL.isFrozen);
  }

  stillness(thread: number): number {
    return Atomics.load(this.words, ringOf(thread) + RING.stillness);
  }

  /** Freezes whatever still runs, and returns once no ring has grown for a while. */
  awaitSilence(threads: readonly number[]): void {
    this.set('isFrozen', 1);
    const written = (): string => threads.map((id) => Atomics.load(this.words, ringOf(id) + RING.written)).join();
    for (let seen = ''; seen !== written(); ) {
      seen = written();
      Atomics.wait(this.words, CONTROL.isFrozen, 1, SILENCE_MILLISECONDS);
    }
  }

  /** A thread's latest entries, and whether there were earlier ones. */
  read(thread: number, count: number): { entries: Entry[]; isCut: boolean } {
    const { words, times } = this;
    const written = (): number => Atomics.load(words, ringOf(thread) + RING.written);
    const end = written();
    const start = Math.max(0, end - Math.min(count, RING_ENTRIES - 1));
    const entries = Array.from({ length: end - start }, (_, i): Entry => {
      const at = entryOf(thread, start + i);
      const page = { space: words[at + ENTRY.space], number: words[at + ENTRY.number] };
      return {
        thread,
        page,
        milliseconds: times[(at + ENTRY.time) / 2],
        kind: KINDS[words[at + ENTRY.kind]],
        detail: words[at + ENTRY.detail],
        other: words[at + ENTRY.other],
      };
    });
    // The writer may have come round again meanwhile.
    return { entries: entries.slice(Math.max(0, written() - RING_ENTRIES + 1 - start)), isCut: start > 0 };
  }

  /**
   * So that an eye can follow, a connection lingers under each page latch that it takes. The admin is slowed down between
   * its statements instead, or its DDL would keep the slow connections waiting all the time.
   */
  hooksFor({ id, role }: Pick<LiveRole, 'id' | 'role'>, now: () => number): ProbeHooks {
    const { words, times } = this;
    const ring = ringOf(id);
    let waiting: Entry['kind'] | null = null;
    let own: Thread | null = null;

    const write = (kind: Entry['kind'], detail = 0, { space, number } = NO_PAGE, other = 0): void => {
      const at = entryOf(id, words[ring + RING.written]);
      times[(at + ENTRY.time) / 2] = now();
      words[at + ENTRY.kind] = KINDS.indexOf(kind);
      words[at + ENTRY.detail] = detail;
      words[at + ENTRY.space] = space;
      words[at + ENTRY.number] = number;
      words[at + ENTRY.other] = other;
      Atomics.add(words, ring + RING.written, 1);
    };
    const setStill = (isStill: boolean): void => {
      if ((words[ring + RING.stillness] % 2 === 1) !== isStill) Atomics.add(words, ring + RING.stillness, 1);
    };
    const safePoint = (restMilliseconds = 0): void => {
      if (restMilliseconds > 0 || Atomics.load(words, CONTROL.isFrozen)) {
        setStill(true);
        Atomics.wait(words, CONTROL.isFrozen, 0, restMilliseconds);
        while (Atomics.load(words, CONTROL.isFrozen)) Atomics.wait(words, CONTROL.isFrozen, 1);
      }
      setStill(false);
      if (waiting) write('woke');
      waiting = null;
    };
    const beginWait = (kind: Entry['kind'], target: number): void => {
      write(kind, target, NO_PAGE, own && kind === 'latch-wait' ? cellOf(own) : 0);
      waiting = kind;
      setStill(true);
    };
    const trace = (event: TraceEvent): void => {
      if (event.kind === 'latch-taken') {
        if (waiting) safePoint();
        write('taken', HOLDS.indexOf(`${event.latch} ${event.mode}`), event.page);
        safePoint(role === 'connection' && event.latch === 'page' ? words[CONTROL.restMilliseconds] : 0);
      } else if (event.kind === 'latch-released') write('released', HOLDS.indexOf(`${event.latch} S`), event.page);
      else if (event.kind === 'records-moved' || event.kind === 'merge-chosen')
        write(event.kind === 'merge-chosen' ? 'merge' : 'split', 0, event.page, event.other);
    };
    return {
      instrument(thread) {
        own = thread;
        thread.trace = trace;
      },
      beforeStep({ kind, target }) {
        // A thread that only looks round between two naps has not woken.
        if (kind.name === 'idle' && waiting === 'idle') return;
        safePoint();
        if (kind.name in WAITS) beginWait(WAITS[kind.name], target);
        else if (kind.ready) setStill(true);
      },
      beforeStatement(sql) {
        if (role === 'admin' && !waiting) beginWait('idle', 0);
        safePoint(role === 'admin' ? ADMIN_RESTS * words[CONTROL.restMilliseconds] : 0);
        write(
          'statement',
          Math.max(
            0,
            VERBS.findIndex((verb) => sql.startsWith(verb)),
          ),
        );
      },
      idle: () => beginWait('idle', 0),
    };
  }
}
