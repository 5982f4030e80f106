/** Plays the side-by-side scenes. A position is a tick, and every pair is the prlock and then the rw-latch. */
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
  readonly locks: readonly LockTick[];
}

export class ArrivalsSession {
  private sides: readonly ArrivalsSide[] | null = null;

  play(arrivals: readonly Arrival[]): ArrivalsTimeline {
    const { prlock, rwLatch, ticks } = playArrivals(arrivals);
    this.sides = [prlock, rwLatch];
    return { ticks, visits: this.sides.map(({ visits }) => visits) };
  }

  frame(tick: number): ArrivalsFrame {
    assert(this.sides, 'no scene is being played');
    return {
      locks: this.sides.map(({ ticks }) => {
        const { view } = ticks[ticks.length - 1];
        return ticks[tick] ?? { beforeNewcomers: view, view, signals: [] };
      }),
    };
  }

  seeded(seed: number): Arrival[] {
    return seededArrivals(seed);
  }
}
