/**
 * One lock at one moment, in the terms of its picture. Threads start in the lobby, go along a walkway to the door, and
 * either go inside or turn away into the bay to sleep. They leave by the far wall. The small mutex that protects the
 * lock's own fields is a key.
 */
import { counted } from '../../../components/wording';
import { nameOfThread } from '../../kit/rooms/threads';
import type { LatchView, ThreadView } from '../worker';

export type Zone = 'lobby' | 'door' | 'bay' | 'inside' | 'exit';

/** A thread's visit to a lock. A thread that asks for a lock that it already holds is there twice. */
export interface Figure {
  readonly thread: number;
  /** How many holds on this lock the thread had before this one. */
  readonly depth: number;
  readonly mode: 'S' | 'X';
  readonly zone: Zone;
  readonly seat: number;
  readonly isAsleep: boolean;
  readonly wait: ThreadView['wait'];
  /** A word for one that is not waiting, such as "done". */
  readonly remark?: string;
}

export interface Floor {
  readonly name: string;
  readonly kind: LatchView['kind'];
  readonly figures: readonly Figure[];
  /** Whether a new reader would be turned away. */
  readonly isShut: boolean;
  /** The writer that has claimed wait-ex. */
  readonly claimant: number | null;
  readonly keyHolder: number | null;
  /** The prlock's count of waiting writers, or the rw-latch's waiters flag. */
  readonly waiters: number;
  readonly isDestroyed: boolean;
}

export const keyOfFigure = ({ thread, depth }: Figure): string => `${thread} ${depth}`;

export function floorOf(latch: LatchView, figures: readonly Figure[], prefersWriters = false): Floor {
  const { name, kind, isDestroyed } = latch;
  const fields = new Map(latch.fields);
  function threadIn(field: string): number | null {
    const found = /T(\d+)/.exec(fields.get(field) ?? '');
    return found && Number(found[1]);
  }
  const common = { name, kind, figures, isDestroyed };
  if (kind === 'prlock') {
    const waiters = Number(fields.get('writers_waiting_readers'));
    const isShut = fields.get('active_writer') === '1' || (prefersWriters && waiters > 0);
    return { ...common, isShut, waiters, claimant: null, keyHolder: threadIn('lock') };
  }
  return {
    ...common,
    isShut: threadIn('writer') !== null,
    waiters: Number(fields.get('waiters')),
    claimant: fields.get('writer')?.startsWith('wait-ex') ? threadIn('writer') : null,
    keyHolder: threadIn('guard'),
  };
}

/** "nobody", "2 readers" or "1 writer, 1 reader". */
export function occupancy(inside: readonly Figure[]): string {
  const kinds = (['X', 'S'] as const).flatMap((mode) => {
    const { size } = new Set(inside.filter((figure) => figure.mode === mode).map(({ thread }) => thread));
    return size > 0 ? [counted(size, mode === 'X' ? 'writer' : 'reader')] : [];
  });
  return kinds.join(', ') || 'nobody';
}

/** What stands beneath a token, in two short lines. */
export function noteOf({ wait, remark, thread }: Figure): readonly string[] {
  if (!wait) return remark ? [remark] : [];
  const { blockers, where } = wait;
  if (blockers.length === 0) return ['waits for', where === 'mutex' || where === 'guard' ? 'the key' : 'a signal'];
  if (blockers.length > 2) return ['waits for', `${blockers.length} threads`];
  const who = blockers.map((id) => (id === thread ? 'itself' : nameOfThread(id))).join(', ');
  return ['waits for', where === 'mutex' || where === 'guard' ? `${who}’s key` : who];
}
