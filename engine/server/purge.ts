// The purge thread's work.

import type { Table } from '../storage/handler';
import { purgeBatch } from '../storage/handler';
import type { Task, Thread } from '../threads/thread';
import { type CatalogUser, listTables } from './catalog/catalog';
import type { Server } from './session/server';

/** Everything that has a tablespace, by its id: the catalog's table, the users' and the system's, and their chunks. */
export function* tablesBySpace(user: CatalogUser): Task<Map<number, Table>> {
  const { catalog } = user;
  const named = [...(yield* listTables(user)), ...catalog.mysqlTables.values()];
  const tables = [catalog.systemTable, ...named.flatMap(({ table, chunks }) => (chunks ? [table, chunks] : [table]))];
  return new Map(tables.map((table) => [table.place.space, table]));
}

/** Takes a batch off the purge queue and returns its size, which is 0 once the queue is empty. No DDL may be running. */
export function purgeSome({ catalog }: Server, thread: Thread): Task<number> {
  return purgeBatch(thread, tablesBySpace({ thread, catalog }));
}
