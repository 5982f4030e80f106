import type { Field } from '../../../storage/handler';
import { beginFilling, compareKeys, insertRow, keyOf, openCursor, type Row } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import type { ColumnType } from '../../../types/column-type';
import { sqlRulesOf, typeOf } from '../../../types/registry';
import type { CatalogTable } from '../../catalog/catalog';
import { isCompact, type TableDefinition } from '../../catalog/definition';
import { errors } from '../../errors';
import { namingDuplicates } from '../../execute/changes';
import type { Context } from '../../session/context';
import { nextAutoIncrement, raiseAutoIncrement, replaceTable } from './tables';

/**
 * Copies a table's rows, in key order, into a new tablespace with the same columns, and returns their number. The
 * AUTO_INCREMENT counter is carried over unless a next value is asked for.
 */
export function* rebuildTable(
  context: Context,
  old: CatalogTable,
  definition: TableDefinition,
  nextValue?: bigint,
): Task<number> {
  const { thread } = context;
  const convert = rowConverter(old, definition);
  const rows: Row[] = [];
  const cursor = openCursor(context.transaction, old.table);
  try {
    for (let found = yield* cursor.next(); found; found = yield* cursor.next())
      rows.push(convert(found.row, rows.length + 1));
  } finally {
    yield* cursor.close();
  }
  const next = nextValue ?? (yield* nextAutoIncrement(context, old.table));

  const replacement = replaceTable(context, old, definition, function* (table) {
    const { clustered } = table;
    if (table.design.primary)
      rows.sort((a, b) => compareKeys(clustered.shape, keyOf(clustered, a), keyOf(clustered, b)));
    // If this fails the whole tablespace goes, so there is nothing to roll back.
    const filling = beginFilling(thread);
    for (const row of rows) yield* insertRow(filling, table, row);
    yield* raiseAutoIncrement(context, table, rows.reduce(beyondCounter(definition), next));
  });
  yield* namingDuplicates(definition, replacement);
  return rows.length;
}

/** A column may have become NOT NULL, and CHAR is padded differently in another row format. */
function rowConverter(
  { database, name: table, definition: old }: CatalogTable,
  definition: TableDefinition,
): (row: Row, position: number) => Field[] {
  const compact = isCompact(definition);
  const types = definition.columns.map(({ type }) => typeOf(type));
  const repad = (field: Uint8Array, { encode, decode }: ColumnType): Uint8Array =>
    compact === isCompact(old) ? field : encode(decode(field), compact);
  return (row, position) =>
    definition.columns.map(({ name, nullable }, i) => {
      const field = row[i];
      if (!field && !nullable) throw errors.dataTruncated({ database, table, column: name, row: position });
      return field && repad(field, types[i]);
    });
}

/** Raises a next value past a row's own. */
function beyondCounter({ columns }: TableDefinition): (next: bigint, row: Row) => bigint {
  const column = columns.findIndex(({ autoIncrement }) => autoIncrement);
  const counting = column < 0 ? undefined : sqlRulesOf(columns[column].type).counting;
  return (next, row) => {
    const field = row[column];
    const value = field && counting ? counting.decode(field) : 0;
    return value >= next ? BigInt(value) + 1n : next;
  };
}
