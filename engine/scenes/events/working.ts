/** The arithmetic behind one run, overheard from the rule as it works. */
import { nextRun } from '../../time/schedule';
import { formatTime, toWallSeconds, type WallTime } from '../../time/wall-time';
import { fullName } from './findings';
import type { Runs } from './lanes';
import { firstRunFrom, lastRunBefore } from './surprises';
import { timeTextIn } from './time-text';

export interface Working {
  readonly event: string;
  readonly zone: string;
  readonly run: number;
  readonly runWall: string;
  /** `late` is a run that was overdue, and so happened at once, off its slots. */
  readonly reason: 'at' | 'starts' | 'step' | 'late';
  /** The run before it, or the moment at which the event was put in the queue. */
  readonly previous: { readonly instant: number; readonly wall: string; readonly isRun: boolean };
  /** The slots that the rule tried and found already past. */
  readonly passedOver: { readonly count: number; readonly firstWall: string } | null;
  readonly slotWall: string;
  readonly isInGap: boolean;
}

/** Explains the run nearest to an instant, or the first after it. `start` is when the scene began. */
export function workingOf(
  { event, past, coming }: Runs,
  near: number,
  which: 'nearest' | 'next',
  start: number,
): Working | null {
  const { schedule } = event;
  const all = [...past, ...coming];
  const [earlier, later] = [which === 'next' ? undefined : lastRunBefore(all, near), firstRunFrom(all, near)];
  const run = earlier !== undefined && (later === undefined || near - earlier < later - near) ? earlier : later;
  if (run === undefined) return null;

  const wallAt = (instant: number): string => timeTextIn(schedule.zone, instant);
  const last = lastRunBefore(all, run);
  const previous = last ?? start;
  const base = {
    event: fullName(event),
    zone: schedule.zone.name,
    run,
    runWall: wallAt(run),
    previous: { instant: previous, wall: wallAt(previous), isRun: last !== undefined },
  };
  const plain = { ...base, passedOver: null, slotWall: base.runWall, isInGap: false };
  if (schedule.kind === 'at') return { ...plain, reason: run === schedule.at ? 'at' : 'late' };
  if (run === schedule.starts) return { ...plain, reason: 'starts' };

  // If the event was loaded again since its last run, the rule was asked later than that.
  for (const asked of [previous, run - 1].filter((instant) => instant >= schedule.starts)) {
    const slots: WallTime[] = [];
    if (nextRun(schedule, asked, (slot) => slots.push(slot)) !== run) continue;
    const slot = slots[slots.length - 1];
    return {
      ...base,
      previous: asked === previous ? base.previous : { instant: asked, wall: wallAt(asked), isRun: false },
      reason: 'step',
      passedOver: slots.length > 1 ? { count: slots.length - 1, firstWall: formatTime(slots[0]) } : null,
      slotWall: formatTime(slot),
      isInGap: toWallSeconds(slot) !== run + schedule.zone.offsetAt(run),
    };
  }
  return { ...plain, reason: 'late' };
}
