// The syntax tree of a statement. Expressions, events, privileges and servers have theirs in files beside this one.
import type { EventStatement } from './event-tree';
import type { ColumnPath, Expression, VariableName } from './expression-tree';
import type { PrivilegeStatement } from './privilege-tree';
import type { ServerStatement } from './server-tree';

export interface TableName {
  database?: string;
  name: string;
}

export interface TableReference extends TableName {
  alias?: string;
}

export type SelectItem =
  { kind: 'all'; table?: TableName } | { kind: 'expression'; expression: Expression; alias?: string; text: string };

export interface Ordering {
  expression: Expression;
  descending: boolean;
}

/** The clauses that SELECT, UPDATE and DELETE choose their rows with. */
export interface RowChoice {
  where?: Expression;
  orderBy: Ordering[];
  limit?: { skip: number; count: number };
}

export interface Select extends RowChoice {
  kind: 'select';
  distinct: boolean;
  items: SelectItem[];
  from?: TableReference;
}

export type ValueOrDefault = Expression | { kind: 'default' };

export interface Assignment {
  column: ColumnPath;
  value: ValueOrDefault;
}

export interface Insert {
  kind: 'insert';
  table: TableName;
  /** Empty when the statement names none. */
  columns: ColumnPath[];
  source: Select | { kind: 'values'; rows: ValueOrDefault[][] };
}

export interface Update extends RowChoice {
  kind: 'update';
  table: TableReference;
  assignments: Assignment[];
}

export interface Delete extends RowChoice {
  kind: 'delete';
  table: TableName;
}

export interface CollationClause {
  charset?: string;
  collation?: string;
}

export interface ColumnClause extends CollationClause {
  name: string;
  /** In capitals, and by its main name: INT for INTEGER. */
  type: string;
  length?: number;
  unsigned?: boolean;
  /** `CHAR(3) BINARY`: the character set's `_bin` collation. */
  binary?: boolean;
  nullable?: boolean;
  default?: Expression;
  autoIncrement?: boolean;
  key?: 'primary' | 'unique';
  comment?: string;
  offset: number;
}

export interface KeyClause {
  kind: 'primary' | 'unique' | 'plain';
  name?: string;
  columns: string[];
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

export type Alteration =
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

export type Setting = { variable: VariableName; value: ValueOrDefault } | { userVariable: string; value: Expression };

export type Statement =
  | Select
  | Insert
  | Update
  | Delete
  | CreateTable
  | AlterTable
  | EventStatement
  | ServerStatement
  | PrivilegeStatement
  | { kind: 'do'; expressions: Expression[] }
  | { kind: 'drop-table'; tables: TableName[]; ifExists: boolean }
  | { kind: 'truncate'; table: TableName }
  | { kind: 'check' | 'optimize' | 'analyze'; tables: TableName[] }
  | { kind: 'create-database'; name: string; ifNotExists: boolean; options: CollationClause }
  | { kind: 'drop-database'; name: string; ifExists: boolean }
  | { kind: 'use'; name: string }
  | { kind: 'set'; settings: Setting[] }
  | { kind: 'show-databases'; like?: string }
  | { kind: 'show-tables'; full: boolean; database?: string; like?: string }
  | { kind: 'show-columns'; table: TableName }
  | { kind: 'show-create-table'; table: TableName }
  | { kind: 'show-variables'; scope?: VariableName['scope']; like?: string }
  | { kind: 'show-warnings' };

export type StatementOf<Kind extends Statement['kind']> = Statement & { kind: Kind };
