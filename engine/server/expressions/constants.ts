// Literals as constants, and constants as operands. MariaDB: `Item_basic_constant` and `Item_param`.

import type { Expression } from '../../sql/expression-tree';
import { BINARY } from '../../types/charsets';
import { BINARY_COLLATION, DEFAULT_COLLATION } from '../../types/collations';
import { DIGITS_MAX, parseDecimal, SCALE_MAX } from '../../types/decimal';
import type { Integer } from '../../types/numbers';
import { SIGNED_BIGINT, toInteger, UNSIGNED_BIGINT } from '../../types/numbers';
import type { Collated, Constant, Value } from '../../types/value';
import { signatureOf } from '../../types/value';
import { errors } from '../errors';
import type { Context } from '../session/context';
import type { Evaluate, Operand, Planner } from './operand';
import { integerOperand, mapped } from './operand';

export type Literal = Extract<Expression, { kind: 'null' | 'boolean' | 'number' | 'string' | 'hex' }>;

const SAFE_INTEGER = /^\d{1,15}$/;
const BIGINT_BYTES = 8;

export const NULL_CONSTANT: Constant = { type: 'null', value: null };

export function textConstant(value: string | null, derivation: Collated['derivation'] = 'COERCIBLE'): Constant {
  return { type: 'string', collation: DEFAULT_COLLATION, derivation, value };
}

function integerConstant(value: Integer): Constant {
  return { type: 'integer', unsigned: value > SIGNED_BIGINT.max, value };
}

/** The narrowest of BIGINT, BIGINT UNSIGNED and DECIMAL that holds the number; DOUBLE if it has an exponent. */
export function numberConstant(text: string): Constant {
  if (SAFE_INTEGER.test(text)) return { type: 'integer', unsigned: false, value: Number(text) };
  if (/e/i.test(text) || text.length > DIGITS_MAX) {
    const value = Number(text);
    if (!Number.isFinite(value)) throw errors.illegalDouble(text);
    return { type: 'double', value };
  }
  const value = parseDecimal(text);
  if (!text.includes('.') && value.units <= UNSIGNED_BIGINT.max) return integerConstant(toInteger(value.units));
  return { type: 'decimal', scale: Math.min(value.scale, SCALE_MAX), value };
}

function hexConstant(digits: string): Constant {
  const pairs = (digits.length % 2 === 0 ? digits : `0${digits}`).match(/../g) ?? [];
  const value = BINARY.decode(Uint8Array.from(pairs, (pair) => Number.parseInt(pair, 16)));
  return { type: 'string', collation: BINARY_COLLATION, derivation: 'COERCIBLE', isHex: true, value };
}

export function constantOf(literal: Literal): Constant {
  switch (literal.kind) {
    case 'null':
      return NULL_CONSTANT;
    case 'boolean':
      return integerConstant(Number(literal.value));
    case 'number':
      return numberConstant(literal.text);
    case 'string':
      return textConstant(literal.value);
    case 'hex':
      return hexConstant(literal.digits);
  }
}

/** Where a number is wanted, a hexadecimal literal stands for its last eight bytes. */
function numberOfBytes(text: string): Integer {
  return toInteger(BINARY.encode(text.slice(-BIGINT_BYTES)).reduce((sum, byte) => sum * 256n + BigInt(byte), 0n));
}

/** An operand of the same type as a constant. Its value may be any other of that type. */
export function operandLike(model: Constant, read: Evaluate<Value> = () => model.value): Operand {
  const evaluate = read as Evaluate<never>;
  switch (model.type) {
    case 'integer':
      return { type: 'integer', unsigned: model.unsigned, evaluate, constant: true };
    case 'decimal':
      return { type: 'decimal', scale: model.scale, evaluate, constant: true };
    case 'string': {
      const numeric = model.isHex ? integerOperand(mapped(evaluate, numberOfBytes), true) : undefined;
      return {
        type: 'string',
        collation: model.collation,
        derivation: model.derivation,
        numeric,
        evaluate,
        constant: true,
      };
    }
    default:
      return { type: model.type, evaluate, constant: true };
  }
}

/** Makes a literal a parameter of the plan. */
export function parameterFor({ parameters }: Planner, constant: Constant): Operand {
  const place = parameters.push(constant) - 1;
  return operandLike(constant, (_, execution) => execution.parameters[place].value);
}

/** A constant that each execution looks up anew, as a variable is. */
export function lookedUp(planner: Planner, lookUp: (context: Context) => Constant): Operand {
  planner.decide((_, { context }) => signatureOf(lookUp(context)));
  return operandLike(lookUp(planner.context), (_, { context }) => lookUp(context).value);
}
