/**
 * Every search passes through a root, so threads that took the pool mutex at each fetch would spend their time queuing
 * for it. Each worker therefore remembers where it last found a page, and asks the page hash again only if the block's
 * modify clock has moved. The answer is as good as the hash's, which is also used after the mutex has been left.
 */
import type { Memory } from '../../threads/memory';
import { findBlock, hashOf, hintFor, modifyClockOf, type PageHint } from './buffer-pool';

/** Pages that share a place take turns in it. */
const PLACES = 8192;

export class PageHints {
  private readonly places = new Array<PageHint | null>(PLACES).fill(null);

  constructor(private readonly memory: Memory) {}

  /** Needs the pool mutex. Gives null if there is no such page. */
  find(space: number, number: number): PageHint | null {
    const block = findBlock(this.memory, space, number);
    const found = block === 0 ? null : hintFor(this.memory, block);
    this.places[hashOf(space, number) % PLACES] = found;
    return found;
  }

  /** Needs no latch. Gives null if it is not sure. */
  recall(space: number, number: number): PageHint | null {
    const seen = this.places[hashOf(space, number) % PLACES];
    if (seen === null || seen.id.number !== number || seen.id.space !== space) return null;
    return this.memory.words[modifyClockOf(seen.block)] === seen.clock ? seen : null;
  }
}

const byMemory = new WeakMap<Memory, PageHints>();

export function pageHintsOf(memory: Memory): PageHints {
  let pageHints = byMemory.get(memory);
  if (!pageHints) {
    pageHints = new PageHints(memory);
    byMemory.set(memory, pageHints);
  }
  return pageHints;
}
