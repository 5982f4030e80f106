/** The time and the memory that work takes within this process. */
import { type Figure, growth } from './figure';

export interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

/** The system gives an engine's shared memory only as it is touched, so it does not show here. */
function heapMegabytes(): number {
  globalThis.gc?.();
  return process.memoryUsage().heapUsed / 1e6;
}

/** No result is let go, so that freeing one is never counted against the next. */
const kept: unknown[] = [];

/** The memory is what the work's result holds on the heap. */
export function costOf(work: () => unknown): Cost {
  const before = heapMegabytes();
  const start = performance.now();
  kept.push(work());
  return { milliseconds: performance.now() - start, megabytes: heapMegabytes() - before };
}

/** The two sizes take turns, after a first turn that is not counted. */
export function growthOf(work: string, small: () => Cost, large: () => Cost, samples = 3): Figure[] {
  const turns = Array.from({ length: samples + 1 }, () => [small(), large()]).slice(1);
  const sizes = (of: keyof Cost): [number[], number[]] => [
    turns.map(([cost]) => cost[of]),
    turns.map(([, cost]) => cost[of]),
  ];
  return [
    growth(`${work}: time`, ...sizes('milliseconds'), 'ms'),
    growth(`${work}: memory`, ...sizes('megabytes'), 'MB'),
  ];
}
