/** One INSERT ... SELECT of a million rows, through SQL with latches and redo on, beside the same in MariaDB. */
import { equal } from 'node:assert/strict';
import { freeBytesFor } from '../storage/buffer/buffer-pool';
import { checkpoint } from '../storage/mtr/checkpoint';
import { runAlone } from '../threads/thread';
import { CREATE_TABLE, type Database, fillTable, MEBIBYTE, SETTINGS, startDatabase } from './database';
import { type Figure, growth, millisecondsOf } from './figure';
import { MARIADB_MISSING, type MariaDb, startMariaDb } from './mariadb';

const ROWS = 1_000_000;
const SAMPLES = 3;
const COUNT_ROWS = 'SELECT COUNT(*) FROM d.t';

/** The modulus is a prime, so no key repeats, and each key falls far from the one before. */
const KEYS = { ascending: 'seq', scattered: 'seq * 618033 MOD 1000003' };

interface Cost {
  readonly milliseconds: number;
  readonly mebibytes: number;
}

/** Memory is the pages that were filled, and what the statement has left on the heap and in buffers of its own. */
function insertHere({ server, run }: Database, rows: number, key: string): Cost {
  const bytesUsed = (): number => {
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return heapUsed + arrayBuffers - freeBytesFor(server.memory, SETTINGS.pageSize);
  };
  globalThis.gc?.();
  globalThis.gc?.();
  const before = bytesUsed();
  const milliseconds = millisecondsOf(() => run(fillTable(rows, key)));
  globalThis.gc?.({ type: 'minor' });
  const mebibytes = (bytesUsed() - before) / MEBIBYTE;
  equal(Number(run(COUNT_ROWS)), rows);
  run('DROP TABLE d.t');
  run(CREATE_TABLE);
  // So that no sample pays for the log of the one before.
  runAlone(server.thread, checkpoint(server.thread));
  return { milliseconds, mebibytes };
}

/** Milliseconds by the server's own clock, so that starting its client does not count. */
function insertThere(peer: MariaDb, key: string): number {
  const [microseconds, count] = peer.run(
    'CREATE DATABASE d',
    `${CREATE_TABLE} ENGINE=InnoDB`,
    'SET @start = NOW(6)',
    fillTable(ROWS, key),
    'SELECT TIMESTAMPDIFF(MICROSECOND, @start, NOW(6))',
    COUNT_ROWS,
    'DROP DATABASE d',
  );
  equal(Number(count), ROWS);
  return Number(microseconds) / 1000;
}

const rateOf = (milliseconds: number): number => (1000 * ROWS) / milliseconds;

function* measure(order: string, key: string, database: Database, peer: MariaDb | null): Generator<Figure> {
  const [small, large]: Cost[][] = [[], []];
  const peerRates: number[] = [];
  // In turns, so that a busy moment of the machine falls on both.
  for (let i = 0; i < SAMPLES; i++) {
    large.push(insertHere(database, ROWS, key));
    small.push(insertHere(database, ROWS / 10, key));
    if (peer) peerRates.push(rateOf(insertThere(peer, key)));
  }
  yield {
    work: `Insert ${ROWS.toLocaleString('en')} rows, ${order}`,
    unit: 'rows/s',
    samples: large.map(({ milliseconds }) => rateOf(milliseconds)),
    peer: peer
      ? { name: `MariaDB ${peer.version}`, samples: peerRates }
      : { name: 'MariaDB', missing: MARIADB_MISSING },
    target: { speedupMin: 2 },
    note: "MariaDB also writes to disk, with log flushing off. Latchwork's log and disk are memory.",
  };
  for (const [name, cost, unit] of [
    ['Time', 'milliseconds', 'ms'],
    ['Memory', 'mebibytes', 'MiB'],
  ] as const) {
    const [from, to] = [small, large].map((costs) => costs.map((each) => each[cost]));
    yield growth(`${name} for ten times the rows, ${order}`, from, to, unit);
  }
}

export default async function* inserts(): AsyncGenerator<Figure> {
  const peer = await startMariaDb([
    `--innodb-buffer-pool-size=${SETTINGS.poolBytes}`,
    `--innodb-log-file-size=${SETTINGS.logBytes}`,
    '--innodb-flush-log-at-trx-commit=0',
  ]);
  try {
    const database = startDatabase();
    for (const [order, key] of Object.entries(KEYS)) yield* measure(order, key, database, peer);
  } finally {
    await peer?.stop();
  }
}
