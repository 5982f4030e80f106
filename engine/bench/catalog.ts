/** What ten times the tables, views, databases, events or accounts cost to create, use and drop, one statement each. */
import { createUsualServer } from '../scenes/usual-server';
import { createClient, runStatement } from '../server/client';
import { loadGrants } from '../server/pasted/load';
import { runDue } from '../server/scheduler/scheduler';
import type { Server } from '../server/session/server';
import { assert } from '../threads/assert';
import { runAlone } from '../threads/thread';
import { MEBIBYTE } from './database';
import { type Figure, growth, millisecondsOf } from './figure';

const SMALL = 200;
const LARGE = 2000;
const SAMPLES = 5;
const NOW = 1_800_000_000;

/** Runs a statement, or several, for each object in turn. `#` stands for the object's number. */
type ForEach = (...statements: string[]) => void;

const WORKLOADS: Record<string, (forEach: ForEach, server: Server, count: number) => void> = {
  tables(forEach) {
    forEach('CREATE TABLE t# (id INT PRIMARY KEY)', 'INSERT INTO t# VALUES (1)');
    forEach('SELECT id FROM t#', 'DROP TABLE t#');
  },
  views(forEach) {
    forEach('CREATE VIEW v# AS SELECT # AS n');
    forEach('SELECT n FROM v#', 'DROP VIEW v#');
  },
  databases(forEach) {
    forEach('CREATE DATABASE d#');
    forEach('USE d#', 'DROP DATABASE d#');
  },
  events(forEach, server, count) {
    forEach('CREATE EVENT e# ON SCHEDULE EVERY 1 DAY DO DO 1');
    assert(runDue(server).length === count, 'an event did not run');
    forEach("ALTER EVENT e# COMMENT 'changed'", 'DROP EVENT e#');
  },
  'accounts, each with a grant, a role and a login'(forEach) {
    forEach('CREATE USER u#', 'GRANT SELECT ON d.* TO u#', 'CREATE ROLE r#', 'GRANT r# TO u#');
    forEach(
      'connect (c,localhost,u#,,d)',
      'SET ROLE r#',
      'SELECT seq FROM seq_1_to_1',
      'connection default',
      'disconnect c',
    );
    forEach('REVOKE SELECT ON d.* FROM u#', 'DROP ROLE r#', 'DROP USER u#');
  },
  'pasted accounts, each with a database'(_, server, count) {
    const lines = ['GRANT SELECT, INSERT ON d#.* TO u#;', 'REVOKE INSERT ON d#.* FROM u#;', 'DROP USER u#;'];
    const text = lines.flatMap((line) => Array.from({ length: count }, (_, i) => line.replaceAll('#', String(i))));
    assert(loadGrants(server, text.join('\n')).problems.length === 0, 'a pasted statement failed');
  },
};

/** The server's start is left out, since it would make any growth look smaller. */
function millisecondsFor(workload: (typeof WORKLOADS)[string], count: number): number {
  const server = createUsualServer({ poolBytes: 256 * MEBIBYTE, now: () => NOW, scheduler: 'ON' });
  const client = createClient(server);
  function run(sql: string): void {
    const { error } = runAlone(server.thread, runStatement(client, sql));
    if (error) throw new Error(`${sql}: ${error.message}`);
  }
  const forEach: ForEach = (...statements) => {
    for (let i = 0; i < count; i++) for (const sql of statements) run(sql.replaceAll('#', String(i)));
  };
  run('CREATE DATABASE d');
  run('USE d');
  globalThis.gc?.();
  return millisecondsOf(() => workload(forEach, server, count));
}

/** The first run of each size is not counted. The large goes first, so that the small runs on compiled code too. */
export default function* catalog(): Iterable<Figure> {
  for (const [objects, workload] of Object.entries(WORKLOADS)) {
    const [large, small] = [LARGE, SMALL].map((count) =>
      Array.from({ length: SAMPLES + 1 }, () => millisecondsFor(workload, count)).slice(1),
    );
    yield growth(`Create, use and drop 2,000 ${objects}, against 200`, small, large, 'ms');
  }
}
