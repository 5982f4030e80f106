/** Follows the engine's latches, and so knows which pages may have changed since they were last recorded. */

import { peekPage } from '../../storage/buffer/buffer-pool';
import { isSamePage, type PageId, type StorageEvent } from '../../storage/trace-events';
import type { Memory } from '../../threads/memory';
import type { HeldLatch } from './steps';

type PageLatchEvent = Extract<StorageEvent, { kind: 'latch-taken' | 'latch-released' }>;

export class PageWatcher {
  readonly held: HeldLatch[] = [];
  private readonly touched = new Map<number, Set<number>>();

  constructor(private readonly memory: Memory) {}

  hear(mark: PageLatchEvent): void {
    const { latch, page } = mark;
    if (mark.kind === 'latch-taken') {
      this.held.push({ latch, page, mode: mark.mode });
      if (mark.mode === 'X') this.touch(page);
    } else {
      this.held.splice(
        this.held.findLastIndex((held) => held.latch === latch && isSamePage(held.page, page)),
        1,
      );
    }
  }

  /** Other tablespaces stay noted: one that is being built is recorded once it is in the catalog. */
  capture(spaces: ReadonlySet<number>, keep: (id: PageId, bytes: Uint8Array) => void): void {
    for (const space of spaces) {
      for (const number of this.touched.get(space) ?? []) {
        const bytes = peekPage(this.memory, { space, number });
        if (bytes) keep({ space, number }, bytes);
      }
      this.touched.delete(space);
    }
    for (const { page, mode } of this.held) if (mode === 'X') this.touch(page);
  }

  private touch({ space, number }: PageId): void {
    const numbers = this.touched.get(space);
    if (numbers) numbers.add(number);
    else this.touched.set(space, new Set([number]));
  }
}
