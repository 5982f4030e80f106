/** Each event's runs in a window of time: those that the scheduler has made, and those that the rule foresees. */
import type { ScheduledEvent } from '../../server/scheduler/status';
import { countRuns, forecast, type Stretch, within } from '../../time/forecast';
import { plan, type Schedule } from '../../time/schedule';
import { DAY_SECONDS } from '../../time/wall-time';
import { fullName } from './findings';
import { marksOf, type RunStroke, type Scale, type Window } from './marks';
import { comingRun, type Moment } from './playing';
import { displacements, extraRuns, lastRunBefore, silences } from './surprises';

export interface Runs {
  readonly event: ScheduledEvent;
  /** Counts the events in the order in which they appeared. It stays when another is dropped. */
  readonly ordinal: number;
  readonly exists: boolean;
  readonly past: readonly Stretch[];
  readonly coming: readonly Stretch[];
  readonly lost: readonly Stretch[];
}

export interface LaneView {
  readonly event: string;
  /** The runs in the window, and those of them that have happened. */
  readonly count: number;
  readonly pastCount: number;
  readonly past: readonly RunStroke[];
  readonly coming: readonly RunStroke[];
  /** Runs that one would expect, and that never happen. */
  readonly missed: readonly RunStroke[];
  /** Runs at a time that is none of the schedule's own slots. */
  readonly odd: readonly { readonly instant: number; readonly why: 'extra' | 'moved'; readonly slots: number }[];
  readonly underUtcRule: readonly RunStroke[];
}

/** An event's history since the scene began, counted and not listed. */
export interface RunRecord {
  readonly runs: number;
  readonly latest: readonly number[];
  readonly missed: number;
  readonly lastUnderUtcRule: number | null;
}

/** Surprises are found by looking at the runs around them, so those just outside the window are wanted too. */
const MARGIN_SECONDS = 2 * DAY_SECONDS;
const RUNS_LISTED = 12;

export const single = (first: number): Stretch => ({ first, every: 0, count: 1 });

/** `moments` end at the playhead. An event that has been dropped keeps its lane if it ever ran. */
export function runsOf(moments: readonly Moment[], until: number): Runs[] {
  const now = moments[moments.length - 1];
  const seen = new Map<string, { event: ScheduledEvent; past: Stretch[]; lost: Stretch[] }>();
  for (const { snapshot, firings, lost } of moments) {
    for (const event of snapshot.events)
      seen.set(fullName(event), { past: [], lost: [], ...seen.get(fullName(event)), event });
    for (const firing of firings) seen.get(fullName(firing))?.past.push(single(firing.at));
    for (const { event, runs } of lost) seen.get(event)?.lost.push(...runs);
  }
  const existing = new Set(now.snapshot.events);
  return [...seen.values()].flatMap(({ event, past, lost }, ordinal) => {
    const exists = existing.has(event);
    const first = exists ? comingRun(event, now) : null;
    const coming = first === null ? [] : forecast(event.schedule, first, until + MARGIN_SECONDS).stretches;
    return exists || past.length > 0 ? [{ event, ordinal, exists, past, coming, lost }] : [];
  });
}

/** The older rule refused a STARTS in the past, so the event is taken to have been running since then. */
function underUtcRule({ event: { schedule, status }, past }: Runs, start: number, until: number): readonly Stretch[] {
  const first = status === 'ENABLED' || past.length > 0 ? plan(schedule, 0, null, 'utc') : null;
  return typeof first === 'number' ? within(forecast(schedule, first, until, 'utc').stretches, start, until) : [];
}

const withMargins = ({ from, to }: Window, start: number): Window => ({
  from: Math.max(start, from - MARGIN_SECONDS),
  to: to + MARGIN_SECONDS,
});

function missedRuns(schedule: Schedule, { past, coming, lost }: Runs, { from, to }: Window): Stretch[] {
  const silent = schedule.kind === 'every' ? silences(schedule, [...past, ...coming], from, to) : [];
  return [...lost, ...silent.flatMap(({ missed }) => missed)].sort((a, b) => a.first - b.first);
}

/** Runs are counted in `window`, and marked in the scale's, which may be wider. `start` is when the scene began. */
export function viewLane(runs: Runs, window: Window, scale: Scale, start: number): LaneView {
  const { event, past, coming } = runs;
  const { schedule } = event;
  const all = [...past, ...coming];
  const { from, to } = withMargins(scale.window, start);
  const isRecurring = schedule.kind === 'every';
  const moved = isRecurring ? displacements(schedule, all, from, to) : [];
  const extra = isRecurring ? extraRuns(schedule, within(coming, from, to).concat(past)) : [];
  return {
    event: fullName(event),
    count: countRuns(within(all, window.from, window.to)),
    pastCount: countRuns(within(past, window.from, window.to)),
    past: marksOf(past, scale),
    coming: marksOf(coming, scale),
    missed: marksOf(missedRuns(schedule, runs, { from, to }), scale),
    odd: [
      ...moved.map(({ change, slots }) => ({ instant: change.instant, why: 'moved' as const, slots })),
      ...extra.map((instant) => ({ instant, why: 'extra' as const, slots: 1 })),
    ].filter(({ instant }) => instant >= scale.window.from && instant <= scale.window.to),
    underUtcRule: marksOf(underUtcRule(runs, start, to), scale),
  };
}

export function recordOf(runs: Runs, { from, to }: Window): RunRecord {
  const missed = missedRuns(runs.event.schedule, runs, withMargins({ from, to }, from));
  return {
    runs: runs.past.length,
    latest: runs.past.slice(-RUNS_LISTED).map(({ first }) => first),
    missed: countRuns(within(missed, from, to)),
    lastUnderUtcRule: lastRunBefore(underUtcRule(runs, from, to), to + 1) ?? null,
  };
}
