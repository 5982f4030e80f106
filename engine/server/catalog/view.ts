// What the catalog keeps about a view.
import type { Account } from '../../sql/event-tree';
import type { ViewSecurity } from '../../sql/privilege-tree';
import type { Select, SelectItem } from '../../sql/statement-tree';
import type { QualifiedName } from './catalog';
import type { ColumnDefinition } from './definition';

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

export type View = QualifiedName & ViewDefinition;
