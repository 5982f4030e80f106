// The syntax trees of stored programs and of the statements that only they can hold. The engine runs none of them yet,
// apart from the outermost block of an event's body. MariaDB: `sp_head`, which keeps a body as a list of `sp_instr`.
import type { Account } from './event-tree';
import type { TableName } from './expression-tree';
import type { ParsedColumn } from './parsed-schema-tree';
import type { ParsedExpression, ParsedValue, Query } from './parsed-tree';

/** A type is written out, or taken from a column, or it is a row of fields or that of a table or a cursor. */
export type VariableType = ParsedColumn | { ofColumn: string[] } | { ofRow: TableName } | { fields: ParsedColumn[] };

export interface Parameter {
  mode: 'IN' | 'OUT' | 'INOUT';
  name: string;
  type: VariableType;
}

/** What a handler catches, or SIGNAL raises. */
export type Condition =
  { code: number } | { sqlstate: string } | { name: string } | { class: 'SQLWARNING' | 'SQLEXCEPTION' | 'NOT FOUND' };

/** These trees hold statements of any kind, and are among them, so that type is given to them. */
interface Nesting {
  statement: unknown;
}

export interface Branch<Inner extends Nesting> {
  condition: ParsedExpression;
  body: Inner['statement'][];
}

/** What a FOR loop goes through. */
export type LoopSource =
  | { from: ParsedExpression; to: ParsedExpression; isReversed: boolean }
  | { cursor: ParsedExpression }
  | { query: Query };

export type CompoundNode<Inner extends Nesting> =
  | { kind: 'block'; label?: string; body: Inner['statement'][] }
  /** IF is a CASE with no subject, except that CASE fails when no branch is taken. */
  | { kind: 'if' | 'case'; subject?: ParsedExpression; branches: Branch<Inner>[]; otherwise?: Inner['statement'][] }
  | { kind: 'loop'; label?: string; while?: ParsedExpression; body: Inner['statement'][]; until?: ParsedExpression }
  | { kind: 'for'; label?: string; variable: string; source: LoopSource; body: Inner['statement'][] }
  | { kind: 'leave' | 'iterate'; label: string }
  | { kind: 'return'; value: ParsedExpression }
  | { kind: 'declare-variables'; names: string[]; type: VariableType; default?: ParsedExpression }
  | { kind: 'declare-condition'; name: string; condition: Condition }
  | { kind: 'declare-cursor'; name: string; parameters: Parameter[]; query: Query }
  | { kind: 'declare-handler'; action: 'CONTINUE' | 'EXIT'; conditions: Condition[]; body: Inner['statement'] }
  | { kind: 'open-cursor'; name: string; operands: ParsedExpression[] }
  | { kind: 'fetch'; name: string; into: string[] }
  | { kind: 'close-cursor'; name: string }
  | { kind: 'fetch-group' };

export interface RoutineTraits {
  comment?: string;
  isDeterministic?: boolean;
  access?: 'CONTAINS SQL' | 'NO SQL' | 'READS SQL DATA' | 'MODIFIES SQL DATA';
  security?: 'DEFINER' | 'INVOKER';
}

interface Stored<Inner extends Nesting> {
  name: TableName;
  orReplace: boolean;
  ifNotExists: boolean;
  definer?: Account;
  body: Inner['statement'];
}

export type ProgramNode<Inner extends Nesting> =
  | CompoundNode<Inner>
  | (Stored<Inner> & { kind: 'create-procedure'; parameters: Parameter[]; traits: RoutineTraits })
  | (Stored<Inner> & { kind: 'create-function'; parameters: Parameter[]; returns: VariableType; traits: RoutineTraits })
  | (Stored<Inner> & {
      kind: 'create-trigger';
      timing: 'BEFORE' | 'AFTER';
      change: 'INSERT' | 'UPDATE' | 'DELETE';
      table: TableName;
      order?: { side: 'FOLLOWS' | 'PRECEDES'; other: string };
    })
  | { kind: 'alter-procedure' | 'alter-function'; name: TableName; traits: RoutineTraits }
  | { kind: 'drop-procedure' | 'drop-function' | 'drop-trigger'; name: TableName; ifExists: boolean }
  | { kind: 'call'; name: TableName; operands: ParsedExpression[] }
  | { kind: 'signal' | 'resignal'; condition?: Condition; items: { name: string; value: ParsedExpression }[] }
  | { kind: 'prepare'; name: string; source: ParsedExpression }
  /** EXECUTE IMMEDIATE has a source, and no name. */
  | { kind: 'execute'; name?: string; source?: ParsedExpression; using: ParsedValue[] }
  | { kind: 'deallocate'; name: string };

/** `phrase` is the statement's leading words, by which it is refused. */
export interface Phrased {
  phrase: string;
  offset: number;
}
