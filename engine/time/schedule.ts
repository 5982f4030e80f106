/**
 * When an event runs next. All steps are steps of the wall clock in the event's zone, even `EVERY 1 SECOND`: the rule
 * finds the next slot on that clock, and only then turns it into an instant.
 */
import { daysInMonth, fromWallSeconds, toWallSeconds, type WallTime } from './wall-time';
import { INSTANT_MAX, toInstant, toWallTime, UTC, type Zone } from './zone';

export interface Recurrence {
  readonly kind: 'every';
  readonly zone: Zone;
  readonly step: { readonly unit: 'seconds' | 'months'; readonly count: number };
  readonly starts: number;
  readonly ends: number | null;
}

export type Schedule = Recurrence | { readonly kind: 'at'; readonly zone: Zone; readonly at: number };

/** `failed` means that the next run would lie past the last instant that the server can hold. */
type Planned = number | 'finished' | 'failed';

/** Hears each slot that the rule considers. */
type Witness = (slot: WallTime) => void;

const monthsBetween = (from: WallTime, to: WallTime): number => 12 * (to.year - from.year) + to.month - from.month;

/** Lowers the day to the month's last, if it must. */
function addMonths(time: WallTime, count: number): WallTime {
  const months = time.year * 12 + time.month - 1 + count;
  const [year, month] = [Math.floor(months / 12), (months % 12) + 1];
  return { ...time, year, month, day: Math.min(time.day, daysInMonth(year, month)) };
}

/** The first run after `now`, which must not be before STARTS. Null past the server's last instant. */
export function nextRun({ zone, step, starts }: Recurrence, now: number, witness?: Witness): number | null {
  const instantOf = (slot: WallTime): number | null => {
    witness?.(slot);
    return toInstant(zone, slot);
  };
  if (step.unit === 'months') {
    const first = toWallTime(zone, starts);
    const months = monthsBetween(first, toWallTime(zone, now));
    const slot = addMonths(first, months - (months % step.count));
    const instant = instantOf(slot);
    // The step is taken from the lowered day, not from STARTS, which is why a short month causes an extra run.
    return instant !== null && instant <= now ? instantOf(addMonths(slot, step.count)) : instant;
  }

  const first = starts + zone.offsetAt(starts);
  const passed = Math.max(0, Math.floor((now + zone.offsetAt(now) - first) / step.count));
  for (let slot = first + (passed + 1) * step.count; ; slot += step.count) {
    const instant = instantOf(fromWallSeconds(slot));
    if (instant === null || instant > now) return instant;
  }
}

/** The older rule, which knew only UTC and always counted from STARTS. `last` is the last run, or STARTS. */
function nextRunInUtc({ step, starts }: Recurrence, now: number, last: number): number | null {
  if (step.unit === 'seconds') {
    const steps = (now - starts) / step.count;
    const instant = starts + (now === last || now === starts ? Math.floor(steps) + 1 : Math.ceil(steps)) * step.count;
    return instant <= INSTANT_MAX ? instant : null;
  }
  const [first, today] = [toWallTime(UTC, starts), toWallTime(UTC, now)];
  const passed = monthsBetween(first, today);
  let months = passed - (passed % step.count);
  if (monthsBetween(toWallTime(UTC, last), today) === 0) months += step.count;
  if (toWallSeconds(addMonths(first, months)) < now) months += step.count;
  return toInstant(UTC, addMonths(first, months));
}

/** Asked when an event is put in the queue, and after each run with `now` at that run. A time that has come runs at once. */
export function plan(
  schedule: Schedule,
  now: number,
  lastExecuted: number | null,
  rule: 'zoned' | 'utc' = 'zoned',
): Planned {
  if (schedule.kind === 'at') return lastExecuted === null ? schedule.at : 'finished';
  const { starts, ends } = schedule;
  if (ends !== null && ends < now) return 'finished';
  if (now < starts || (now === starts && lastExecuted !== starts)) return starts;
  const next = rule === 'zoned' ? nextRun(schedule, now) : nextRunInUtc(schedule, now, lastExecuted ?? starts);
  if (next === null) return 'failed';
  return ends !== null && next > ends ? 'finished' : next;
}
