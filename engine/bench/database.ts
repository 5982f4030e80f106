/** The server and the table that the benchmarks of rows share. */
import { createClient, runStatement } from '../server/client';
import type { Server, ServerSettings } from '../server/session/server';
import { createServer } from '../server/start-up';
import { runAlone } from '../threads/thread';

export const MEBIBYTE = 2 ** 20;

/** The log is as large as MariaDB's is by default. */
export const SETTINGS = {
  pageSize: 16_384,
  poolBytes: 256 * MEBIBYTE,
  logBytes: 96 * MEBIBYTE,
  defaultRowFormat: 'dynamic',
  seed: 1,
  now: () => 1_800_000_000,
} as const satisfies ServerSettings;

export const CREATE_TABLE = 'CREATE TABLE d.t (id INT PRIMARY KEY, n INT NOT NULL, note VARCHAR(40) NOT NULL)';

/** `key` is an expression in `seq`. */
export const fillTable = (rows: number, key = 'seq'): string =>
  `INSERT INTO d.t SELECT ${key}, seq, 'a note of some length' FROM d.seq_1_to_${rows}`;

export interface Database {
  readonly server: Server;
  /** Gives the first value of the answer, and throws on an error. */
  run(sql: string): unknown;
}

/** A new server with the empty table. */
export function startDatabase(): Database {
  const server = createServer(SETTINGS);
  const client = createClient(server);
  function run(sql: string): unknown {
    const { error, rows } = runAlone(server.thread, runStatement(client, sql));
    if (error) throw new Error(`${sql}: ${error.message}`);
    return rows?.[0]?.[0];
  }
  run('CREATE DATABASE d');
  run(CREATE_TABLE);
  return { server, run };
}
