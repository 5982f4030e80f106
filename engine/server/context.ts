import type { Thread } from '../threads/thread';
import type { Catalog } from './catalog/catalog';
import type { Connection } from './connection';
import type { Diagnostics } from './diagnostics';
import type { Server } from './server';

/** Everything that one statement runs with. */
export interface Context {
  readonly server: Server;
  readonly thread: Thread;
  readonly catalog: Catalog;
  readonly connection: Connection;
  readonly diagnostics: Diagnostics;
  /** Seconds since 1970. The clock stands still for the length of a statement. */
  readonly now: number;
  /** Whether a table was opened; only then does a statement without warnings clear the last one's. */
  usedTables: boolean;
}
