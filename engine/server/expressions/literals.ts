import { BINARY } from '../../types/charsets';
import { BINARY_COLLATION } from '../../types/collations';
import { DIGITS_MAX, parseDecimal, SCALE_MAX } from '../../types/decimal';
import { type Integer, SIGNED_BIGINT, toInteger, UNSIGNED_BIGINT } from '../../types/numbers';
import { errors } from '../errors';
import { integerOperand, type NumericOperand, type Operand } from './operand';

const SAFE_INTEGER = /^\d{1,15}$/;

/** The narrowest of BIGINT, BIGINT UNSIGNED and DECIMAL that holds the number; DOUBLE if it has an exponent. */
export function numberLiteral(text: string): NumericOperand {
  if (SAFE_INTEGER.test(text)) return integerLiteral(Number(text));
  if (/e/i.test(text) || text.length > DIGITS_MAX) {
    const double = Number(text);
    if (!Number.isFinite(double)) throw errors.illegalDouble(text);
    return { type: 'double', evaluate: () => double };
  }
  const value = parseDecimal(text);
  if (!text.includes('.') && value.units <= UNSIGNED_BIGINT.max) return integerLiteral(toInteger(value.units));
  return { type: 'decimal', scale: Math.min(value.scale, SCALE_MAX), evaluate: () => value };
}

export function integerLiteral(value: Integer): NumericOperand {
  return integerOperand(() => value, value > SIGNED_BIGINT.max);
}

export function hexLiteral(digits: string): Operand {
  const pairs = (digits.length % 2 === 0 ? digits : `0${digits}`).match(/../g) ?? [];
  const text = BINARY.decode(Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)));
  const number = toInteger(BigInt(`0x0${digits.slice(-16)}`));
  const numeric = integerOperand(() => number, true);
  return { type: 'string', collation: BINARY_COLLATION, derivation: 'COERCIBLE', numeric, evaluate: () => text };
}
