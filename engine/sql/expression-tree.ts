// The syntax tree of an expression, and of the names that statements use.
import type { IntervalUnit } from '../time/interval';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | 'DIV' | 'MOD';
export type ComparisonOperator = '=' | '<=>' | '<>' | '<' | '<=' | '>' | '>=';
export type LogicOperator = 'AND' | 'OR' | 'XOR';

export interface TableName {
  database?: string;
  name: string;
}

/** Something in a statement that the engine lacks: its name in an error message, and its place. */
export interface Feature {
  feature: string;
  offset: number;
}

/** A column's name, after its table's and its database's where they are given. */
export interface ColumnPath {
  database?: string;
  table?: string;
  name: string;
}

export interface VariableName {
  scope?: 'global' | 'session';
  name: string;
}

export interface CallWith<Extra> {
  kind: 'call';
  /** As it was typed. */
  name: string;
  /** `COUNT(*)` has none. */
  operands: ExpressionWith<Extra>[];
  distinct: boolean;
  offset: number;
}

/**
 * `Extra` is for the kinds that are parsed but not run (parsed-tree.ts). Every negated form (`NOT IN`, `IS NOT NULL`) is a
 * `not` around the plain one.
 */
export type ExpressionWith<Extra> =
  | { kind: 'null' }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'number'; text: string }
  | { kind: 'string'; value: string }
  | { kind: 'hex'; digits: string }
  | { kind: 'column'; path: ColumnPath }
  | { kind: 'variable'; variable: VariableName }
  | { kind: 'user-variable'; name: string }
  | { kind: 'negate'; operands: [ExpressionWith<Extra>] }
  | { kind: 'not'; operands: [ExpressionWith<Extra>] }
  | { kind: 'is'; test: 'NULL' | 'TRUE' | 'FALSE'; operands: [ExpressionWith<Extra>] }
  | { kind: 'collate'; collation: string; operands: [ExpressionWith<Extra>] }
  | { kind: 'arithmetic'; operator: ArithmeticOperator; operands: [ExpressionWith<Extra>, ExpressionWith<Extra>] }
  | { kind: 'comparison'; operator: ComparisonOperator; operands: [ExpressionWith<Extra>, ExpressionWith<Extra>] }
  | { kind: 'logic'; operator: LogicOperator; operands: ExpressionWith<Extra>[] }
  | {
      kind: 'between';
      operands: [subject: ExpressionWith<Extra>, low: ExpressionWith<Extra>, high: ExpressionWith<Extra>];
    }
  | { kind: 'in'; operands: [subject: ExpressionWith<Extra>, ...candidates: ExpressionWith<Extra>[]] }
  | { kind: 'like'; escape: string; operands: [subject: ExpressionWith<Extra>, pattern: ExpressionWith<Extra>] }
  | {
      kind: 'shift';
      operator: '+' | '-';
      unit: IntervalUnit;
      operands: [time: ExpressionWith<Extra>, amount: ExpressionWith<Extra>];
    }
  /** The subject if there is one, a test and its result for each WHEN, then the ELSE result. */
  | { kind: 'case'; hasSubject: boolean; operands: ExpressionWith<Extra>[] }
  | CallWith<Extra>
  | Extra;

/** An expression that the engine runs. MariaDB: `Item`. */
export type Expression = ExpressionWith<never>;
export type Call = CallWith<never>;

/** Whether the expression or any part of it passes the test. It does not recurse, so any depth is safe. */
export function contains(expression: Expression, test: (part: Expression) => boolean): boolean {
  const pending = [expression];
  for (let part = pending.pop(); part; part = pending.pop()) {
    if (test(part)) return true;
    if ('operands' in part) for (const operand of part.operands) pending.push(operand);
  }
  return false;
}

/** The columns that it names, from left to right. */
export function columnsIn(expression: Expression): ColumnPath[] {
  const paths: ColumnPath[] = [];
  contains(expression, (part) => {
    if (part.kind === 'column') paths.push(part.path);
    return false;
  });
  return paths.reverse();
}

/** A copy with something else in the place of each column. It does not recurse either. */
export function withColumns(expression: Expression, replace: (path: ColumnPath) => Expression): Expression {
  const top = [expression];
  const pending = [top];
  for (const parts of pending) {
    parts.forEach((part, i) => {
      if (part.kind === 'column') parts[i] = replace(part.path);
      if (!('operands' in part)) return;
      const operands = [...part.operands];
      parts[i] = { ...part, operands } as Expression;
      pending.push(operands);
    });
  }
  return top[0];
}
