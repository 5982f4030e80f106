/** The live server's clock, and what has happened on it lately. */
import { type ClockChange, clockChanges, findZone, UTC } from '../../../time/zone';
import { liveClock, liveStats } from '../control';
import type { LiveHandle } from '../handle';

const REACH_SECONDS = 86_400;

/** An instant, and how far the zone's clock is ahead of UTC at it. */
interface Moment {
  readonly at: number;
  readonly offset: number;
}

export interface SchedulerClock {
  readonly zone: string;
  readonly now: Moment;
  readonly changes: readonly ClockChange[];
  readonly firings: readonly (Moment & { readonly event: string })[];
}

export function schedulerClock(handle: LiveHandle): SchedulerClock {
  const [zone, at] = [findZone(handle.setup.zone) ?? UTC, liveClock(handle)];
  return {
    zone: zone.name,
    now: { at, offset: zone.offsetAt(at) },
    changes: clockChanges(zone, at - REACH_SECONDS, at + REACH_SECONDS),
    firings: liveStats(handle).firings.map((firing) => ({ ...firing, offset: zone.offsetAt(firing.at) })),
  };
}
