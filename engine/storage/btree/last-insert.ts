/**
 * Rows often arrive in key order, and then each belongs just after the one before. While its inserts keep falling in
 * one leaf, a writer goes straight back to the last of them, without the tree's latch and without a search.
 */
import { mayTakeFastPath } from '../../latches/faults';
import { siblingOf } from '../format/page-layout';
import { LOG_PAGES, logRoomAtOnce } from '../mtr/checkpoint';
import { findPageAtOnce, type MiniTransaction, type PoolPage } from '../mtr/mini-transaction';
import { isUserRecord } from '../page/navigate';
import { modifyClock } from '../page/page';
import { compareWithRecord } from '../record/fields';
import { nextOf } from '../record/header';
import type { Field } from '../record/shape';
import type { Cursor, Tree } from './tree';

export class LastInsert {
  private number = 0;
  private block = 0;
  private clock = 0;
  private origin = 0;
  private isInRun = false;

  /** A record was put at `origin`, after the cursor. */
  note({ page, origin: previous }: Cursor, origin: number): void {
    this.isInRun = this.block === page.block && this.origin === previous;
    this.number = page.id.number;
    this.block = page.block;
    this.clock = modifyClock(page);
    this.origin = origin;
  }

  /** The leaf to latch and try. A search would end at the same record, but it is what a watcher has come to see. */
  likelyLeaf(miniTransaction: MiniTransaction, tree: Tree): PoolPage | null {
    if (!this.isInRun || miniTransaction.thread.trace || !mayTakeFastPath(miniTransaction.thread)) return null;
    if (!logRoomAtOnce(miniTransaction, LOG_PAGES.leaf * tree.pageSize)) return null;
    const page = findPageAtOnce(miniTransaction, tree.space, this.number);
    return page?.block === this.block ? page : null;
  }

  /**
   * The last insert, if it has not moved and the key belongs right after it. A key beyond a leaf's last record may
   * belong to the next leaf, so that is only sure on the last one.
   */
  cursorFor(key: readonly Field[], leaf: PoolPage, { shape }: Tree): Cursor | null {
    const { bytes } = leaf;
    const { origin } = this;
    if (modifyClock(leaf) !== this.clock || compareWithRecord(key, bytes, origin, shape) <= 0) return null;
    const next = nextOf(bytes, origin);
    const fits = isUserRecord(bytes, next)
      ? compareWithRecord(key, bytes, next, shape) < 0
      : siblingOf(bytes, 'right') === null;
    return fits ? { page: leaf, origin } : null;
  }
}
