// What the catalog keeps about a table or a view. It is plain data, from which storage's design of a table is derived.
// MariaDB keeps the same in a `.frm` file, and reads that into a `TABLE_SHARE`.

import type { Account } from '../../sql/event-tree';
import type { ViewSecurity } from '../../sql/privilege-tree';
import type { Select, SelectItem } from '../../sql/row-tree';
import type { KeyDesign, TableDesign } from '../../storage/handler';
import type { TypeDescription } from '../../types/column-type';
import { fieldShapeOf, typeOf } from '../../types/registry';

export interface QualifiedName {
  readonly database: string;
  readonly name: string;
}

export interface Versioned {
  /** It rises with each change to the object, and no other object has the same, not even a later one of its name. */
  readonly version: number;
}

export const ROW_FORMATS = ['dynamic', 'compact', 'redundant'] as const;
export type RowFormat = (typeof ROW_FORMATS)[number];
export const PRIMARY = 'PRIMARY';

export interface ColumnDefinition {
  name: string;
  type: TypeDescription;
  /** What DESCRIBE shows in place of the type's own spelling. Only the server's own tables have one. */
  shownType?: string;
  nullable: boolean;
  /** Without one, a nullable column defaults to NULL and any other must be given a value. */
  default?: { kind: 'now' } | { kind: 'value'; text: string };
  autoIncrement: boolean;
  comment: string;
}

export interface TableDefinition {
  columns: ColumnDefinition[];
  /** In MariaDB's order: the primary key, unique keys on NOT NULL columns, other unique keys, the rest. */
  keys: KeyDesign[];
  /** Further keys that storage keeps up and no statement is planned through. MariaDB: IGNORED indexes. */
  ignoredKeys?: KeyDesign[];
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

export function shownTypeOf({ type, shownType }: ColumnDefinition): string {
  return shownType ?? typeOf(type).spelling;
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
    secondaries: [...keys.filter((key) => key !== primary), ...(definition.ignoredKeys ?? [])],
  };
}

export interface ViewColumn extends ColumnDefinition {
  /** The column that it passes on unchanged, and which of the view's `reads` has it. */
  base: { read: number; column: string } | null;
}

/** `*` is spelt out, the table has its database, and no column has a qualifier. */
export interface ViewQuery extends Select {
  items: (SelectItem & { kind: 'expression' })[];
}

export interface ViewDefinition {
  definer: Account;
  security: ViewSecurity;
  columns: ViewColumn[];
  /** Each table that it uses, with the columns. A null stands for all of a table that was never defined. */
  reads: { table: QualifiedName; columns: (string | null)[] }[];
  /** Null for a pasted view, which can be checked but not run. */
  query: ViewQuery | null;
  isUpdatable: boolean;
}

export type View = QualifiedName & ViewDefinition & Versioned;
