// The arithmetic operators on integers, decimals and doubles, with MariaDB's overflows. MariaDB: `Item_num_op`.

import type { ArithmeticOperator } from '../../sql/expression-tree';
import {
  addDecimals,
  type Decimal,
  DIVISION_DIGITS,
  divideDecimals,
  isTooLarge,
  multiplyDecimals,
  negateDecimal,
  remainderOfDecimals,
  SCALE_MAX,
  subtractDecimals,
  unitsAt,
} from '../../types/decimal';
import { type Integer, isWithin, SIGNED_BIGINT, toInteger, UNSIGNED_BIGINT } from '../../types/numbers';
import { errors } from '../errors';
import { asDecimal, asDouble, asNumeric } from './convert';
import type { Site } from './operand';
import {
  combined,
  type IntegerOperand,
  integerOperand,
  mapped,
  type NumericOperand,
  type Operand,
  scaleOf,
} from './operand';

interface Operation {
  number(a: number, b: number): number;
  bigint(a: bigint, b: bigint): bigint;
  decimal(a: Decimal, b: Decimal): Decimal;
  scale(a: number, b: number): number;
  divides?: boolean;
}

const DIVISION: Operation = {
  number: (a, b) => a / b,
  bigint: (a, b) => a / b,
  decimal: divideDecimals,
  scale: (a) => a + DIVISION_DIGITS,
  divides: true,
};

const OPERATIONS: Record<ArithmeticOperator, Operation> = {
  '+': { number: (a, b) => a + b, bigint: (a, b) => a + b, decimal: addDecimals, scale: Math.max },
  '-': { number: (a, b) => a - b, bigint: (a, b) => a - b, decimal: subtractDecimals, scale: Math.max },
  '*': { number: (a, b) => a * b, bigint: (a, b) => a * b, decimal: multiplyDecimals, scale: (a, b) => a + b },
  '/': DIVISION,
  DIV: { ...DIVISION, number: (a, b) => (a - (a % b)) / b },
  MOD: {
    number: (a, b) => a % b,
    bigint: (a, b) => a % b,
    decimal: remainderOfDecimals,
    scale: Math.max,
    divides: true,
  },
};

/** Integers stay integers except under `/`. A double or a text makes the result a double, except under DIV. */
export function arithmetic(site: Site, operator: ArithmeticOperator, left: Operand, right: Operand): NumericOperand {
  const operation = OPERATIONS[operator];
  const a = asNumeric(left);
  const b = asNumeric(right);
  const unsigned = isUnsigned(a) || (operator !== 'MOD' && isUnsigned(b));
  if (a.type === 'integer' && b.type === 'integer' && operator !== '/')
    return onIntegers(site, operation, a, b, unsigned);
  if (operator === 'DIV') {
    const check = rangeCheck(site, unsigned);
    const quotient = asDecimal(onDecimals(site, operation, left, right));
    return integerOperand(
      mapped(quotient, (value) => check(toInteger(unitsAt(value, 0)))),
      unsigned,
    );
  }
  return a.type === 'double' || b.type === 'double'
    ? onDoubles(site, operation, a, b)
    : onDecimals(site, operation, a, b);
}

export function negate(site: Site, operand: Operand): NumericOperand {
  const number = asNumeric(operand);
  if (number.type === 'double') return { type: 'double', evaluate: mapped(number.evaluate, (value) => -value) };
  if (number.type === 'integer') {
    // A constant whose negation might not be a BIGINT becomes a DECIMAL; a column's value fails instead.
    const mayOverflow = mapped(number.evaluate, (value) => value < 0 || -value < SIGNED_BIGINT.min);
    if (!operand.constant || !site.planner.decide(mayOverflow)) {
      const check = rangeCheck(site, false);
      return integerOperand(mapped(number.evaluate, (value) => check(-value || 0)));
    }
  }
  return { type: 'decimal', scale: scaleOf(number), evaluate: mapped(asDecimal(number), negateDecimal) };
}

export function rangeCheck({ describe }: Site, unsigned: boolean): (value: Integer) => Integer {
  const range = unsigned ? UNSIGNED_BIGINT : SIGNED_BIGINT;
  return (value) => {
    if (typeof value === 'number' ? !unsigned || value >= 0 : isWithin(range, value)) return value;
    throw errors.overflow(unsigned ? 'BIGINT UNSIGNED' : 'BIGINT', describe());
  };
}

const isUnsigned = (operand: NumericOperand): boolean => operand.type === 'integer' && operand.unsigned;

function onIntegers(
  site: Site,
  operation: Operation,
  left: IntegerOperand,
  right: IntegerOperand,
  unsigned: boolean,
): NumericOperand {
  const check = rangeCheck(site, unsigned);
  const evaluate = combined(left.evaluate, right.evaluate, (a, b, { diagnostics }) => {
    if (b === 0 && operation.divides) return diagnostics.warn(errors.divisionByZero());
    const small = typeof a === 'number' && typeof b === 'number' ? operation.number(a, b) : Number.NaN;
    return check(Number.isSafeInteger(small) ? small || 0 : toInteger(operation.bigint(BigInt(a), BigInt(b))));
  });
  return integerOperand(evaluate, unsigned);
}

function onDecimals({ describe }: Site, operation: Operation, left: Operand, right: Operand): NumericOperand {
  const [first, second] = [asDecimal(left), asDecimal(right)];
  const evaluate: typeof first = (row, execution) => {
    // Unlike with integers and doubles, a NULL on the left spares the right its warnings.
    const a = first(row, execution);
    const b = a && second(row, execution);
    if (!a || !b) return null;
    if (b.units === 0n && operation.divides) return execution.diagnostics.warn(errors.divisionByZero());
    const result = operation.decimal(a, b);
    if (isTooLarge(result)) throw errors.overflow('DECIMAL', describe());
    return result;
  };
  return { type: 'decimal', scale: Math.min(operation.scale(scaleOf(left), scaleOf(right)), SCALE_MAX), evaluate };
}

function onDoubles({ describe }: Site, operation: Operation, left: Operand, right: Operand): NumericOperand {
  const evaluate = combined(asDouble(left), asDouble(right), (a, b, { diagnostics }) => {
    if (b === 0 && operation.divides) return diagnostics.warn(errors.divisionByZero());
    const result = operation.number(a, b);
    if (!Number.isFinite(result)) throw errors.overflow('DOUBLE', describe());
    return result;
  });
  return { type: 'double', evaluate };
}
