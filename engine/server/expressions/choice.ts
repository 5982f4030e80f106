// CASE, IF and COALESCE give one of several operands, so their type is the one that holds any of them.
import type { Context } from '../context';
import { commonCollation } from './common-collation';
import { asCondition, asDecimal, asDouble, asText } from './convert';
import { type Evaluate, NULL_OPERAND, type Operand, scaleOf, type Value, withEvaluate } from './operand';

/** Takes a condition and its result for each WHEN, then the ELSE result. */
export function firstThatHolds(context: Context, operands: Operand[], operation: string): Operand {
  const isCondition = (i: number): boolean => i % 2 === 0 && i < operands.length - 1;
  const conditions = operands.filter((_, i) => isCondition(i)).map((operand) => asCondition(context, operand));
  const results = unify(
    context,
    operands.filter((_, i) => !isCondition(i)),
    operation,
  );
  return withEvaluate(results[0], (row) => {
    const holding = conditions.findIndex((condition) => condition(row));
    return results[holding < 0 ? conditions.length : holding].evaluate(row);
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
  if (first.type === 'datetime' && within('datetime')) return asType({ ...first, scale });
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
