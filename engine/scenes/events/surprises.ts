/** Where an event's runs are not what its schedule seems to say. Everything is read off the forecast itself. */
import { eachRun, type Stretch, within } from '../../time/forecast';
import { nextRun, type Recurrence } from '../../time/schedule';
import { daysInMonth, toWallSeconds, type WallTime } from '../../time/wall-time';
import { type ClockChange, clockChanges, toWallTime } from '../../time/zone';

interface Silence {
  readonly change: ClockChange;
  /** The slots that the wall clock shows a second time, or a first, without a run. */
  readonly missed: readonly Stretch[];
}

interface Displacement {
  readonly change: ClockChange;
  /** The first slot in the gap, and how many slots the one run at its end stands for. */
  readonly slot: WallTime;
  readonly slots: number;
}

export function lastRunBefore(stretches: readonly Stretch[], instant: number): number | undefined {
  const last = within(stretches, Number.MIN_SAFE_INTEGER, instant - 1).at(-1);
  return last && last.first + (last.count - 1) * last.every;
}

export function firstRunFrom(stretches: readonly Stretch[], instant: number): number | undefined {
  return within(stretches, instant, Number.MAX_SAFE_INTEGER)[0]?.first;
}

/** Nobody expects a daily job twice in one night, so only steps that fit in the repeated time count. */
export function silences(
  { zone, step, starts, ends }: Recurrence,
  runs: readonly Stretch[],
  from: number,
  to: number,
): Silence[] {
  return clockChanges(zone, from, to).flatMap((change) => {
    const { instant } = change;
    const repeated = change.before - change.after;
    if (step.unit === 'months' || step.count > repeated) return [];
    const shift = zone.foldsLater ? -repeated : repeated;
    const livePass = zone.foldsLater ? instant : instant - repeated;
    const mirrored = within(runs, livePass, livePass + repeated - 1).map((stretch) => ({
      ...stretch,
      first: stretch.first + shift,
    }));
    const missed = within(mirrored, Math.max(starts, from), ends ?? Number.MAX_SAFE_INTEGER);
    return missed.length > 0 ? [{ change, missed }] : [];
  });
}

export function displacements(
  schedule: Recurrence,
  runs: readonly Stretch[],
  from: number,
  to: number,
): Displacement[] {
  const { zone, step, starts } = schedule;
  return clockChanges(zone, from, to).flatMap((change) => {
    const { instant, before, after } = change;
    if (after < before || instant <= starts || firstRunFrom(runs, instant) !== instant) return [];
    const considered: WallTime[] = [];
    nextRun(schedule, instant - 1, (each) => considered.push(each));
    const slot = considered[considered.length - 1];
    const early = instant + after - toWallSeconds(slot);
    return early > 0 ? [{ change, slot, slots: step.unit === 'seconds' ? Math.floor(early / step.count) + 1 : 1 }] : [];
  });
}

/** Runs of a monthly event that fall neither on its own day nor on the last day of a shorter month. */
export function extraRuns({ zone, step, starts }: Recurrence, runs: readonly Stretch[]): number[] {
  if (step.unit === 'seconds') return [];
  const ownDay = toWallTime(zone, starts).day;
  return [...eachRun(runs)].filter((run) => {
    const { year, month, day } = toWallTime(zone, run);
    return day < Math.min(ownDay, daysInMonth(year, month));
  });
}

/** The gap at whose very end an event starts. A STARTS typed anywhere inside that gap is stored so. */
export function gapAtStart({ zone, starts }: Recurrence): ClockChange | undefined {
  return clockChanges(zone, starts - 1, starts).find(({ before, after }) => after > before);
}
