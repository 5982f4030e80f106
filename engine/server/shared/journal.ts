// The latest changes to something of which each thread keeps a copy, in a ring of slots in shared memory. Changes are
// numbered from 0, and a copy remembers how many it has seen, so it can catch up at the cost of the rest alone. Only a
// copy that has fallen further behind than the ring reaches must be read anew as a whole.
//
// The owner says what a slot holds, and guards the journal with its own lock. Only `length` may be read without it.
import type { Memory } from '../../threads/memory';

const HEADER = { length: 0, forgottenBelow: 1, slots: 2 } as const;

/** What a copy has seen before it is first read. No journal reaches back to it. */
export const UNREAD = -1;

export class Journal {
  constructor(
    private readonly addressIn: (memory: Memory) => number,
    private readonly slots: number,
    private readonly slotWords: number,
  ) {}

  get regionWords(): number {
    return HEADER.slots + this.slots * this.slotWords;
  }

  /** How many changes there have been. */
  length(memory: Memory): number {
    return Atomics.load(memory.words, this.addressIn(memory) + HEADER.length);
  }

  /** The slot for a new change. `expire` is first shown the change that it takes the place of, if there is one. */
  append(memory: Memory, expire?: (slot: number) => void): number {
    const change = Atomics.add(memory.words, this.addressIn(memory) + HEADER.length, 1);
    const slot = this.slotOf(memory, change);
    if (change - this.slots >= this.forgottenBelow(memory)) expire?.(slot);
    return slot;
  }

  /** The slots of the changes that a copy has not seen, oldest first. Null if some of them are gone. */
  since(memory: Memory, seen: number): number[] | null {
    const missed = this.length(memory) - seen;
    if (missed > this.slots || seen < this.forgottenBelow(memory)) return null;
    return Array.from({ length: missed }, (_, i) => this.slotOf(memory, seen + i));
  }

  /** Stands for a change that no slot describes, so that every copy is read anew. Numbering goes on from `length`. */
  forget(memory: Memory, length = this.length(memory) + 1): void {
    memory.words[this.addressIn(memory) + HEADER.forgottenBelow] = length;
    Atomics.store(memory.words, this.addressIn(memory) + HEADER.length, length);
  }

  private forgottenBelow(memory: Memory): number {
    return memory.words[this.addressIn(memory) + HEADER.forgottenBelow];
  }

  private slotOf(memory: Memory, change: number): number {
    return this.addressIn(memory) + HEADER.slots + (change % this.slots) * this.slotWords;
  }
}
