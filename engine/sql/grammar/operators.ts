// How tightly each operator binds, and the node that it makes.
import type { IntervalUnit } from '../../time/interval';
import type { ArithmeticOperator, ComparisonOperator } from '../expression-tree';
import type { ExtraOperator, ParsedExpression } from '../parsed-tree';

// biome-ignore format: from the loosest to the tightest
export const PRECEDENCE = {
  or: 1, xor: 2, and: 3, not: 4, comparison: 5, predicate: 6, bitOr: 7, bitAnd: 8, shift: 9, sum: 10, product: 11, bitXor: 12, sign: 13,
};

const SYNONYMS = new Map(Object.entries({ '||': 'OR', '&&': 'AND', '!=': '<>', '%': 'MOD' }));

const levelsOf = (table: Record<string, number>): [string, number][] =>
  Object.entries(table).flatMap(([operators, level]) =>
    operators.split(' ').map((operator): [string, number] => [operator, level]),
  );

const BINARY_LEVELS = levelsOf({
  'OR ||': PRECEDENCE.or,
  XOR: PRECEDENCE.xor,
  'AND &&': PRECEDENCE.and,
  '= <=> <> != < <= > >=': PRECEDENCE.comparison,
  '|': PRECEDENCE.bitOr,
  '&': PRECEDENCE.bitAnd,
  '<< >>': PRECEDENCE.shift,
  '+ -': PRECEDENCE.sum,
  '* / % DIV MOD': PRECEDENCE.product,
  '^': PRECEDENCE.bitXor,
});

const LEVELS = new Map([
  ...BINARY_LEVELS,
  ...levelsOf({
    IS: PRECEDENCE.comparison,
    'NOT BETWEEN IN LIKE REGEXP RLIKE SOUNDS': PRECEDENCE.predicate,
    COLLATE: PRECEDENCE.sign + 1,
  }),
]);

const BINARY = new Set(BINARY_LEVELS.map(([operator]) => operator));

/** Whether it just stands between two operands. */
export const isBinary = (spelling: string): boolean => BINARY.has(spelling);

/** The precedence of an operator that follows an operand, or 0 for any other word or mark. */
export const precedenceOf = (spelling: string): number => LEVELS.get(spelling) ?? 0;

export function binary(
  { text, offset }: { text: string; offset: number },
  left: ParsedExpression,
  right: ParsedExpression,
): ParsedExpression {
  const operator = SYNONYMS.get(text) ?? text;
  if (operator === 'AND' || operator === 'OR' || operator === 'XOR') {
    // A chain is kept flat, so that its length is not limited by the stack.
    if (left.kind !== 'logic' || left.operator !== operator)
      return { kind: 'logic', operator, operands: [left, right] };
    left.operands.push(right);
    return left;
  }
  const level = precedenceOf(operator);
  if (level === PRECEDENCE.comparison)
    return { kind: 'comparison', operator: operator as ComparisonOperator, operands: [left, right] };
  return level === PRECEDENCE.sum || level === PRECEDENCE.product
    ? { kind: 'arithmetic', operator: operator as ArithmeticOperator, operands: [left, right] }
    : { kind: 'operator', operator: operator as ExtraOperator, operands: [left, right], offset };
}

export function shifted(
  time: ParsedExpression,
  operator: '+' | '-',
  amount: ParsedExpression,
  unit: IntervalUnit,
): ParsedExpression {
  return { kind: 'shift', operator, unit, operands: [time, amount] };
}

export function negatedIf(negated: unknown, expression: ParsedExpression): ParsedExpression {
  return negated ? { kind: 'not', operands: [expression] } : expression;
}
