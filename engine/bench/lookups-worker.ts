/** One thread of the lookup benchmark. For each order it looks up random rows for a time, and answers with its rate. */

import { equal } from 'node:assert/strict';
import { parentPort, workerData } from 'node:worker_threads';
import { findTable } from '../server/catalog/catalog';
import { createClient, runStatement } from '../server/client';
import { serverOn } from '../server/start-up';
import { rangeOf } from '../storage/btree/cursor';
import { openCursor, readAll } from '../storage/row/cursor';
import { createTransaction } from '../storage/trx/transaction';
import { assert } from '../threads/assert';
import { attachMemory, type MemoryHandle } from '../threads/memory';
import { runParallel } from '../threads/parallel';
import type { Task } from '../threads/thread';
import { decodeInteger, encodeInteger } from '../types/columns/integers';
import { SETTINGS } from './database';

export interface Seat {
  readonly memory: MemoryHandle;
  readonly id: number;
  readonly rows: number;
}

export interface Order {
  readonly layer: keyof typeof LAYERS;
  readonly milliseconds: number;
}

const LOOKUPS_PER_BATCH = 200;
const INT_BYTES = 4;

const seat: Seat = workerData;
const server = serverOn(attachMemory(seat.memory), SETTINGS, seat.id);
const { thread, random } = server;
const client = createClient(server);
const found = runParallel(thread, findTable(server, { database: 'd', name: 't' }));
assert(found, 'the table to read exists');
const { table } = found;
const transaction = createTransaction(thread);

/** Each gives the row's `n`. */
const LAYERS = {
  *sql(id: number): Task<number> {
    const { rows } = yield* runStatement(client, `SELECT n FROM d.t WHERE id = ${id}`);
    return Number(rows?.[0][0]);
  },
  *storage(id: number): Task<number> {
    const ranges = [rangeOf([encodeInteger(id, INT_BYTES, false)])];
    const field = (yield* readAll(openCursor(transaction, table, { ranges })))[0]?.row[1];
    return field ? Number(decodeInteger(field, false)) : Number.NaN;
  },
};

function* lookUpBatch(layer: Order['layer']): Task {
  for (let i = 0; i < LOOKUPS_PER_BATCH; i++) {
    const id = 1 + random(seat.rows);
    equal(yield* LAYERS[layer](id), id);
  }
}

parentPort?.on('message', ({ layer, milliseconds }: Order) => {
  const start = performance.now();
  let lookups = 0;
  for (; performance.now() - start < milliseconds; lookups += LOOKUPS_PER_BATCH)
    runParallel(thread, lookUpBatch(layer));
  parentPort?.postMessage((1000 * lookups) / (performance.now() - start));
});
