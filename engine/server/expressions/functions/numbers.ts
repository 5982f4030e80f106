// The functions on numbers.

import { ceilDecimal, type Decimal, floorDecimal, negateDecimal, wholeDecimal } from '../../../types/decimal';
import type { Integer } from '../../../types/numbers';
import { arithmetic, rangeCheck } from '../arithmetic';
import { asInteger, asNumeric } from '../convert';
import type { Execution, InputRow, SqlFunction } from '../operand';
import { integerOperand, mapped, once } from '../operand';

const RANDOM_MODULUS = 2 ** 30 - 1;

/** The sequence that MariaDB's RAND(seed) gives. */
function randomSequence(seed: Integer): () => number {
  const start = (factor: bigint, offset: bigint): number =>
    Number(BigInt.asUintN(32, BigInt(seed) * factor + offset)) % RANDOM_MODULUS;
  let value = start(0x10001n, 55_555_555n);
  let step = start(0x10000001n, 0n);
  return () => {
    value = (value * 3 + step) % RANDOM_MODULUS;
    step = (value + step + 33) % RANDOM_MODULUS;
    return value / RANDOM_MODULUS;
  };
}

/** A constant seed starts one sequence for the statement; any other starts a new one for each row. */
const rand: SqlFunction = {
  operands: [0, 1],
  volatile: true,
  apply(_, [seed]) {
    if (!seed)
      return { type: 'double', evaluate: (_, { context }) => context.server.random(RANDOM_MODULUS) / RANDOM_MODULUS };
    const seedOf = asInteger(seed);
    const start = (row: InputRow, execution: Execution): (() => number) => randomSequence(seedOf(row, execution) ?? 0);
    const sequence = seed.constant ? once(start) : start;
    return { type: 'double', evaluate: mapped(sequence, (next) => next()) };
  },
};

const abs: SqlFunction = {
  operands: [1, 1],
  apply(site, [operand]) {
    const number = asNumeric(operand);
    if (number.type === 'double') return { type: 'double', evaluate: mapped(number.evaluate, Math.abs) };
    if (number.type === 'decimal') {
      return {
        type: 'decimal',
        scale: number.scale,
        evaluate: mapped(number.evaluate, (value) => (value.units < 0n ? negateDecimal(value) : value)),
      };
    }
    const check = rangeCheck(site, number.unsigned);
    return integerOperand(
      mapped(number.evaluate, (value) => check(value < 0 ? -value : value)),
      number.unsigned,
    );
  },
};

function toWhole(onDouble: (value: number) => number, onDecimal: (value: Decimal) => bigint): SqlFunction {
  return {
    operands: [1, 1],
    apply(_, [operand]) {
      const number = asNumeric(operand);
      if (number.type === 'integer') return number;
      if (number.type === 'double') return { type: 'double', evaluate: mapped(number.evaluate, onDouble) };
      return {
        type: 'decimal',
        scale: 0,
        evaluate: mapped(number.evaluate, (value) => wholeDecimal(onDecimal(value))),
      };
    },
  };
}

export const NUMBER_FUNCTIONS: Record<string, SqlFunction> = {
  ABS: abs,
  CEIL: toWhole(Math.ceil, ceilDecimal),
  CEILING: toWhole(Math.ceil, ceilDecimal),
  FLOOR: toWhole(Math.floor, floorDecimal),
  MOD: { operands: [2, 2], apply: (site, [a, b]) => arithmetic(site, 'MOD', a, b) },
  RAND: rand,
};
