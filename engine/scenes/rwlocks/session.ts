/**
 * Plays the side-by-side scenes. Every pair is the prlock and then the rw-latch. A position is a tick, and one just
 * short of a tick, such as 5.5, is that tick before its newcomers have asked.
 */
import { assert } from '../../threads/assert';
import {
  type Arrival,
  type ArrivalsSide,
  type LockTick,
  playArrivals,
  seededArrivals,
  type Visit,
} from '../latches/arrivals';

export interface ArrivalsTimeline {
  readonly ticks: number;
  readonly visits: readonly (readonly Visit[])[];
}

export interface ArrivalsFrame {
  readonly locks: readonly Omit<LockTick, 'beforeNewcomers'>[];
}

export class ArrivalsSession {
  private sides: readonly ArrivalsSide[] | null = null;

  play(arrivals: readonly Arrival[]): ArrivalsTimeline {
    const { prlock, rwLatch, ticks } = playArrivals(arrivals);
    this.sides = [prlock, rwLatch];
    return { ticks, visits: this.sides.map(({ visits }) => visits) };
  }

  frame(position: number): ArrivalsFrame {
    assert(this.sides, 'no scene is being played');
    return {
      locks: this.sides.map(({ ticks }) => {
        const tick = ticks.at(Math.ceil(position));
        if (!tick) return { view: ticks[ticks.length - 1].view, signals: [] };
        return { view: Number.isInteger(position) ? tick.view : tick.beforeNewcomers, signals: tick.signals };
      }),
    };
  }

  seeded(seed: number): Arrival[] {
    return seededArrivals(seed);
  }
}
