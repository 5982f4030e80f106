/** A number where that is exact and a bigint beyond, so that equal integers are always `===`. */
export type Integer = number | bigint;

export interface IntegerRange {
  min: Integer;
  max: Integer;
}

export function toInteger(value: bigint): Integer {
  const small = Number(value);
  return Number.isSafeInteger(small) ? small : value;
}

export function integerRange(bytes: number, unsigned: boolean): IntegerRange {
  const count = 1n << BigInt(8 * bytes);
  const min = unsigned ? 0n : -count / 2n;
  return { min: toInteger(min), max: toInteger(min + count - 1n) };
}

export const SIGNED_BIGINT = integerRange(8, false);
export const UNSIGNED_BIGINT = integerRange(8, true);

export function isWithin({ min, max }: IntegerRange, value: Integer): boolean {
  return value >= min && value <= max;
}

export function addIntegers(a: Integer, b: Integer): Integer {
  if (typeof a === 'number' && typeof b === 'number' && Number.isSafeInteger(a + b)) return a + b;
  return toInteger(BigInt(a) + BigInt(b));
}

export function compareNumbers(a: Integer, b: Integer): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
