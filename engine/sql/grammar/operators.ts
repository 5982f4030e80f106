import type { IToken } from 'chevrotain';
import type { ArithmeticOperator, ComparisonOperator, Expression } from '../expression-tree';

/** How tightly each kind of operator binds. */
export const PRECEDENCE = { or: 1, xor: 2, and: 3, not: 4, comparison: 5, predicate: 6, sum: 7, product: 8, sign: 9 };

const SPELLINGS = new Map(Object.entries({ '||': 'OR', '&&': 'AND', '!=': '<>', '%': 'MOD' }));

const LEVELS = new Map(
  Object.entries({
    OR: PRECEDENCE.or,
    XOR: PRECEDENCE.xor,
    AND: PRECEDENCE.and,
    '= <=> <> < <= > >= IS': PRECEDENCE.comparison,
    'NOT BETWEEN IN LIKE': PRECEDENCE.predicate,
    '+ -': PRECEDENCE.sum,
    '* / DIV MOD': PRECEDENCE.product,
    COLLATE: PRECEDENCE.sign + 1,
  }).flatMap(([operators, level]) => operators.split(' ').map((operator) => [operator, level])),
);

const operatorOf = ({ image }: IToken): string => SPELLINGS.get(image) ?? image.toUpperCase();

/** The precedence of an operator that follows an operand, or 0 for any other token. */
export function precedenceOf(token: IToken): number {
  return LEVELS.get(operatorOf(token)) ?? 0;
}

export function binary(token: IToken, left: Expression, right: Expression): Expression {
  const operator = operatorOf(token);
  if (operator === 'AND' || operator === 'OR' || operator === 'XOR') {
    // A chain is kept flat, so that its length is not limited by the stack.
    if (left.kind !== 'logic' || left.operator !== operator)
      return { kind: 'logic', operator, operands: [left, right] };
    left.operands.push(right);
    return left;
  }
  return precedenceOf(token) === PRECEDENCE.comparison
    ? { kind: 'comparison', operator: operator as ComparisonOperator, operands: [left, right] }
    : { kind: 'arithmetic', operator: operator as ArithmeticOperator, operands: [left, right] };
}

export function negatedIf(negated: unknown, expression: Expression): Expression {
  return negated ? { kind: 'not', operands: [expression] } : expression;
}
