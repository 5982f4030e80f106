// The one door from the server to storage.

export type { Bound, KeyRange } from './btree/cursor';
export { advance, catalogVersion, underDictionaryMutex } from './counters';
export { CorruptPage, DuplicateKey, PoolFull, RowTooLong } from './errors';
export { COMPACT, REDUNDANT } from './format/page-layout';
export { FIRST_INODE_PAGE } from './format/space-layout';
export { checkpoint } from './mtr/checkpoint';
export { recordBytesMax } from './page/heap';
export { areSameBytes, compareKeys, type Field, type FieldShape, printField } from './record/shape';
export { freeOrphans, purgeMarked, type UndoEvent, undoUnfinished } from './recovery/clean-up';
export { type ReplayEvent, replayLog } from './recovery/replay';
export { deleteRow, insertRow, updateRow } from './row/change';
export { checkTable } from './row/check';
export { addIndex, advanceAutoIncrement, createTable, dropIndex, dropTable, type Purpose } from './row/ddl';
export { type FoundRow, onceEach, scanIndex, scanRows } from './row/select';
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
export { atomically } from './trx/atomically';
export { beginFilling, type Statement } from './trx/transaction';
export { purgeEntry, takeToPurge } from './undo/purge';
