/** What each thread was doing when, read off its entries in the probe. */
import type { PageId } from '../../../storage/trace-events';
import { type Entry, HOLDS, type Probe, VERBS } from './probe';

export type Activity = 'running' | 'S' | 'X' | 'reshaping' | 'latch-wait' | 'row-wait' | 'lock-wait' | 'idle';

interface HeldPage {
  readonly hold: (typeof HOLDS)[number];
  readonly page: PageId;
}

/** A thread's state from one of its entries until the next. */
export interface Beat extends Entry {
  readonly activity: Activity;
  /** The kind of latch that is taken or released. */
  readonly latch: string | null;
  readonly verb: (typeof VERBS)[number] | null;
  readonly holds: readonly HeldPage[];
}

export interface Span {
  readonly activity: Activity;
  readonly from: number;
  readonly to: number;
}

export interface Recent {
  /** Of all threads, in order of time. Those before `from` only give the state in which it begins. */
  readonly beats: readonly Beat[];
  readonly from: number;
  readonly to: number;
}

const ENTRIES_MAX = 1500;
const MILLISECONDS_MAX = 2000;

function activityOf({ kind }: Entry, holds: readonly HeldPage[]): Activity {
  if (kind === 'latch-wait' || kind === 'row-wait' || kind === 'lock-wait' || kind === 'idle') return kind;
  const has = (wanted: HeldPage['hold']): boolean => holds.some(({ hold }) => hold === wanted);
  return has('tree X') ? 'reshaping' : has('page X') ? 'X' : holds.length > 0 ? 'S' : 'running';
}

function beatsOf(entries: readonly Entry[]): Beat[] {
  let [holds, verb]: [readonly HeldPage[], Beat['verb']] = [[], null];
  return entries.map((entry) => {
    const { kind, detail, page } = entry;
    const isReleased = (held: HeldPage): boolean =>
      held.page.space === page.space && held.page.number === page.number && held.hold[0] === HOLDS[detail][0];
    if (kind === 'statement' || kind === 'idle') verb = kind === 'idle' ? null : VERBS[detail];
    else if (kind === 'taken') holds = [...holds, { hold: HOLDS[detail], page }];
    else if (kind === 'released') holds = holds.filter((held) => !isReleased(held));
    const latch = kind === 'taken' || kind === 'released' ? HOLDS[detail].split(' ')[0] : null;
    return { ...entry, verb, holds, latch, activity: activityOf(entry, holds) };
  });
}

/** The longest stretch up to `to` that every ring still covers, within the limits above. */
export function recentOf(probe: Probe, threads: readonly number[], to: number): Recent {
  const rings = threads.map((id) => probe.read(id, ENTRIES_MAX));
  const beats = rings.flatMap(({ entries }) => beatsOf(entries)).filter(({ milliseconds }) => milliseconds <= to);
  beats.sort((a, b) => a.milliseconds - b.milliseconds);
  const cuts = rings.map(({ entries, isCut }) => (isCut ? (entries[0]?.milliseconds ?? to) : 0));
  const from = Math.max(to - MILLISECONDS_MAX, beats.at(-ENTRIES_MAX)?.milliseconds ?? 0, ...cuts);
  return { beats, to, from: Math.min(from, to - 1) };
}

export const firstWithin = ({ beats, from }: Recent): number =>
  beats.findLastIndex(({ milliseconds }) => milliseconds < from) + 1;

export const isReshape = ({ kind }: Entry): boolean => kind === 'split' || kind === 'merge';

/** The positions at which something is to be seen: a split or a merge, a wait's start or end, or a latch of the table. */
export function stopsOf(beats: readonly Beat[], space: number): number[] {
  const waiting = new Set<number>();
  return beats.flatMap(({ thread, kind, page }, i) => {
    const hasWoken = waiting.delete(thread);
    if (kind.endsWith('-wait')) waiting.add(thread);
    return hasWoken || waiting.has(thread) || page.space === space ? i + 1 : [];
  });
}

export function spansOf({ beats, from, to }: Recent, thread: number): Span[] {
  const changes = beats
    .filter((beat) => beat.thread === thread)
    .filter((beat, i, own) => beat.activity !== own[i - 1]?.activity);
  return changes
    .map(({ activity, milliseconds }, i) => ({
      activity,
      from: Math.max(from, milliseconds),
      to: changes[i + 1]?.milliseconds ?? to,
    }))
    .filter((span) => span.to > span.from);
}

/** The Trace Event format, which Perfetto opens. Its times are microseconds. */
export function chromeTrace(
  recent: Recent,
  threads: readonly { readonly id: number; readonly name: string }[],
): string {
  const at = (milliseconds: number): number => Math.round((milliseconds - recent.from) * 1000);
  const names = threads.map(({ id, name }) => ({ ph: 'M', name: 'thread_name', pid: 1, tid: id, args: { name } }));
  const slices = threads.flatMap(({ id }) =>
    recent.beats
      .filter(({ thread }) => thread === id)
      .flatMap((beat, i, own) => {
        const [start, end] = [Math.max(0, at(beat.milliseconds)), at(own[i + 1]?.milliseconds ?? recent.to)];
        const holds = beat.holds.map(({ hold, page }) => `${hold} ${page.space}:${page.number}`);
        const name = beat.activity.length === 1 ? `${beat.activity} latch` : beat.activity;
        return end > start && name !== 'idle'
          ? [{ ph: 'X', name, pid: 1, tid: id, ts: start, dur: end - start, args: { statement: beat.verb, holds } }]
          : [];
      }),
  );
  return JSON.stringify({ displayTimeUnit: 'ms', traceEvents: [...names, ...slices] });
}
