// The syntax trees of the statements that read and change rows, as far as the engine runs them.
import type { ColumnPath, Expression, TableName } from './expression-tree';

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

interface Assignment {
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
