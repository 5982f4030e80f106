import type { Transaction } from '../../storage/handler';
import { createTransaction } from '../../storage/handler';
import type { Thread } from '../../threads/thread';
import { Diagnostics } from '../answer';
import type { Catalog } from '../catalog/catalog';
import type { Connection } from './connection';
import type { Server } from './server';

/** Everything that one statement runs with. */
export interface Context {
  readonly server: Server;
  readonly thread: Thread;
  readonly catalog: Catalog;
  readonly connection: Connection;
  /** The connection's. */
  readonly transaction: Transaction;
  readonly diagnostics: Diagnostics;
  /** Seconds since 1970. The clock stands still for the length of a statement. */
  readonly now: number;
  /** Whether a table was opened; only then does a statement without warnings clear the last one's. */
  usedTables: boolean;
  /** The statement is only asked about, so a table that was never defined is taken to exist. */
  readonly assumesTables?: boolean;
}

export function createContext(server: Server, thread: Thread, connection: Connection): Context {
  const now = connection.timestamp ?? server.settings.now();
  connection.transaction ??= createTransaction(thread);
  return {
    server,
    thread,
    catalog: server.catalog,
    connection,
    transaction: connection.transaction,
    diagnostics: new Diagnostics(),
    now,
    usedTables: false,
  };
}
