// An expression is compiled once per statement into an operand: its type, which is known before any row is read, and
// a closure that gives its value for a row.
import type { Field } from '../../storage/handler';
import type { WallTime } from '../../time/wall-time';
import { type Collation, DEFAULT_COLLATION } from '../../types/collations';
import type { Decimal } from '../../types/decimal';
import type { Integer } from '../../types/numbers';

/** A table's row holds stored bytes, which are decoded only when an expression asks; a sequence's holds its number. */
export type InputRow = readonly (Field | Integer)[];
export const NO_ROW: InputRow = [];

export type Value = Integer | Decimal | string | WallTime;
export type Evaluate<Result> = (row: InputRow) => Result | null;

/** How firmly a string holds on to its collation when it meets another. The firmest comes first. */
export const DERIVATIONS = ['EXPLICIT', 'IMPLICIT', 'SYSCONST', 'COERCIBLE', 'NUMERIC'] as const;

export interface Collated {
  collation: Collation;
  derivation: (typeof DERIVATIONS)[number];
}

interface Typed<Type, Result> {
  type: Type;
  evaluate: Evaluate<Result>;
  /** Whether every row gives the same value. */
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

/** The digits after the point that an exact number or a time shows. */
export function scaleOf(operand: Operand): number {
  return 'scale' in operand ? operand.scale : 0;
}

/** Applies a function to a value that is not NULL. */
export function mapped<A, Result>(evaluate: Evaluate<A>, change: (value: A) => Result | null): Evaluate<Result> {
  return (row) => {
    const value = evaluate(row);
    return value === null ? null : change(value);
  };
}

/** Applies a function to two values, unless one is NULL. Both are evaluated either way, for their warnings. */
export function combined<A, B, Result>(
  left: Evaluate<A>,
  right: Evaluate<B>,
  combine: (a: A, b: B) => Result | null,
): Evaluate<Result> {
  return (row) => {
    const a = left(row);
    const b = right(row);
    return a === null || b === null ? null : combine(a, b);
  };
}

/** Evaluates for the first row that asks, and answers the same ever after. */
export function once<Result>(evaluate: Evaluate<Result>): Evaluate<Result> {
  let value: Result | null | undefined;
  return (row) => {
    if (value === undefined) value = evaluate(row);
    return value;
  };
}

/** The same type with another way to get the value, which must be of that type. */
export function withEvaluate<Kind extends Operand>(operand: Kind, evaluate: Evaluate<Value>): Kind {
  return { ...operand, evaluate };
}
