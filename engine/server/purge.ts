// The purge thread's work.

import { indexesOf, purgeEntry, type Table, takeToPurge } from '../storage/handler';
import type { Task, Thread } from '../threads/thread';
import { type CatalogUser, listTables } from './catalog/catalog';
import type { Server } from './session/server';

export { deferPurge, purgeBacklog } from '../storage/undo/purge';

const BATCH_ENTRIES = 32;

/** Everything that has a tablespace, by its id: the catalog's table, the users' and the system's, and their chunks. */
export function* tablesBySpace(user: CatalogUser): Task<Map<number, Table>> {
  const { catalog } = user;
  const named = [...(yield* listTables(user)), ...catalog.mysqlTables.values()];
  const tables = [catalog.systemTable, ...named.flatMap(({ table, chunks }) => (chunks ? [table, chunks] : [table]))];
  return new Map(tables.map((table) => [table.place.space, table]));
}

/** Takes a batch off the purge queue and returns its size, which is 0 once the queue is empty. No DDL may be running. */
export function* purgeSome({ catalog }: Server, thread: Thread): Task<number> {
  const batch = takeToPurge(thread.memory, BATCH_ENTRIES);
  if (batch.length === 0) return 0;
  const tables = yield* tablesBySpace({ thread, catalog });
  for (const { space, indexId, key } of batch) {
    const table = tables.get(space);
    const index = table && indexesOf(table).find(({ id }) => id === indexId);
    if (table && index) yield* purgeEntry(thread, { table, index, key });
  }
  return batch.length;
}
