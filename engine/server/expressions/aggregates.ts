// COUNT, SUM, AVG, MIN and MAX. MariaDB: `Item_sum`.

import { BINARY, withoutPadding } from '../../types/charsets';
import { addDecimals, DIVISION_DIGITS, divideDecimals, SCALE_MAX, wholeDecimal } from '../../types/decimal';
import { addIntegers, type Integer } from '../../types/numbers';
import type { Value } from '../../types/value';
import { asDecimal, asDouble, asNumeric } from './convert';
import { asShown, orderOf } from './domain';
import type { Execution } from './operand';
import {
  combined,
  type Evaluate,
  type InputRow,
  integerOperand,
  type Operand,
  perExecution,
  withEvaluate,
} from './operand';

/** It is shown every row, and then its result is read. */
export interface Aggregate {
  add(row: InputRow, execution: Execution): void;
  result: Operand;
  /** For MIN and MAX: the order in which the first value that is not NULL is the answer. */
  firstBy?: { operand: Operand; descending: boolean };
}

type Aggregator = (operand: Operand) => Aggregate;

interface Fold<Total> {
  add: Aggregate['add'];
  total: Evaluate<Total>;
  count: Evaluate<number>;
}

/** Folds the values that are not NULL, starting from the first. */
function fold<Total>(evaluate: Evaluate<Total>, step: (total: Total, value: Total) => Total): Fold<Total> {
  const stateIn = perExecution((): { total: Total | null; count: number } => ({ total: null, count: 0 }));
  return {
    add(row, execution) {
      const value = evaluate(row, execution);
      if (value === null) return;
      const state = stateIn(execution);
      state.total = state.total === null ? value : step(state.total, value);
      state.count++;
    },
    total: (_, execution) => stateIn(execution).total,
    count: (_, execution) => stateIn(execution).count,
  };
}

const count: Aggregator = (operand) => {
  const values = fold<Value>(operand.evaluate, (first) => first);
  return { add: values.add, result: integerOperand(values.count) };
};

function extreme(sign: number): Aggregator {
  return (operand) => {
    const order = orderOf(operand);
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
function sum(operand: Operand): Aggregate & Pick<Fold<Value>, 'count'> {
  const number = asNumeric(operand);
  if (number.type === 'double') {
    const { total, ...rest } = fold(number.evaluate, (a, b) => a + b);
    return { ...rest, result: { type: 'double', evaluate: total } };
  }
  if (number.type === 'decimal') {
    const { total, ...rest } = fold(number.evaluate, addDecimals);
    return { ...rest, result: { type: 'decimal', scale: number.scale, evaluate: total } };
  }
  const { total, ...rest } = fold<Integer>(number.evaluate, addIntegers);
  return { ...rest, result: { type: 'decimal', scale: 0, evaluate: asDecimal(integerOperand(total)) } };
}

const average: Aggregator = (operand) => {
  const { add, result, count: rows } = sum(operand);
  if (result.type !== 'decimal')
    return {
      add,
      result: { type: 'double', evaluate: combined(asDouble(result), rows, (total, count) => total / count) },
    };
  const evaluate = combined(result.evaluate, rows, (total, count) => divideDecimals(total, wholeDecimal(count)));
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
  const seenIn = perExecution(() => new Set<string>());
  const { evaluate } = asShown(operand);
  return withEvaluate(operand, (row, execution) => {
    const value = evaluate(row, execution);
    const seen = seenIn(execution);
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
