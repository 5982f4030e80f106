/** What a benchmark reports, and how that is judged. */

export interface Figure {
  readonly work: string;
  /** One that ends in `/s` is a rate, where more is better. */
  readonly unit: string;
  readonly samples: readonly number[];
  /** Measured in the same run and the same unit. `missing` says why it was skipped, and what to install. */
  readonly peer?: { readonly name: string } & ({ readonly samples: readonly number[] } | { readonly missing: string });
  /** `speedupMin` is against the peer: 0.5 allows twice its time. */
  readonly target: { readonly speedupMin: number } | { readonly max: number };
  readonly note?: string;
}

export type Benchmark = () => AsyncIterable<Figure> | Iterable<Figure>;

export interface Result extends Figure {
  readonly median: number;
  readonly peerMedian: number | null;
  /** How many times better than the peer. */
  readonly speedup: number | null;
  /** Null if the peer was skipped. */
  readonly met: boolean | null;
}

export function quantile(samples: readonly number[], share: number): number {
  return samples.toSorted((a, b) => a - b)[Math.min(samples.length - 1, Math.floor(share * samples.length))];
}

export function judge(figure: Figure): Result {
  const { samples, peer, unit, target } = figure;
  const median = quantile(samples, 0.5);
  const peerMedian = peer && 'samples' in peer ? quantile(peer.samples, 0.5) : null;
  const speedup = peerMedian === null ? null : unit.endsWith('/s') ? median / peerMedian : peerMedian / median;
  const met = 'max' in target ? median <= target.max : speedup === null ? null : speedup >= target.speedupMin;
  return { ...figure, median, peerMedian, speedup, met };
}

export function millisecondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/** "About ten times" leaves room for a logarithm, and for caches that the larger input no longer fits. */
const GROWTH_MAX = 13;

/** The cost of ten times the input, as a multiple of the cost of the smaller one. */
export function growth(work: string, small: readonly number[], large: readonly number[], unit: string): Figure {
  const [from, to] = [quantile(small, 0.5), quantile(large, 0.5)];
  const note = `${Number(from.toPrecision(3))} to ${Number(to.toPrecision(3))} ${unit}`;
  return { work, unit: '×', samples: large.map((each) => each / from), target: { max: GROWTH_MAX }, note };
}
