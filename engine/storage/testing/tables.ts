import { createThread, runAlone } from '../../threads/thread';
import { peekPage } from '../buffer/buffer-pool';
import { read32, write32 } from '../format/bytes';
import { formatOf } from '../format/page-layout';
import { heapNumberOf, nextOf } from '../record/header';
import { byteOrder } from '../record/shape';
import { deleteRow, insertRow, updateRow } from '../row/change';
import { checkTable } from '../row/check';
import { openCursor, readAll } from '../row/cursor';
import { createTable } from '../row/ddl';
import { createStorageMemory, startStorage } from '../start';
import { openTable } from '../table';
import { begin, commit, createTransaction, rollBack } from '../trx/transaction';

export function number(value) {
  const bytes = new Uint8Array(4);
  write32(bytes, 0, value);
  return bytes;
}

const printNumber = (bytes) => String(read32(bytes, 0));
const numberField = (name, nullable) => ({
  name,
  nullable,
  fixedBytes: 4,
  maxBytes: 4,
  order: byteOrder,
  print: printNumber,
});
const padField = {
  name: 'pad',
  nullable: false,
  fixedBytes: 0,
  maxBytes: 40000,
  order: byteOrder,
  print: (bytes) => `${bytes.length} bytes`,
};

export const toRow = ({ id, tag = null, pad = 0 }) => [
  number(id),
  tag === null ? null : number(tag),
  new Uint8Array(pad).fill(120),
];
const fromRow = ([id, tag, pad]) => ({ id: read32(id, 0), tag: tag && read32(tag, 0), pad: pad.length });

export function testTable({
  compact = true,
  pageSize = 4096,
  poolBytes = 16 << 20,
  wideKey = false,
  secondaries = [],
} = {}) {
  const memory = createStorageMemory({ poolBytes });
  const thread = createThread(memory, 0);
  thread.debug = 'fatal';
  const run = (task) => runAlone(thread, task);
  startStorage(thread);
  const design = {
    compact,
    columns: [numberField('id', false), numberField('tag', true), padField],
    primary: { name: 'PRIMARY', columns: wideKey ? [0, 2] : [0], unique: true },
    secondaries,
  };
  const table = openTable(design, run(createTable(thread, design, pageSize)));
  const events = [];

  function find(range = {}, index = table.clustered) {
    return run(readAll(openCursor(createTransaction(thread), table, { index, ranges: [range] })));
  }
  function statement(work) {
    const current = createTransaction(thread);
    begin(current);
    try {
      work(current);
    } catch (error) {
      run(rollBack(current));
      throw error;
    }
    run(commit(current));
  }
  const between = (low, high) => ({
    low: { key: [number(low)], inclusive: true },
    high: { key: [number(high)], inclusive: true },
  });

  return {
    memory,
    thread,
    table,
    run,
    events,
    between,
    traceEvents: () => {
      thread.trace = (event) => events.push(event);
    },
    page: (number) => peekPage(memory, { space: table.place.space, number }),
    rows: (range?, index?) => find(range, index).map(({ row }) => fromRow(row)),
    check: () => run(checkTable(thread, table)),
    insert: (rows) =>
      statement((current) => {
        for (const row of rows) run(insertRow(current, table, toRow(row)));
      }),
    remove: (low, high = low) =>
      statement((current) => {
        for (const found of find(between(low, high))) run(deleteRow(current, table, found));
      }),
    update: (low, high, change) =>
      statement((current) => {
        for (const found of find(between(low, high)))
          run(updateRow(current, table, found, toRow(change(fromRow(found.row)))));
      }),
  };
}

export const count = (length, make) => Array.from({ length }, (_, i) => make(i));

/** Searches the key-order list only, never the free list. */
export function recordWithHeapNumber(page: Uint8Array, heapNumber: number): number | null {
  for (let origin = formatOf(page).infimum; origin !== 0; origin = nextOf(page, origin)) {
    if (heapNumberOf(page, origin) === heapNumber) return origin;
  }
  return null;
}
