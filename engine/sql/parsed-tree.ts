// The syntax trees of queries, row changes and transactions, in full. They are a superset of the trees that the engine
// runs (expression-tree.ts and row-tree.ts), so a tree that uses nothing more is already one of those. Whatever is more
// has an `offset`, for the error that refuses it. MariaDB: `LEX`, `SELECT_LEX` and `TABLE_LIST`.
import type { CallWith, ColumnPath, ComparisonOperator, ExpressionWith, TableName } from './expression-tree';
import type { RowChoice, TableReference } from './row-tree';

export interface Placed {
  offset: number;
}

// Expressions.

export type ExtraOperator = '|' | '&' | '^' | '~' | '<<' | '>>' | 'BINARY' | 'REGEXP' | 'SOUNDS LIKE';

/** A function with a syntax of its own, such as CAST, or one that is named with its database. */
export interface SpecialCall extends Placed {
  kind: 'special-call';
  /** A bare name in backticks may be a built-in function's, and then the engine may lack only the spelling. */
  isQuoted?: boolean;
  /** In capitals. */
  name: string;
  /** Every expression between its brackets, in the order written. */
  operands: ParsedExpression[];
}

type ExtraExpression =
  | { kind: 'parameter'; offset: number }
  /** `b'01'`, `TIME '10:00'` or `_latin1'a'`, as written. */
  | { kind: 'typed-literal'; text: string; offset: number }
  | { kind: 'row'; operands: ParsedExpression[]; offset: number }
  | { kind: 'operator'; operator: ExtraOperator; operands: ParsedExpression[]; offset: number }
  | { kind: 'assign'; userVariable: string; operands: [ParsedExpression]; offset: number }
  /** `VALUES(c)`: what an upsert would have inserted. */
  | { kind: 'inserted'; path: ColumnPath; offset: number }
  | { kind: 'over'; operands: [ParsedExpression]; window: Window; offset: number }
  | { kind: 'subquery' | 'exists'; query: Query; offset: number }
  /** `IN (query)` is `= ANY (query)`. */
  | {
      kind: 'quantified';
      operator: ComparisonOperator;
      quantifier: 'ANY' | 'ALL';
      operands: [ParsedExpression];
      query: Query;
      offset: number;
    }
  | SpecialCall;

export type ParsedExpression = ExpressionWith<ExtraExpression>;
export type ParsedCall = CallWith<ExtraExpression>;
export type ParsedValue = ParsedExpression | { kind: 'default' };

export interface ParsedOrdering {
  expression: ParsedExpression;
  descending: boolean;
}

/** Its frame is read, but not kept. */
export interface Window {
  /** The named window that it builds on. */
  base?: string;
  partitionBy: ParsedOrdering[];
  orderBy: ParsedOrdering[];
}

// Tables.

export interface IndexHint extends Placed {
  verb: 'USE' | 'FORCE' | 'IGNORE';
  purpose?: 'JOIN' | 'ORDER BY' | 'GROUP BY';
  indexes: string[];
}

export interface NamedTable extends TableReference {
  /** It has none, like the runnable tree that it extends. */
  kind?: undefined;
  hints?: IndexHint[];
}

/** A comma is an inner join with no condition. */
export interface Join extends Placed {
  kind: 'join';
  type: 'inner' | 'straight' | 'left' | 'right';
  left: TableExpression;
  right: TableExpression;
  isNatural: boolean;
  on?: ParsedExpression;
  using?: string[];
}

export type TableExpression =
  | NamedTable
  | Join
  /** Only MySQL lets it name its columns. */
  | { kind: 'derived'; query: Query; alias: string; columns?: string[]; offset: number }
  | { kind: 'json-table'; document: ParsedExpression; columns: string[]; alias: string; offset: number };

// Queries.

export interface CommonTable {
  name: string;
  columns?: string[];
  query: Query;
}

export interface Locking extends Placed {
  mode: 'FOR UPDATE' | 'LOCK IN SHARE MODE';
  /** The seconds to wait, which are 0 for NOWAIT. */
  wait?: number | 'skip-locked';
}

