/** The stretch of time that is in view. It stands still while the clock is in it, and turns like a page when that leaves. */
import { bisectRight } from 'd3-array';
import { startOfYear, YEAR } from './time';

const SPAN_SECONDS = { min: 10, max: 10.3 * YEAR } as const;
const LAST_SHOWN = startOfYear(2040);
const PAGE_SHARE = 0.5;

interface Window {
  readonly from: number;
  readonly to: number;
}

/** The window that was asked for, and the position at which it was. There it is shown even if the clock is elsewhere. */
export interface Held {
  readonly window: Window;
  readonly heldAt: number;
}

/** The positions at which the playhead rests, and the clock at each. */
export interface Clocks {
  readonly stops: readonly number[];
  readonly clocks: readonly number[];
}

const clockAt = ({ stops, clocks }: Clocks, position: number): number => clocks[bisectRight(stops, position) - 1];

/** The nearest window that can be shown and stored. */
export function bounded({ from, to }: Window): Window {
  const span = Math.max(SPAN_SECONDS.min, Math.min(SPAN_SECONDS.max, to - from));
  const first = Math.max(0, Math.min(LAST_SHOWN - span, (from + to - span) / 2));
  return { from: first, to: Math.min(LAST_SHOWN, first + span) };
}

export function windowAt({ window, heldAt }: Held, timeline: Clocks, position: number): Window {
  const [clock, { from, to }] = [clockAt(timeline, position), window];
  if (clock === clockAt(timeline, heldAt) || (clock >= from && clock <= to)) return window;
  const page = (to - from) * PAGE_SHARE;
  const shift = page * (clock > to ? Math.floor((clock - to) / page) + 1 : Math.floor((clock - from) / page));
  return bounded({ from: from + shift, to: to + shift });
}
