/** Runs as a picture can take them. However many there are, and however fine the scale, the marks stay few. */
import { type Stretch, within } from '../../time/forecast';
import { DAY_SECONDS } from '../../time/wall-time';
import type { ClockChange, Zone } from '../../time/zone';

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
export const RUNS_APART_MAX = 1000;
/** Runs this far apart are on different days, even when the clocks change between them. */
const NEXT_DAY_SECONDS = DAY_SECONDS - 3 * 3600;

/** Runs that are whole days apart keep one time of day from one change of the clocks to the next. */
function cutAtChanges(stretch: Stretch, changes: readonly ClockChange[]): Stretch[] {
  if (stretch.count === 1 || stretch.every % DAY_SECONDS !== 0) return [stretch];
  const cuts = [0, ...changes.map(({ instant }) => instant), Number.MAX_SAFE_INTEGER];
  return cuts.slice(1).flatMap((end, i) => within([stretch], cuts[i], end - 1));
}

export function marksOf(stretches: readonly Stretch[], { window, apartSeconds, zone, changes }: Scale): RunStroke[] {
  const inView = within(stretches, window.from - apartSeconds, window.to + apartSeconds);
  const bandSeconds = Math.max(apartSeconds, (window.to - window.from) / RUNS_APART_MAX);
  const joinSeconds = inView.length > RUNS_APART_MAX ? bandSeconds : apartSeconds;
  const marks: RunStroke[] = [];
  function add(from: number, to: number, hasOneTime: boolean): void {
    const time = hasOneTime ? (from + zone.offsetAt(from) + DAY_SECONDS) % DAY_SECONDS : null;
    const [lastFrom, lastTo, lastTime] = marks.at(-1) ?? [0, Number.NEGATIVE_INFINITY, null];
    const isDrift = time !== null && lastTime !== null && time !== lastTime && from - lastTo >= NEXT_DAY_SECONDS;
    if (from - lastTo >= joinSeconds || isDrift) marks.push([from, to, time]);
    else marks[marks.length - 1] = [lastFrom, to, time === lastTime ? time : null];
  }
  for (const { first, every, count } of inView.flatMap((stretch) => cutAtChanges(stretch, changes))) {
    if (every < bandSeconds) add(first, first + (count - 1) * every, count === 1 || every % DAY_SECONDS === 0);
    else for (let i = 0; i < count; i++) add(first + i * every, first + i * every, true);
  }
  return marks;
}
