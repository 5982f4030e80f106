// Taking events out of both the table and the queue.
import type { Task } from '../../threads/thread';
import type { CatalogUser, QualifiedName } from '../catalog/catalog';
import { deleteSystemRows } from '../catalog/mysql-tables';
import { removeFromQueue } from './queue';
import { holding } from './state';
import { deleteEventRow, EVENT_TABLE, isSameEvent } from './table';

/** For the holder of the metadata mutex. Without a row, a queue entry of that name is left where it is. */
export function* removeEvent(user: CatalogUser, event: QualifiedName): Task<boolean> {
  const { thread } = user;
  if (!(yield* deleteEventRow(user, event))) return false;
  yield* holding(thread, 'queue', 'dropEvent', () => removeFromQueue(thread.memory, (run) => isSameEvent(run, event)));
  return true;
}

export function dropSchemaEvents(user: CatalogUser, database: string): Task {
  const { thread } = user;
  function* queueFirst(): Task {
    yield* holding(thread, 'queue', 'dropSchemaEvents', () =>
      removeFromQueue(thread.memory, (run) => run.database === database),
    );
    yield* deleteSystemRows(user, EVENT_TABLE, [database]);
  }
  return holding(thread, 'metadata', 'dropSchemaEvents', queueFirst());
}
