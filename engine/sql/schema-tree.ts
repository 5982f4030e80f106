// The syntax trees of the statements that define tables, as far as the engine runs them. parsed-schema-tree.ts has the rest.
import type { TypeClause } from '../types/column-type';
import type { Expression, TableName } from './expression-tree';

export interface CollationClause {
  charset?: string;
  collation?: string;
}

export interface ColumnClause extends CollationClause {
  name: string;
  /** Its name is in capitals. */
  type: TypeClause;
  /** `CHAR(3) BINARY`: the character set's `_bin` collation. */
  binary?: boolean;
  nullable?: boolean;
  default?: Expression;
  autoIncrement?: boolean;
  key?: 'primary' | 'unique';
  comment?: string;
  /** Where its type is written. */
  offset: number;
}

export interface KeyClause {
  kind: 'primary' | 'unique' | 'plain';
  name?: string;
  parts: { column: string }[];
}

export interface TableOptions extends CollationClause {
  engine?: string;
  rowFormat?: string;
  autoIncrement?: string;
  connection?: string;
  comment?: string;
}

export interface CreateTable {
  kind: 'create-table';
  table: TableName;
  ifNotExists: boolean;
  columns: ColumnClause[];
  /** In the order written, the keys declared on a column among them. */
  keys: KeyClause[];
  options: TableOptions;
}

type Alteration =
  | { kind: 'add-key'; key: KeyClause; ifNotExists: boolean }
  | { kind: 'drop-key'; name: string; ifExists: boolean }
  | { kind: 'rebuild'; options: TableOptions };

/** CREATE INDEX and DROP INDEX are spellings of this. */
export interface AlterTable {
  kind: 'alter-table';
  table: TableName;
  alterations: Alteration[];
  /** Those spellings need INDEX instead of ALTER. */
  isIndexStatement?: boolean;
}
