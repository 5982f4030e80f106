/** Playing a script on Latchwork and on a real server, each of which then gives up the table's live index pages. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { MariaDb } from '../bench/mariadb';
import { poolPages } from '../files/index-survey';
import { bytesSource, openTablespace } from '../files/tablespace';
import { listTables } from '../server/catalog/catalog';
import { createClient, runStatement } from '../server/client';
import { createServer } from '../server/start-up';
import type { IndexShape } from '../storage/record/shape';
import { indexesOf } from '../storage/table';
import { runAlone } from '../threads/thread';
import type { Trace } from '../threads/trace';
import type { IndexPages } from './differences';
import { indexPagesOf } from './differences';
import type { Script } from './random-script';

const POOL_BYTES = 256 * 2 ** 20;

/** Latchwork purges at the end of every statement. This makes the server wait until it has done the same. */
const WAIT_FOR_PURGE = 'SET GLOBAL innodb_max_purge_lag_wait=0';

export function serverOptions(pageSize: number): string[] {
  return [
    `--innodb-page-size=${pageSize}`,
    `--innodb-buffer-pool-size=${POOL_BYTES}`,
    '--innodb-flush-log-at-trx-commit=0',
    // Several purge threads would remove records in no fixed order.
    '--innodb-purge-threads=1',
    // Statistics are gathered by transactions in the background, which could hold purge back.
    '--innodb-stats-persistent=0',
    '--innodb-stats-auto-recalc=0',
  ];
}

/** The shapes are in order of index id. Throws if a statement fails. */
export function playOnLatchwork(
  { pageSize, statements }: Script,
  trace: Trace | null = null,
): { pages: IndexPages; shapes: IndexShape[] } {
  const server = createServer({ pageSize, poolBytes: POOL_BYTES, defaultRowFormat: 'dynamic', seed: 1, now: () => 0 });
  const client = createClient(server);
  server.thread.trace = trace;
  for (const statement of statements) {
    const { error } = runAlone(server.thread, runStatement(client, statement));
    if (error) throw new Error(`Latchwork refused ${statement}: ${error.message}`);
  }
  const [{ table }] = runAlone(server.thread, listTables(server));
  const indexes = indexesOf(table).sort((a, b) => a.id - b.id);
  return { pages: indexPagesOf(poolPages(server.memory, table.place)), shapes: indexes.map(({ shape }) => shape) };
}

/** The server must have been started with the options for the script's page size. Throws if a statement fails. */
export function playOnServer(server: MariaDb, { statements }: Script): IndexPages {
  server.run(
    ...['DROP DATABASE IF EXISTS d', ...statements].flatMap((statement) => [statement, WAIT_FOR_PURGE]),
    'FLUSH TABLES d.t FOR EXPORT',
    'UNLOCK TABLES',
  );
  return indexPagesOf(openTablespace(bytesSource(readFileSync(join(server.dataFolder, 'd', 't.ibd')))));
}
