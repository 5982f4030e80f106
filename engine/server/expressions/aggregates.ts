import { BINARY, withoutPadding } from '../../types/charsets';
import { addDecimals, DIVISION_DIGITS, divideDecimals, SCALE_MAX, wholeDecimal } from '../../types/decimal';
import { addIntegers, type Integer } from '../../types/numbers';
import type { Context } from '../session/context';
import { asDecimal, asNumeric } from './convert';
import { asShown, orderOf } from './domain';
import {
  type Evaluate,
  type InputRow,
  integerOperand,
  NO_ROW,
  type Operand,
  type Value,
  withEvaluate,
} from './operand';

/** It is shown every row, and then its result is read. */
export interface Aggregate {
  add(row: InputRow): void;
  result: Operand;
  /** For MIN and MAX: the order in which the first value that is not NULL is the answer. */
  firstBy?: { operand: Operand; descending: boolean };
}

type Aggregator = (context: Context, operand: Operand) => Aggregate;

/** Folds the values that are not NULL, starting from the first. */
function fold<Total>(evaluate: Evaluate<Total>, step: (total: Total, value: Total) => Total) {
  let total: Total | null = null;
  let count = 0;
  function add(row: InputRow): void {
    const value = evaluate(row);
    if (value === null) return;
    total = total === null ? value : step(total, value);
    count++;
  }
  return { add, total: (): Total | null => total, count: (): number => count };
}

const count: Aggregator = (_, operand) => {
  const values = fold<Value>(operand.evaluate, (first) => first);
  return { add: values.add, result: integerOperand(values.count) };
};

function extreme(sign: number): Aggregator {
  return (context, operand) => {
    const order = orderOf(context, operand);
    const { add, total } = fold<Value>(operand.evaluate, (best, value) =>
      sign * order(value, best) > 0 ? value : best,
    );
    return {
      add,
      firstBy: { operand, descending: sign > 0 },
      result: withEvaluate({ ...operand, constant: false }, total),
    };
  };
}

/** Exact numbers add up to a DECIMAL, so a sum of BIGINTs cannot overflow. */
function sum(context: Context, operand: Operand): Aggregate & { count(): number } {
  const number = asNumeric(context, operand);
  if (number.type === 'double') {
    const { total, ...rest } = fold(number.evaluate, (a, b) => a + b);
    return { ...rest, result: { type: 'double', evaluate: total } };
  }
  if (number.type === 'decimal') {
    const { total, ...rest } = fold(number.evaluate, addDecimals);
    return { ...rest, result: { type: 'decimal', scale: number.scale, evaluate: total } };
  }
  const { total, ...rest } = fold<Integer>(number.evaluate, addIntegers);
  return { ...rest, result: { type: 'decimal', scale: 0, evaluate: asDecimal(context, integerOperand(total)) } };
}

const average: Aggregator = (context, operand) => {
  const { add, result, count: rows } = sum(context, operand);
  if (result.type !== 'decimal') {
    return {
      add,
      result: { type: 'double', evaluate: () => (rows() ? Number(result.evaluate(NO_ROW)) / rows() : null) },
    };
  }
  const evaluate = () => {
    const total = result.evaluate(NO_ROW);
    return total && divideDecimals(total, wholeDecimal(rows()));
  };
  return { add, result: { type: 'decimal', scale: Math.min(result.scale + DIVISION_DIGITS, SCALE_MAX), evaluate } };
};

export const AGGREGATORS = new Map<string, Aggregator>([
  ['COUNT', count],
  ['SUM', sum],
  ['AVG', average],
  ['MIN', extreme(-1)],
  ['MAX', extreme(1)],
]);

/** Gives NULL in place of a value that it has given before. */
export function firstOccurrences(operand: Operand): Operand {
  const seen = new Set<string>();
  const { evaluate } = asShown(operand);
  return withEvaluate(operand, (row) => {
    const value = evaluate(row);
    const key = identityOf(operand, value);
    if (seen.has(key)) return null;
    seen.add(key);
    return value;
  });
}

/** A text that is the same for two values of the operand exactly when they compare equal. */
export function identityOf(operand: Operand, value: Value | null): string {
  if (operand.type !== 'string' || typeof value !== 'string') {
    return value !== null && typeof value === 'object' ? Object.values(value).join() : String(value);
  }
  const { charset, weigh } = operand.collation;
  const text = charset === BINARY ? value : withoutPadding(value);
  return Array.from(text, (character) => weigh(character.codePointAt(0) ?? 0)).join();
}
