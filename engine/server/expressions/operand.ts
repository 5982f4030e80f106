/**
 * An expression is compiled into an operand: its type, which is known before any row is read, and a closure that gives
 * its value for a row. MariaDB: `Item`.
 *
 * Operands belong to a plan, which can be run many times and for any connection. So a closure keeps nothing of the
 * statement that it was compiled for. The connection, the clock, the literals and all that it must remember between
 * rows come with the `Execution` that it is given.
 */

import type { Account } from '../../sql/event-tree';
import type { Field } from '../../storage/handler';
import { assert } from '../../threads/assert';
import type { WallTime } from '../../time/wall-time';
import { DEFAULT_COLLATION } from '../../types/collations';
import type { Decimal } from '../../types/decimal';
import type { Integer } from '../../types/numbers';
import type { Collated, Constant, Value } from '../../types/value';
import { signatureOf } from '../../types/value';
import type { Diagnostics } from '../answer';
import type { Context } from '../session/context';

/** A table's row holds stored bytes, which are decoded only when an expression asks; a sequence's holds its number. */
export type TableRow = readonly (Field | Integer)[];
/** The row at hand of each of the statement's tables. A table that has none reads as all NULL. */
export type InputRow = readonly (TableRow | undefined)[];
export const NO_ROW: InputRow = [];

/** Where a column's value lies in an `InputRow`. */
export interface Slot {
  readonly table: number;
  readonly column: number;
}

/** One run of a plan. */
export interface Execution {
  readonly context: Context;
  readonly diagnostics: Diagnostics;
  readonly parameters: readonly Constant[];
  /** See `perExecution`. */
  readonly states: Map<unknown, unknown>;
}

export type Evaluate<Result> = (row: InputRow, execution: Execution) => Result | null;

interface Typed<Type, Result> {
  type: Type;
  evaluate: Evaluate<Result>;
  /** Whether every row of one execution gives the same value. */
  constant?: boolean;
}

export type IntegerOperand = Typed<'integer', Integer> & { unsigned: boolean };
export type NumericOperand = IntegerOperand | (Typed<'decimal', Decimal> & { scale: number }) | Typed<'double', number>;
export interface StringOperand extends Typed<'string', string>, Collated {
  /** What a hexadecimal literal or a computed date means where a number is wanted. */
  numeric?: NumericOperand;
  /** How many digits of a second a computed date can have. */
  fractionDigits?: number;
  isColumn?: boolean;
}

/** A date is a time at midnight that is shown without its clock. */
type TimeOperand = Typed<'datetime', WallTime> & { scale: number; isDate?: boolean };

export type Operand = NumericOperand | StringOperand | TimeOperand | Typed<'null', never>;

export const NULL_OPERAND: Operand = { type: 'null', evaluate: () => null, constant: true };

export function integerOperand(evaluate: Evaluate<Integer>, unsigned = false): IntegerOperand {
  return { type: 'integer', unsigned, evaluate };
}

export function textOperand(
  evaluate: Evaluate<string>,
  derivation: Collated['derivation'] = 'COERCIBLE',
): StringOperand {
  return { type: 'string', collation: DEFAULT_COLLATION, derivation, evaluate };
}

/** The same type with another way to get the value, which must be of that type. */
export function withEvaluate<Kind extends Operand>(operand: Kind, evaluate: Evaluate<Value>): Kind {
  return { ...operand, evaluate };
}

/** The digits after the point that an exact number or a time shows. */
export function scaleOf(operand: Operand): number {
  return 'scale' in operand ? operand.scale : 0;
}

/** Applies a function to a value that is not NULL. */
export function mapped<A, Result>(
  evaluate: Evaluate<A>,
  change: (value: A, execution: Execution) => Result | null,
): Evaluate<Result> {
  return (row, execution) => {
    const value = evaluate(row, execution);
    return value === null ? null : change(value, execution);
  };
}

