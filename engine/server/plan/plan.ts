/**
 * A plan is a statement with its names resolved and its expressions compiled. It holds nothing of the connection or of
 * the moment, and its literals are parameters, so it could be kept and run again. MariaDB: a prepared `JOIN`.
 *
 * Which index to read depends on the parameters' values, so that is chosen in each run, by `access.ts`.
 */

import type { Expression } from '../../sql/expression-tree';
import type { RowChoice } from '../../sql/row-tree';
import type { Field } from '../../storage/handler';
import type { CatalogTable } from '../catalog/catalog';
import type { Aggregate } from '../expressions/aggregates';
import type { Scope } from '../expressions/compile';
import type { Evaluate, Execution, InputRow, Operand, TableRow } from '../expressions/operand';
import type { ComputedTable, Sequence } from '../schemas/computed';

/** What a source brings into the statement's expressions. */
interface Names {
  readonly database: string;
  /** The table's alias, if it has one. */
  readonly name: string;
  readonly columns: readonly { readonly name: string; readonly operand: Operand }[];
  /** Set if the source belongs to a view's query. */
  readonly within?: Scope['view'];
}

/** `slot` is its place in an `InputRow`. */
export interface TableSource extends Names {
  readonly kind: 'table';
  readonly slot: number;
  readonly found: CatalogTable;
  /** The columns that the statement names, noted as its expressions are compiled. A change needs whole rows. */
  readonly needed: Set<number>;
}

/** Where a statement's rows come from. MariaDB: `TABLE_LIST`. */
export type Source =
  | TableSource
  | (Names & { readonly kind: 'sequence'; readonly slot: number; readonly sequence: Sequence })
  | (Names & { readonly kind: 'computed'; readonly slot: number; readonly table: ComputedTable })
  /** Its rows are those that the view's own query reads, and its columns are that query's outputs over them. */
  | (Names & { readonly kind: 'view'; readonly query: QueryPlan })
  /** One row with no columns. */
  | (Names & { readonly kind: 'none' });

/** A WHERE clause. Its tree is kept, with the operand of each part, so that key ranges can be drawn from it. */
export interface Condition {
  readonly expression: Expression;
  readonly parts: ReadonlyMap<Expression, Operand>;
  readonly accepts: Evaluate<boolean>;
}

export interface SortKey {
  readonly operand: Operand;
  readonly descending: boolean;
}

/** The rows that WHERE, ORDER BY and LIMIT choose. */
export interface Selection<From extends Source = Source> {
  readonly source: From;
  readonly where?: Condition;
  readonly keys: readonly SortKey[];
  readonly limit?: RowChoice['limit'];
}

/** A column of a query's result. */
export interface Output {
  readonly heading: string;
  readonly operand: Operand;
}

export interface QueryPlan extends Selection {
  readonly outputs: readonly Output[];
  readonly aggregates: readonly Aggregate[];
  readonly distinct: boolean;
}

/** Works out one column's value from `input` and puts it into `row`. */
export type Assign = (row: Field[], input: InputRow, execution: Execution) => void;

export interface InsertPlan {
  readonly target: TableSource;
  /** They make what each new row starts as. */
  readonly defaults: readonly Assign[];
  /** A listed value may refer to the columns of its own row. */
  readonly rows:
    | { readonly kind: 'values'; readonly lists: readonly (readonly Assign[])[] }
    | { readonly kind: 'select'; readonly query: QueryPlan; readonly assigns: readonly Assign[] };
}

export interface DeletePlan extends Selection<TableSource> {
  /** Whether it has an ORDER BY, even one by constants alone. */
  readonly isOrdered: boolean;
}

export interface UpdatePlan extends DeletePlan {
  readonly columns: readonly number[];
  /** They run from left to right, and each sees what the earlier ones did. */
  readonly assigns: readonly Assign[];
}

export function inputOf(slot: number, values: TableRow): InputRow {
  const row = new Array<TableRow | undefined>(slot + 1);
  row[slot] = values;
  return row;
}
