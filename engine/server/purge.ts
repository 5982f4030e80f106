// The purge thread's work.

import type { Table } from '../storage/handler';
import { purgeBatch } from '../storage/handler';
import type { Task, Thread } from '../threads/thread';
import type { CatalogUser } from './catalog/catalog';
import { readCatalog } from './catalog/catalog';
import type { Server } from './session/server';

/** Everything that has a tablespace, by its id: the catalog's table, the users' and the system's, and their chunks. */
export function* tablesBySpace(user: CatalogUser): Task<ReadonlyMap<number, Table>> {
  return (yield* readCatalog(user)).spaces;
}

/** Takes a batch off the purge queue and returns its size, which is 0 once the queue is empty. No DDL may be running. */
export function purgeSome({ catalog }: Server, thread: Thread): Task<number> {
  return purgeBatch(thread, tablesBySpace({ thread, catalog }));
}
