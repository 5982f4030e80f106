// CASE, IF and COALESCE give one of several operands, so their type is the one that holds any of them.

import type { Value } from '../../types/value';
import { asCondition, asDecimal, asDouble, asText } from './convert';
import { agreedCollation } from './domain';
import type { Planner, SqlFunction } from './operand';
import { type Evaluate, NULL_OPERAND, type Operand, perExecution, scaleOf, withEvaluate } from './operand';
import { comparison } from './predicates';

const isTest = (branches: Operand[], i: number): boolean => i % 2 === 0 && i < branches.length - 1;

/** Takes a condition and its result for each WHEN, then the ELSE result. */
export function firstThatHolds(planner: Planner, operands: Operand[], operation: string): Operand {
  const conditions = operands.filter((_, i) => isTest(operands, i)).map((operand) => asCondition(operand));
  const results = unify(
    planner,
    operands.filter((_, i) => !isTest(operands, i)),
    operation,
  );
  return withEvaluate(results[0], (row, execution) => {
    const holding = conditions.findIndex((condition) => condition(row, execution));
    return results[holding < 0 ? conditions.length : holding].evaluate(row, execution);
  });
}

/** `CASE subject WHEN ...`: the subject is evaluated once for each row, and compared with each WHEN in turn. */
export function firstThatEquals(planner: Planner, [subject, ...branches]: Operand[]): Operand {
  const heldIn = perExecution((): { value: Value | null } => ({ value: null }));
  const held = withEvaluate({ ...subject, constant: false }, (_, execution) => heldIn(execution).value);
  const tests = branches.map((branch, i) => (isTest(branches, i) ? comparison(planner, '=', [held, branch]) : branch));
  const result = firstThatHolds(planner, tests, 'case');
  return withEvaluate(result, (row, execution) => {
    heldIn(execution).value = subject.evaluate(row, execution);
    return result.evaluate(row, execution);
  });
}

function firstNotNull(planner: Planner, operands: Operand[], operation: string): Operand {
  const results = unify(planner, operands, operation);
  return withEvaluate(results[0], (row, execution) =>
    results.reduce<Value | null>((found, { evaluate }) => found ?? evaluate(row, execution), null),
  );
}

/** The same operands, all of one type. */
function unify(planner: Planner, operands: Operand[], operation: string): Operand[] {
  const known = operands.filter(({ type }) => type !== 'null');
  const within = (...types: Operand['type'][]): boolean => known.every(({ type }) => types.includes(type));
  const scale = known.reduce((most, operand) => Math.max(most, scaleOf(operand)), 0);
  const asType = (model: Operand): Operand[] =>
    operands.map(({ evaluate }: { evaluate: Evaluate<Value> }) =>
      withEvaluate({ ...model, constant: false }, evaluate),
    );

  const [first = NULL_OPERAND] = known;
  if (first.type === 'null') return asType(first);
  const isDate = known.every((operand) => operand.type === 'datetime' && operand.isDate);
  if (first.type === 'datetime' && within('datetime')) return asType({ ...first, scale, isDate });
  if (first.type === 'integer' && known.every((other) => other.type === 'integer' && other.unsigned === first.unsigned))
    return asType(first);
  if (within('integer', 'decimal'))
    return operands.map((operand) => ({ type: 'decimal', scale, evaluate: asDecimal(operand) }));
  if (within('integer', 'decimal', 'double'))
    return operands.map((operand) => ({ type: 'double', evaluate: asDouble(operand) }));
  const collated = agreedCollation(planner, operands, operation);
  return operands.map((operand) => ({
    type: 'string',
    ...collated,
    evaluate: asText(operand, collated.collation.charset),
  }));
}

export const CHOICE_FUNCTIONS: Record<string, SqlFunction> = {
  IF: { operands: [3, 3], apply: ({ planner }, operands) => firstThatHolds(planner, operands, 'if') },
  IFNULL: { operands: [2, 2], apply: ({ planner }, operands) => firstNotNull(planner, operands, 'ifnull') },
  COALESCE: { operands: [1, Infinity], apply: ({ planner }, operands) => firstNotNull(planner, operands, 'coalesce') },
};
