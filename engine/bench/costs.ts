/** The time and the memory that work takes within this process. */
import { type Figure, growth } from './figure';

export interface Cost {
  readonly milliseconds: number;
  readonly megabytes: number;
}

const SAMPLES = 3;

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

/** The first run of each size is not counted. The large goes first, so that the small runs on compiled code too. */
export function growthOf(work: string, small: () => Cost, large: () => Cost): Figure[] {
  const [ofLarge, ofSmall] = [large, small].map((measure) => Array.from({ length: SAMPLES + 1 }, measure).slice(1));
  const sizes = (of: keyof Cost): [number[], number[]] => [
    ofSmall.map((cost) => cost[of]),
    ofLarge.map((cost) => cost[of]),
  ];
  return [
    growth(`${work}: time`, ...sizes('milliseconds'), 'ms'),
    growth(`${work}: memory`, ...sizes('megabytes'), 'MB'),
  ];
}
