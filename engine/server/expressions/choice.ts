// CASE, IF and COALESCE give one of several operands, so their type is the one that holds any of them.
import type { Context } from '../session/context';
import { commonCollation } from './common-collation';
import { asCondition, asDecimal, asDouble, asText } from './convert';
import { type Evaluate, NULL_OPERAND, type Operand, scaleOf, type Value, withEvaluate } from './operand';
import { comparison } from './predicates';

const isTest = (branches: Operand[], i: number): boolean => i % 2 === 0 && i < branches.length - 1;

/** Takes a condition and its result for each WHEN, then the ELSE result. */
export function firstThatHolds(context: Context, operands: Operand[], operation: string): Operand {
  const conditions = operands.filter((_, i) => isTest(operands, i)).map((operand) => asCondition(context, operand));
  const results = unify(
    context,
    operands.filter((_, i) => !isTest(operands, i)),
    operation,
  );
  return withEvaluate(results[0], (row) => {
    const holding = conditions.findIndex((condition) => condition(row));
    return results[holding < 0 ? conditions.length : holding].evaluate(row);
  });
}

/** `CASE subject WHEN ...`: the subject is evaluated once for each row, and compared with each WHEN in turn. */
export function firstThatEquals(context: Context, [subject, ...branches]: Operand[]): Operand {
  let value: Value | null = null;
  const held = withEvaluate({ ...subject, constant: false }, () => value);
  const tests = branches.map((branch, i) => (isTest(branches, i) ? comparison(context, '=', [held, branch]) : branch));
  const result = firstThatHolds(context, tests, 'case');
  return withEvaluate(result, (row) => {
    value = subject.evaluate(row);
    return result.evaluate(row);
  });
}

export function firstNotNull(context: Context, operands: Operand[], operation: string): Operand {
  const results = unify(context, operands, operation);
  return withEvaluate(results[0], (row) =>
    results.reduce<Value | null>((found, { evaluate }) => found ?? evaluate(row), null),
  );
}

/** The same operands, all of one type. */
function unify(context: Context, operands: Operand[], operation: string): Operand[] {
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
    return operands.map((operand) => ({ type: 'decimal', scale, evaluate: asDecimal(context, operand) }));
  if (within('integer', 'decimal', 'double'))
    return operands.map((operand) => ({ type: 'double', evaluate: asDouble(context, operand) }));
  const collated = commonCollation(context, operands, operation);
  return operands.map((operand) => ({
    type: 'string',
    ...collated,
    evaluate: asText(operand, collated.collation.charset),
  }));
}