/** The clauses around a query of any kind. */
export interface QueryClauses {
  with?: Placed & { isRecursive: boolean; tables: CommonTable[] };
  orderBy: ParsedOrdering[];
  limit?: RowChoice['limit'];
  locking?: Locking;
  into?: Into;
}

export type Into = Placed & ({ variables: { name: string; isUser: boolean }[] } | { file: string });

export type ParsedItem =
  | { kind: 'all'; table?: TableName }
  | { kind: 'expression'; expression: ParsedExpression; alias?: string; text: string };

export interface ParsedSelect extends QueryClauses {
  kind: 'select';
  distinct: boolean;
  items: ParsedItem[];
  from?: TableExpression;
  where?: ParsedExpression;
  groupBy?: Placed & { keys: ParsedOrdering[]; withRollup: boolean };
  having?: Placed & { condition: ParsedExpression };
  windows?: Placed & { named: (Window & { name: string })[] };
}

export interface SetOperand extends Placed {
  operator: 'UNION' | 'INTERSECT' | 'EXCEPT';
  keepsDuplicates: boolean;
  query: Query;
}

export type Query =
  | ParsedSelect
  /** From left to right. INTERSECT binds more tightly than the others, so a run of it is one operand of theirs. */
  | (QueryClauses & { kind: 'set-operation'; first: Query; rest: SetOperand[] })
  | (QueryClauses & Placed & { kind: 'value-table'; rows: ParsedValue[][] })
  /** A query in brackets with more clauses after them. Brackets alone leave no node. */
  | (QueryClauses & Placed & { kind: 'bracketed'; query: Query });

// Row changes.

export interface ParsedAssignment {
  column: ColumnPath;
  value: ParsedValue;
}

export type Returning = Placed & { items: ParsedItem[] };

export interface ParsedInsert {
  kind: 'insert';
  table: TableName;
  columns: ColumnPath[];
  source: Query | { kind: 'values'; rows: ParsedValue[][] };
  /** REPLACE is an INSERT that first deletes the rows in its way. */
  replaces?: Placed;
  ignore?: Placed;
  onDuplicate?: Placed & { assignments: ParsedAssignment[] };
  returning?: Returning;
}

interface ParsedChange extends Pick<ParsedSelect, 'where' | 'orderBy' | 'limit'> {
  table: TableExpression;
  ignore?: Placed;
}

export interface ParsedUpdate extends ParsedChange {
  kind: 'update';
  assignments: ParsedAssignment[];
}

export interface ParsedDelete extends ParsedChange {
  kind: 'delete';
  /** In the forms for several tables, those that lose rows. */
  targets?: Placed & { tables: TableName[] };
  returning?: Returning;
}

export type RowStatement = Query | ParsedInsert | ParsedUpdate | ParsedDelete;

/** DESCRIBE is another spelling. ANALYZE also runs the statement. */
export interface Explain extends Placed {
  kind: 'explain';
  analyzes: boolean;
  /** In capitals: TRADITIONAL, EXTENDED, PARTITIONS, or whatever follows `FORMAT =`. */
  format: string;
  statement: RowStatement;
}

// Transactions and table locks.

export type Isolation = 'READ UNCOMMITTED' | 'READ COMMITTED' | 'REPEATABLE READ' | 'SERIALIZABLE';

export interface TransactionTraits {
  isolation?: Isolation;
  isReadOnly?: boolean;
  withSnapshot?: boolean;
}

export interface TableLock {
  table: TableReference;
  mode: 'READ' | 'WRITE';
}

export type TransactionStatement = Placed &
  (
    | ({ kind: 'begin' } & TransactionTraits)
    /** With no scope, it is for the next transaction alone. */
    | ({ kind: 'set-transaction'; scope?: 'global' | 'session' } & TransactionTraits)
    /** `chain` and `release` are undefined where the session's `completion_type` decides. */
    | { kind: 'commit' | 'rollback'; chain?: boolean; release?: boolean }
    | { kind: 'savepoint' | 'rollback-to-savepoint' | 'release-savepoint'; name: string }
    | { kind: 'lock-tables'; locks: TableLock[]; waitSeconds?: number }
    | { kind: 'unlock-tables' }
  );
