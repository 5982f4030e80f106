/**
 * The one door from the server to storage: nothing in `server/` imports any other file of this folder.
 * MariaDB: `handler`, which InnoDB implements as `ha_innobase`.
 *
 * Storage knows nothing of SQL. A row is a list of fields, each some bytes or NULL, and a table's design says only how
 * wide its fields are and how they compare. Whatever may have to wait is a `Task`.
 */

// Reading rows.
export { type Bound, type KeyRange, rangeOf } from './btree/cursor';
// Defining tables, and the limits on a definition.
export { underDictionaryMutex } from './counters';
// What can go wrong.
export { CorruptPage, DuplicateKey, PoolFull, RowTooLong } from './errors';
export { COMPACT, REDUNDANT } from './format/page-layout';
// Starting, and recovering from a crash.
export { checkpoint } from './mtr/checkpoint';
export { recordBytesMax } from './page/heap';
// Tables and their rows, as plain data.
export { areSameBytes, compareKeys, type Field, type FieldShape, printField } from './record/shape';
export { freeOrphans, purgeMarked, type UndoEvent, undoUnfinished } from './recovery/clean-up';
export { type ReplayEvent, replayLog } from './recovery/replay';
// Changing rows.
export { deleteRow, insertRow, updateRow } from './row/change';
export { checkTable } from './row/check';
export { type FoundRow, openCursor, type ReadRequest, type RowCursor, readAll } from './row/cursor';
export {
  addIndex,
  advanceAutoIncrement,
  createTable,
  dropIndex,
  dropTable,
  firstTablePlace,
  type Purpose,
} from './row/ddl';
export { createStorageMemory, type StorageSizes, startStorage } from './start';
export {
  clusteredKey,
  type Index,
  indexesOf,
  type KeyDesign,
  keyOf,
  layOutIndex,
  openIndex,
  openTable,
  type Row,
  type Table,
  type TableDesign,
  type TablePlace,
} from './table';
// Transactions.
export { atomically, attachTransaction, beginFilling, createTransaction, type Transaction } from './trx/transaction';
export { purgeBatch } from './undo/purge';
