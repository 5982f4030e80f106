/**
 * Rows often arrive in key order, and then each belongs just after the one before. While its inserts keep falling in
 * one leaf, a writer goes straight back to the last of them, without the tree's latch and without a search.
 */
import { mayTakeFastPath } from '../../latches/faults';
import type { Thread } from '../../threads/thread';
import { siblingOf } from '../page/layout';
import { isUserRecord } from '../page/navigate';
import { compareWithRecord } from '../records/fields';
import { nextOf } from '../records/header';
import type { Field } from '../records/shape';
import { type SavedCursor, saveCursor } from './search';
import type { Cursor, Tree } from './tree';

export class LastInsert {
  private saved: SavedCursor | null = null;
  private isInRun = false;

  note(after: Cursor, inserted: Cursor): void {
    this.isInRun = this.saved?.block === after.page.block && this.saved.origin === after.origin;
    this.saved = saveCursor(inserted);
  }

  /** A search would end at the same record, and is what a watcher has come to see. So a watched thread gets none. */
  guess(thread: Thread): SavedCursor | null {
    return this.isInRun && !thread.trace && mayTakeFastPath(thread) ? this.saved : null;
  }
}

/** Whether a key belongs right after a user record. Beyond a page's last one, only the tree's last page can be sure. */
export function belongsAfter({ page: { bytes }, origin }: Cursor, { shape }: Tree, key: readonly Field[]): boolean {
  if (compareWithRecord(key, bytes, origin, shape) <= 0) return false;
  const next = nextOf(bytes, origin);
  return isUserRecord(bytes, next)
    ? compareWithRecord(key, bytes, next, shape) < 0
    : siblingOf(bytes, 'right') === null;
}
