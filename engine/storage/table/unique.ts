/**
 * Keeping a UNIQUE secondary index unique. An entry ends in the clustered key, so equal values are different keys to
 * the tree. A statement that has company inserts first and looks afterwards: of two rivals, one must see the other.
 */
import type { Task } from '../../threads/thread';
import { scanTree } from '../btree/scan';
import type { Cursor } from '../btree/tree';
import { DuplicateKey } from '../errors';
import { readKey } from '../records/fields';
import { isDeleteMarked } from '../records/header';
import { compareKeys, type Field } from '../records/shape';
import { isAlone, lockBehind, RowConflict, type RowLock, reversals, waitIfOlder } from './row-locks';
import type { Statement } from './statement';
import type { Index, Table } from './table';

const hasNoCompany = ({ thread, isFilling }: Statement): boolean => isFilling || isAlone(thread);

/** Before the insert. It decides only for a statement that is alone. */
export function* refuseDuplicate(statement: Statement, index: Index, own: readonly Field[]): Task {
  if (!hasNoCompany(statement)) return;
  const bound = { key: own, inclusive: true };
  const live = yield* scanTree(statement.thread, index, { low: bound, high: bound }, () => false, { unseen: true });
  if (live && hasNoCompany(statement)) throw new DuplicateKey(index.key.name, own);
}

/** After the insert. A marked rival counts too while its row is locked, since a rollback would bring it back. */
export function* refuseRivals(statement: Statement, table: Table, index: Index, entry: readonly Field[]): Task {
  const bound = { key: entry.slice(0, index.key.columns.length), inclusive: true };
  const { thread } = statement;
  while (!hasNoCompany(statement)) {
    const seen = reversals(thread.memory);
    const rivals: { key: Field[]; isLive: boolean }[] = [];
    const note = ({ page, origin }: Cursor): boolean => {
      const key = readKey(page.bytes, origin, index.shape);
      if (compareKeys(index.shape, key, entry) !== 0) rivals.push({ key, isLive: !isDeleteMarked(page.bytes, origin) });
      return true;
    };
    yield* scanTree(thread, index, { low: bound, high: bound }, note, { unseen: true, withMarked: true });
    if (rivals.length === 0) return;

    let lock: RowLock | null = null;
    for (const { key } of rivals) lock ??= yield* lockBehind(thread, table, index, key);
    if (lock) yield* waitIfOlder(thread, new RowConflict(lock));
    else if (reversals(thread.memory) === seen) {
      if (rivals.some(({ isLive }) => isLive)) throw new DuplicateKey(index.key.name, bound.key);
      return;
    }
  }
}
