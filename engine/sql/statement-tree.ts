// The syntax tree of a statement. Expressions, events, privileges and servers have theirs in files beside this one.

import type { EventStatement } from './event-tree';
import type { Expression, Feature, TableName, VariableName } from './expression-tree';
import type { SchemaStatement } from './parsed-schema-tree';
import type { Explain, Query, RowStatement, TransactionStatement } from './parsed-tree';
import type { CreateView, PrivilegeStatement } from './privilege-tree';
import type { Phrased, ProgramNode } from './program-tree';
import type { Delete, Insert, Select, Update, ValueOrDefault } from './row-tree';
import type { AlterTable, CollationClause, CreateTable } from './schema-tree';
import type { ServerStatement } from './server-tree';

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

/** A valid statement of which the tree says nothing but what to call it. */
export interface Unsupported extends Feature {
  kind: 'unsupported';
}

export const unsupported = (feature: string, offset: number): Unsupported => ({ kind: 'unsupported', feature, offset });

export type ParsedView = Omit<CreateView, 'select'> & { select: Query };

/** An interface, since a type's alias may not reach itself through another. */
export interface Nested {
  statement: ParsedStatement;
}

type ProgramStatement = ProgramNode<Nested> & Phrased;

/** Whatever the grammar reads. `unmodelled` is the first clause that it read but has no node for. */
export type ParsedStatement = (
  | Exclude<Statement, Select | Insert | Update | Delete | CreateView | { kind: SchemaStatement['kind'] }>
  | SchemaStatement
  | RowStatement
  | ParsedView
  | Explain
  | TransactionStatement
  | ProgramStatement
  | Unsupported
) & { unmodelled?: Feature };

/** A subject's part of the grammar: each statement's leading words, and the function that reads the rest. */
export type Statements = Record<string, (head: { text: string; offset: number }) => ParsedStatement>;

const ROW_KINDS = new Set(['select', 'set-operation', 'value-table', 'bracketed', 'insert', 'update', 'delete']);

export const isRowStatement = (statement: ParsedStatement): statement is RowStatement => ROW_KINDS.has(statement.kind);
