/**
 * Each event's runs in a window of time: those that the scheduler has made, and those that the rule foresees. A picture
 * gets them as strokes, which stay few however many runs there are, and a spreadsheet gets them as CSV.
 */

import type { ScheduledEvent } from '../../server/scheduler/status';
import { countRuns, eachRun, forecast, type Stretch, within } from '../../time/forecast';
import { plan, type Schedule } from '../../time/schedule';
import { DAY_SECONDS } from '../../time/wall-time';
import { type ClockChange, UTC, type Zone } from '../../time/zone';
import { fullName } from './findings';
import { comingRun, type Moment } from './playing';
import { displacements, extraRuns, lastRunBefore, silences } from './surprises';
import { timeTextIn } from './time-text';

export interface Window {
  readonly from: number;
  readonly to: number;
}

/**
 * A single run if both ends are equal, or else a band of runs too close to draw apart. The time of day is in seconds on
 * the scene's wall clock, and is null for a band whose runs have no one time.
 */
export type RunStroke = readonly [from: number, to: number, timeOfDay: number | null];

export interface Scale {
  readonly window: Window;
  /** Runs closer together than this are drawn as a band. */
  readonly apartSeconds: number;
  /** The scene's zone, and its changes in the window. */
  readonly zone: Zone;
  readonly changes: readonly ClockChange[];
}

/** No screen can show more runs than this side by side. */
const RUNS_APART_MAX = 1000;
/** Runs this far apart are on different days, even when the clocks change between them. */
const NEXT_DAY_SECONDS = DAY_SECONDS - 3 * 3600;

/** Runs that are whole days apart keep one time of day from one change of the clocks to the next. */
function cutAtChanges(stretch: Stretch, changes: readonly ClockChange[]): Stretch[] {
  if (stretch.count === 1 || stretch.every % DAY_SECONDS !== 0) return [stretch];
  const cuts = [0, ...changes.map(({ instant }) => instant), Number.MAX_SAFE_INTEGER];
  return cuts.slice(1).flatMap((end, i) => within([stretch], cuts[i], end - 1));
}

function strokesOf(stretches: readonly Stretch[], { window, apartSeconds, zone, changes }: Scale): RunStroke[] {
  const inView = within(stretches, window.from - apartSeconds, window.to + apartSeconds);
  const bandSeconds = Math.max(apartSeconds, (window.to - window.from) / RUNS_APART_MAX);
  const joinSeconds = inView.length > RUNS_APART_MAX ? bandSeconds : apartSeconds;
  const strokes: RunStroke[] = [];
  function add(from: number, to: number, hasOneTime: boolean): void {
    const time = hasOneTime ? (from + zone.offsetAt(from) + DAY_SECONDS) % DAY_SECONDS : null;
    const [lastFrom, lastTo, lastTime] = strokes.at(-1) ?? [0, Number.NEGATIVE_INFINITY, null];
    const isDrift = time !== null && lastTime !== null && time !== lastTime && from - lastTo >= NEXT_DAY_SECONDS;
    if (from - lastTo >= joinSeconds || isDrift) strokes.push([from, to, time]);
    else strokes[strokes.length - 1] = [lastFrom, to, time === lastTime ? time : null];
  }
  for (const { first, every, count } of inView.flatMap((stretch) => cutAtChanges(stretch, changes))) {
    if (every < bandSeconds) add(first, first + (count - 1) * every, count === 1 || every % DAY_SECONDS === 0);
    else for (let i = 0; i < count; i++) add(first + i * every, first + i * every, true);
  }
  return strokes;
}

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

/** Runs are counted in `window`, and drawn in the scale's, which may be wider. `start` is when the scene began. */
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
    past: strokesOf(past, scale),
    coming: strokesOf(coming, scale),
    missed: strokesOf(missedRuns(schedule, runs, { from, to }), scale),
    odd: [
      ...moved.map(({ change, slots }) => ({ instant: change.instant, why: 'moved' as const, slots })),
      ...extra.map((instant) => ({ instant, why: 'extra' as const, slots: 1 })),
    ].filter(({ instant }) => instant >= scale.window.from && instant <= scale.window.to),
    underUtcRule: strokesOf(underUtcRule(runs, start, to), scale),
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

const CSV_RUNS_MAX = 1_000_000;

/** A spreadsheet would run a cell that starts like a formula; an apostrophe makes it text. */
function cell(text: string): string {
  return `"${text.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

/** The runs in a window, in order of time, or why there are too many. */
export function runsAsCsv(lanes: readonly Runs[], { from, to }: Window): { csv: string } | { problem: string } {
  const inWindow = lanes.map(({ event, past, coming }) => ({
    event,
    stretches: within([...past, ...coming], from, to),
  }));
  const count = inWindow.reduce((sum, { stretches }) => sum + countRuns(stretches), 0);
  if (count > CSV_RUNS_MAX) {
    return {
      problem: `This window has ${count.toLocaleString('en')} runs, and a spreadsheet holds about ${CSV_RUNS_MAX.toLocaleString('en')}. Zoom in first.`,
    };
  }
  const runs = inWindow.flatMap(({ event, stretches }) =>
    Array.from(eachRun(stretches), (instant) => ({ event, instant })),
  );
  const rows = runs
    .sort((a, b) => a.instant - b.instant)
    .map(({ event: { database, name, schedule }, instant }) => {
      const times = [UTC, schedule.zone].map((zone) => timeTextIn(zone, instant));
      return [database, name, ...times, schedule.zone.name].map(cell).join(',');
    });
  // The byte-order mark tells spreadsheets that this is UTF-8.
  return { csv: `\ufeff${['schema,event,utc,local,zone', ...rows].join('\r\n')}\r\n` };
}
