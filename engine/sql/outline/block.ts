// An outline says which tables and columns a statement names, and in which scope, and nothing of what it computes.
import type { ColumnPath, TableName } from '../expression-tree';

export type Change = 'INSERT' | 'UPDATE' | 'DELETE';

/** A table, or else the result of a query, with its columns' names if they were listed. */
export type Relation = { alias: string } & ({ table: TableName } | { result: Block | null; columns?: string[] });

export interface Mention {
  path: ColumnPath;
  /**
   * `late` is a read that may mean a result of its own SELECT, `joined` a read in every table that has the column, and
   * `doubtful` a read only if some table is known to have it: it may be a keyword.
   */
  use: 'read' | 'late' | 'joined' | 'doubtful' | 'INSERT' | 'UPDATE';
}

export type Output = { name: string; path?: ColumnPath } | { all: Partial<TableName> };

/** One SELECT, or the statement that changes rows. */
export interface Block {
  relations: Relation[];
  mentions: Mention[];
  outputs: Output[];
  isNaturalJoin: boolean;
  /** What is done to whole relations, by their aliases. */
  changes: { alias: string; change: Change; fillsAll?: boolean }[];
  inner: Block[];
}

export const emptyBlock = (): Block => ({
  relations: [],
  mentions: [],
  outputs: [],
  isNaturalJoin: false,
  changes: [],
  inner: [],
});

export function pathOf(names: string[]): ColumnPath {
  const [name, table, database] = names.toReversed();
  return { database, table, name };
}
