/**
 * All of an event's coming runs, by asking the rule again after each. Between two changes of the clocks a step in
 * seconds is perfectly even, so those runs are counted rather than listed: ten years of every second stay small.
 */
import { plan, type Schedule } from './schedule';
import { type ClockChange, clockChanges, INSTANT_MAX } from './zone';

/** `count` runs, `every` seconds apart. */
export interface Stretch {
  readonly first: number;
  readonly every: number;
  readonly count: number;
}

interface Forecast {
  readonly stretches: readonly Stretch[];
  /** What follows the last run listed: more runs after the end of the forecast, none, or the 2038 limit. */
  readonly end: 'continues' | 'finished' | 'failed';
}

/** The last instant up to which runs stay even. In the host's zone the first pass of a fold is the silent one. */
function calmUntil({ zone }: Schedule, { instant, before, after }: ClockChange): number {
  return instant - 1 - (zone.foldsLater ? Math.max(0, before - after) : 0);
}

/** `first` is the run that is in the queue. `until` is included. */
export function forecast(schedule: Schedule, first: number, until: number, rule: 'zoned' | 'utc' = 'zoned'): Forecast {
  const every = schedule.kind === 'every' && schedule.step.unit === 'seconds' ? schedule.step.count : 0;
  const last = Math.min(until, INSTANT_MAX, (schedule.kind === 'every' && schedule.ends) || INSTANT_MAX);
  const changes = every > 0 && rule === 'zoned' ? clockChanges(schedule.zone, first, last) : [];
  const stretches: Stretch[] = [];
  for (let run = first; run <= until; ) {
    let next = plan(schedule, run, run, rule);
    let count = 1;
    if (next === run + every) {
      const change = changes.find(({ instant }) => instant > run);
      count += Math.max(0, Math.floor((Math.min(last, change ? calmUntil(schedule, change) : last) - run) / every));
      if (count > 1) next = plan(schedule, run + (count - 1) * every, run + (count - 1) * every, rule);
    }
    stretches.push({ first: run, every, count });
    if (typeof next === 'string') return { stretches, end: next };
    run = next;
  }
  return { stretches, end: 'continues' };
}

/** The part of each stretch from one instant to another, both included. */
export function within(stretches: readonly Stretch[], from: number, to: number): Stretch[] {
  return stretches.flatMap(({ first, every, count }) => {
    if (every === 0) return first >= from && first <= to ? [{ first, every, count }] : [];
    const skipped = Math.max(0, Math.ceil((from - first) / every));
    const kept = Math.min(count, Math.floor((to - first) / every) + 1) - skipped;
    return kept > 0 ? [{ first: first + skipped * every, every, count: kept }] : [];
  });
}

export function countRuns(stretches: readonly Stretch[]): number {
  return stretches.reduce((sum, { count }) => sum + count, 0);
}

export function* eachRun(stretches: readonly Stretch[]): Generator<number> {
  for (const { first, every, count } of stretches) for (let i = 0; i < count; i++) yield first + i * every;
}
