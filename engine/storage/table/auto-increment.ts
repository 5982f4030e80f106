import type { Task, Thread } from '../../threads/thread';
import { maxTrxId } from '../page/layout';
import { setMaxTrxId } from '../page/page';
import { beginMini, commitMini, latchPage } from '../pool/mini-transaction';
import { makeLogRoom } from '../redo/room';
import type { Table } from './table';

/**
 * Reads a table's AUTO_INCREMENT counter, the highest value given out, and raises it to what `next` makes of it, in one
 * step. Returns the old value. As on the server, it lives in the clustered root's otherwise unused max trx id field.
 */
export function* advanceAutoIncrement(thread: Thread, table: Table, next: (last: bigint) => bigint): Task<bigint> {
  const mini = beginMini(thread);
  try {
    yield* makeLogRoom(mini, 0);
    const root = yield* latchPage(mini, table.place.space, table.clustered.root, 'X');
    const last = maxTrxId(root.bytes);
    const raised = next(last);
    if (raised > last) setMaxTrxId(root, raised);
    return last;
  } finally {
    yield* commitMini(mini);
  }
}
