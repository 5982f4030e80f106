/**
 * Where the playhead rests. A whole position is one of the scheduler's moments. A change of the clocks and a silent hour
 * are not, so they get fractional positions on the way to the moment that follows them.
 */
import { within } from '../../time/forecast';
import { DAY_SECONDS } from '../../time/wall-time';
import { fullName } from './findings';
import type { Moment } from './playing';
import type { Remark } from './remarks';
import { lastRunBefore } from './surprises';

export interface Stop {
  readonly position: number;
  /** `eve` is the instant of a change, with the wall clock not yet set, and `change` is that instant once it is. */
  readonly kind: 'moment' | 'eve' | 'change' | 'silence';
  readonly clock: number;
  /** The last instant whose runs have been made or missed. */
  readonly horizon: number;
  /** Of the way here from the stop before. */
  readonly remarks: readonly Remark[];
}

const [EVE_SHARE, HALFWAY] = [0.25, 0.5];
/** Remarks no further apart than this are one story. */
const STORY_SECONDS = 2 * DAY_SECONDS;

function silentBetween(remarks: readonly Remark[], from: number, to: number): Remark[] {
  return remarks.flatMap((remark) => {
    const runs = remark.kind === 'silent' ? within(remark.runs, from, to) : [];
    return runs.length > 0 ? [{ ...remark, runs }] : [];
  });
}

function stopsInto({ clock, change, firings, lost }: Moment, all: readonly Remark[], position: number): Stop[] {
  const onTheWay = silentBetween(all, 0, clock - 1);
  const remarks = [...silentBetween(all, clock, clock), ...all.filter(({ kind }) => kind !== 'silent')];
  const own: Stop = { position, kind: 'moment', clock, horizon: clock, remarks };
  if (change) {
    const horizon = clock - 1;
    const eve: Stop = { position: position - 1 + EVE_SHARE, kind: 'eve', clock, horizon, remarks: onTheWay };
    if (firings.length + lost.length + remarks.length === 0) return [eve, { ...own, kind: 'change' }];
    return [eve, { position: position - HALFWAY, kind: 'change', clock, horizon, remarks: [] }, own];
  }
  if (onTheWay.length === 0) return [own];
  const last = Math.max(...onTheWay.map((each) => (each.kind === 'silent' && lastRunBefore(each.runs, clock)) || 0));
  return [{ position: position - HALFWAY, kind: 'silence', clock: last, horizon: last, remarks: onTheWay }, own];
}

export const stopsOf = (moments: readonly Moment[], remarks: readonly (readonly Remark[])[]): Stop[] =>
  moments.flatMap((moment, position) => stopsInto(moment, remarks[position], position));

/** Playing rests once a story is told: at the next run of an event that was last remarked on, which shows how it goes on. */
export function pausesOf(moments: readonly Moment[], remarks: readonly (readonly Remark[])[]): number[] {
  // A month's extra run comes again and again, and is news only once.
  const firstExtra = remarks.findIndex((list) => list.some(({ kind }) => kind === 'extra'));
  const told = remarks.flatMap((list, position) =>
    list.some(({ kind }) => kind !== 'extra') || position === firstExtra ? [position] : [],
  );
  const ends = told.filter(
    (at, i) => i === told.length - 1 || moments[told[i + 1]].clock - moments[at].clock > STORY_SECONDS,
  );
  return ends.map((end) => {
    const events = new Set(remarks[end].map(({ event }) => event));
    const next = moments.findIndex(({ firings }, at) => at > end && firings.some((each) => events.has(fullName(each))));
    return next < 0 ? end : next;
  });
}
