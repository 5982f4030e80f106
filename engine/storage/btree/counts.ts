import type { Memory } from '../../threads/memory';

const COUNTS = { splits: 0, merges: 1 } as const;

export function countReshape({ words, at }: Memory, kind: keyof typeof COUNTS): void {
  Atomics.add(words, at.treeCounts + COUNTS[kind], 1);
}

/** Over all trees and levels, since the memory was made. */
export function treeCounts({ words, at }: Memory): { splits: number; merges: number } {
  return { splits: words[at.treeCounts + COUNTS.splits], merges: words[at.treeCounts + COUNTS.merges] };
}
