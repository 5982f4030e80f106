/** Each event's runs in a window of time: those that the scheduler has made, and those that the rule foresees. */
import type { ScheduledEvent } from '../../server/events/index';
import { countRuns, forecast, type Stretch, within } from '../../time/forecast';
import { plan, type Schedule } from '../../time/schedule';
import { DAY_SECONDS } from '../../time/wall-time';
import { fullName } from './findings';
import { comingRun, type Moment } from './playing';
import { displacements, extraRuns, silences } from './surprises';

export interface Window {
  readonly from: number;
  readonly to: number;
}

export interface Runs {
  readonly event: ScheduledEvent;
  readonly exists: boolean;
  readonly past: readonly Stretch[];
  readonly coming: readonly Stretch[];
  readonly lost: readonly Stretch[];
}

/** A single run if both ends are equal, or else a band of runs too close to draw apart. */
export type Mark = readonly [from: number, to: number];

export interface LaneView {
  readonly event: string;
  readonly count: number;
  readonly past: readonly Mark[];
  readonly coming: readonly Mark[];
  /** Runs that one would expect, and that never happen. */
  readonly missed: readonly Mark[];
  /** Runs at a time that is none of the schedule's own slots. */
  readonly odd: readonly { readonly instant: number; readonly why: 'extra' | 'moved'; readonly slots: number }[];
  readonly underUtcRule: readonly Mark[];
}

/** Surprises are found by looking at the runs around them, so those just outside the window are wanted too. */
const MARGIN_SECONDS = 2 * DAY_SECONDS;

const single = (first: number): Stretch => ({ first, every: 0, count: 1 });

/** `moments` end at the playhead. An event that has been dropped keeps its lane if it ever ran. */
export function runsOf(moments: readonly Moment[], until: number): Runs[] {
  const now = moments[moments.length - 1];
  const latest = new Map(
    moments.flatMap(({ snapshot }) => snapshot.events.map((event) => [fullName(event), event] as const)),
  );
  return [...latest].flatMap(([name, event]) => {
    const exists = now.snapshot.events.includes(event);
    const first = exists ? comingRun(event, now) : null;
    const past = moments.flatMap(({ firings }) =>
      firings.filter((firing) => fullName(firing) === name).map(({ at }) => single(at)),
    );
    const lost = moments.flatMap((moment) => moment.lost.flatMap((each) => (each.event === name ? each.runs : [])));
    const coming = first === null ? [] : forecast(event.schedule, first, until + MARGIN_SECONDS).stretches;
    return exists || past.length > 0 ? [{ event, exists, past, coming, lost }] : [];
  });
}

/** The older rule refused a STARTS in the past, so the event is taken to have been running since then. */
function underUtcRule(schedule: Schedule, start: number, until: number): readonly Stretch[] {
  const first = plan(schedule, 0, null, 'utc');
  return typeof first === 'number' ? within(forecast(schedule, first, until, 'utc').stretches, start, until) : [];
}

function marksOf(stretches: readonly Stretch[], { from, to }: Window, apartSeconds: number): Mark[] {
  const marks: [number, number][] = [];
  const add = (start: number, end: number): void => {
    const last = marks.at(-1);
    if (last && start - last[1] < apartSeconds) last[1] = end;
    else marks.push([start, end]);
  };
  for (const { first, every, count } of within(stretches, from - apartSeconds, to + apartSeconds)) {
    if (every < apartSeconds) add(first, first + (count - 1) * every);
    else for (let i = 0; i < count; i++) add(first + i * every, first + i * every);
  }
  return marks;
}

/** Runs closer together than `apartSeconds` are drawn as a band. `start` is when the scene began. */
export function viewLane(
  { event, past, coming, lost }: Runs,
  window: Window,
  apartSeconds: number,
  start: number,
): LaneView {
  const { schedule, status } = event;
  const all = [...past, ...coming];
  const [from, to] = [Math.max(start, window.from - MARGIN_SECONDS), window.to + MARGIN_SECONDS];
  const isRecurring = schedule.kind === 'every';
  const silent = isRecurring ? silences(schedule, all, from, to).flatMap(({ missed }) => missed) : [];
  const moved = isRecurring ? displacements(schedule, all, from, to) : [];
  const extra = isRecurring ? extraRuns(schedule, within(coming, from, to).concat(past)) : [];
  const marks = (stretches: readonly Stretch[]): Mark[] => marksOf(stretches, window, apartSeconds);
  return {
    event: fullName(event),
    count: countRuns(within(all, window.from, window.to)),
    past: marks(past),
    coming: marks(coming),
    missed: marks([...lost, ...silent].sort((a, b) => a.first - b.first)),
    odd: [
      ...moved.map(({ change, slots }) => ({ instant: change.instant, why: 'moved' as const, slots })),
      ...extra.map((instant) => ({ instant, why: 'extra' as const, slots: 1 })),
    ].filter(({ instant }) => instant >= window.from && instant <= window.to),
    underUtcRule: status === 'ENABLED' || past.length > 0 ? marks(underUtcRule(schedule, start, to)) : [],
  };
}
