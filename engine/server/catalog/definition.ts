// What the catalog keeps about a table: plain data, from which storage's design of it is derived.
import type { KeyDesign, TableDesign } from '../../storage/handler';
import { type ColumnType, fieldShapeOf } from '../../types/column-type';

export const ROW_FORMATS = ['dynamic', 'compact', 'redundant'] as const;
export type RowFormat = (typeof ROW_FORMATS)[number];
export const PRIMARY = 'PRIMARY';

export interface ColumnDefinition {
  name: string;
  type: ColumnType;
  nullable: boolean;
  /** Without one, a nullable column defaults to NULL and any other must be given a value. */
  default?: { kind: 'now' } | { kind: 'value'; text: string };
  autoIncrement: boolean;
  comment: string;
}

export interface TableDefinition {
  columns: ColumnDefinition[];
  /** In the server's order: the primary key, unique keys on NOT NULL columns, other unique keys, the rest. */
  keys: KeyDesign[];
  rowFormat: RowFormat;
  /** Whether ROW_FORMAT was given, and so is shown. */
  rowFormatGiven: boolean;
  collation: string;
  comment: string;
  /** Names a server, alone or before a `/` or `\`. */
  connection?: string;
}

/** Columns and keys are named without regard to case. */
export function isSameName(a: string, b: string): boolean {
  return a === b || a.toLowerCase() === b.toLowerCase();
}

export function isCompact({ rowFormat }: Pick<TableDefinition, 'rowFormat'>): boolean {
  return rowFormat !== 'redundant';
}

/** Whether the key tells every row from every other. */
export function identifiesRows(key: KeyDesign, columns: ColumnDefinition[]): boolean {
  return key.unique && key.columns.every((column) => !columns[column].nullable);
}

/** The first key that identifies rows is the clustered one. */
export function designOf(definition: TableDefinition): TableDesign {
  const { columns, keys } = definition;
  const compact = isCompact(definition);
  const primary = keys.find((key) => identifiesRows(key, columns)) ?? null;
  return {
    compact,
    columns: columns.map((column) => fieldShapeOf(column, compact)),
    primary,
    secondaries: keys.filter((key) => key !== primary),
  };
}
