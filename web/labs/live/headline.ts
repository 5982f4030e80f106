/** Chooses what the sentence tells of while the threads run. Far more happens than can be read, so most goes untold. */
import { greatest } from 'd3-array';
import type { LiveFrame, ThreadFrame } from './worker';

/** A wait is long if it outlasts this many lingerings under a latch, and this many milliseconds. */
const LONG_WAIT = { rests: 3, milliseconds: 100 } as const;

export type News =
  | { readonly kind: 'split' | 'merge'; readonly thread: ThreadFrame; readonly page: number; readonly other: number }
  | {
      readonly kind: 'wait';
      readonly thread: ThreadFrame;
      readonly blockers: readonly ThreadFrame[];
      /** How many other threads were waiting for the same latch. */
      readonly others: number;
    };

export interface Headline {
  /** Null once it has been up for twice as long as it takes to read. */
  readonly news: News | null;
  /** The latest split or merge since, which a frame would have forgotten by the time that this has been read. */
  readonly next: News | null;
  /** These are times on the frames' clock. */
  readonly toldAt: number;
  readonly readAt: number;
}

function reshapeSince({ reshapes, threads }: LiveFrame, since: number): News | null {
  const beat = reshapes.findLast(({ milliseconds }) => milliseconds > since);
  const thread = threads.find(({ id }) => id === beat?.thread);
  if (!beat || !thread) return null;
  return { kind: beat.kind === 'split' ? 'split' : 'merge', thread, page: beat.page.number, other: beat.other };
}

function longWaitSince({ threads, window }: LiveFrame, since: number, restMilliseconds: number): News | null {
  const least = Math.max(LONG_WAIT.milliseconds, LONG_WAIT.rests * restMilliseconds);
  const long = threads.filter(
    ({ wait }) => wait && wait.milliseconds >= least && window.to - wait.milliseconds > since,
  );
  const thread = greatest(long, ({ wait }) => wait?.milliseconds ?? 0);
  // Whoever has a whole tree is about to make better news.
  if (!thread || threads.some(({ beat }) => beat?.holds.some(({ hold }) => hold === 'tree X'))) return null;
  const rivals = threads.filter(({ beat }) => beat?.kind === 'latch-wait' && beat.detail === thread.beat?.detail);
  return {
    kind: 'wait',
    thread,
    blockers: threads.filter(({ id }) => thread.wait?.blockers.includes(id)),
    others: Math.max(0, rivals.length - 1),
  };
}

/** A headline stays until it has been read. Then a split or a merge goes before a long wait. */
export function nextHeadline(
  current: Headline | null,
  frame: LiveFrame,
  restMilliseconds: number,
  readingMilliseconds: (news: News) => number,
): Headline | null {
  const [now, since] = [frame.window.to, current?.toldAt ?? 0];
  const next = reshapeSince(frame, since) ?? current?.next ?? null;
  if (current && now < current.readAt) return { ...current, next };
  const news = next ?? longWaitSince(frame, since, restMilliseconds);
  if (news) return { news, next: null, toldAt: now, readAt: now + readingMilliseconds(news) };
  return current?.news && now - current.readAt > current.readAt - current.toldAt ? { ...current, news: null } : current;
}
