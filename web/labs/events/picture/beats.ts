/**
 * A step, beat by beat: time passes, the runs that are then due land, and their cards go back into the queue. In the
 * step of a change no time passes, and the wall clock alone is turned.
 */
import { easeSinInOut } from 'd3-ease';
import { mix, phase, within } from '../../kit/motion';
import { offsetAt } from '../time';
import type { ClockChange, EventsFrame } from '../worker';

export interface Frames {
  readonly before: EventsFrame;
  readonly after: EventsFrame;
}

export interface Beats {
  readonly passing: number;
  readonly turning: number;
  readonly landing: number;
  readonly requeuing: number;
  /** The instant that the picture shows, and what the wall clock is set to at it. */
  readonly now: number;
  readonly offset: number;
  /** How many of the zone's changes have been made or begun. */
  readonly changesMade: number;
}

export function beatsOf({ before, after }: Frames, progress: number): Beats {
  const isStill = before.clock === after.clock;
  const arrival = isStill ? 0 : after.firings.length > 0 ? 0.42 : 0.8;
  const landed = after.firings.length > 0 ? (isStill ? 0.5 : 0.68) : 1;
  const passing = isStill ? 1 : easeSinInOut(within(progress, 0, arrival));
  const turning = easeSinInOut(within(progress, 0.02, 0.98));
  const now = mix(before.clock, after.clock, passing);
  const isMade = ({ instant }: ClockChange): boolean => instant < now || (instant === now && after.kind !== 'eve');
  return {
    passing,
    turning,
    landing: phase(progress, arrival, landed),
    requeuing: phase(progress, landed === 1 ? arrival : landed, 1),
    now,
    offset:
      passing < 1 ? offsetAt(after.zone, now) : mix(isStill ? before.offset : after.offset, after.offset, turning),
    changesMade: after.zone.changes.filter(isMade).length,
  };
}

/** How far a stroke has appeared: when time passes it, or on landing if it is at the step's own instant. */
export function arrivalOf(instant: number, { before, after }: Frames, { now, passing, landing }: Beats): number {
  if (instant > after.horizon || instant > now) return 0;
  if (instant === after.clock) return landing;
  return passing === 1 ? 1 : Math.min(1, (8 * (now - instant)) / (after.clock - before.clock));
}