/** Applies a function to two values, unless one is NULL. Both are evaluated either way, for their warnings. */
export function combined<A, B, Result>(
  left: Evaluate<A>,
  right: Evaluate<B>,
  combine: (a: A, b: B, execution: Execution) => Result | null,
): Evaluate<Result> {
  return (row, execution) => {
    const a = left(row, execution);
    const b = right(row, execution);
    return a === null || b === null ? null : combine(a, b, execution);
  };
}

/** Gives each execution a state of its own, which is made when it is first asked for. */
export function perExecution<State>(create: (execution: Execution) => State): (execution: Execution) => State {
  return function stateOf(execution) {
    let state = execution.states.get(stateOf) as State | undefined;
    if (state === undefined) {
      state = create(execution);
      execution.states.set(stateOf, state);
    }
    return state;
  };
}

/** Evaluates a constant when it is first asked for, so that it warns once and not for every row. */
export function once<Result>(evaluate: Evaluate<Result>): Evaluate<Result> {
  const valueIn = perExecution((execution) => evaluate(NO_ROW, execution));
  return (_, execution) => valueIn(execution);
}

/** The same value, without its warnings. */
export function silent<Result>(evaluate: Evaluate<Result>): Evaluate<Result> {
  return (row, execution) => execution.diagnostics.silently(() => evaluate(row, execution));
}

/** What every run of a plan must begin with. */
export interface Preparation {
  /** The literals that it was planned from, which are its parameters. A run may give others of the same types. */
  readonly parameters: readonly Constant[];
  /** They run in order. One that gives false has found that the plan does not suit this run. */
  readonly openings: readonly ((execution: Execution) => boolean)[];
}

/** What is gathered while one statement is planned. */
export class Planner implements Preparation {
  readonly parameters: Constant[] = [];
  readonly openings: ((execution: Execution) => boolean)[] = [];
  private tableCount = 0;

  /** The context is for looking names up. No operand may keep it. */
  constructor(readonly context: Context) {}

  /** Gives a table its place in the `InputRow`. */
  addTable(): number {
    return this.tableCount++;
  }

  /** Has each run begin with some work, for the sake of its warnings. */
  atStart(work: (execution: Execution) => unknown): void {
    this.openings.push((execution) => {
      work(execution);
      return true;
    });
  }

  /**
   * Looks at constants now, where a type depends on their values, as that of `NOW(3)` does. Each run asks the same
   * question again, and the plan suits it only if the answer is the same.
   */
  decide<Answer extends string | number | boolean>(question: Evaluate<Answer>): Answer | null {
    const answer = silent(question)(NO_ROW, createExecution(this.context, this.parameters));
    this.openings.push((execution) => Object.is(question(NO_ROW, execution), answer));
    return answer;
  }
}

export function createExecution(context: Context, parameters: readonly Constant[]): Execution {
  return { context, diagnostics: context.diagnostics, parameters, states: new Map() };
}

/** Whoever runs a plan with other values than it was made from must be sure that they suit it. */
export function beginExecution(plan: Preparation, context: Context, parameters = plan.parameters): Execution {
  const isLike = (own: Constant, i: number): boolean =>
    own === parameters[i] || signatureOf(own) === signatureOf(parameters[i]);
  const execution = createExecution(context, parameters);
  assert(
    parameters.length === plan.parameters.length &&
      plan.parameters.every(isLike) &&
      plan.openings.every((open) => open(execution)),
    'a plan was run with values that it was not made for',
  );
  return execution;
}

/** An expression that reads no table, ready to be evaluated. */
export interface Standalone {
  readonly operand: Operand;
  /** Takes a conversion such as `asText`. */
  read<Result>(as: (operand: Operand) => Evaluate<Result>): Result | null;
}

/** Where an operator or a function is applied. */
export interface Site {
  readonly planner: Planner;
  /** Beneath a view that runs as its definer, who that is. */
  readonly definer?: Account;
  /** The expression as MariaDB's messages spell it. */
  describe(): string;
}

/** MariaDB: `Create_func`. */
export interface SqlFunction {
  operands: [fewest: number, most: number];
  /** Whether the same operands may give another value next time. */
  volatile?: boolean;
  apply(site: Site, operands: Operand[]): Operand;
}
