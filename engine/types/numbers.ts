// Integers and doubles as expressions hold them, and the numbers that are read from text or written as it.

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

export const LEADING_NUMBER = /^\s*([+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)/;
export const LEADING_INTEGER = /^\s*([+-]?\d+)/;

/** The number that a text starts with, and what follows it. Null when it starts with none. */
export function leadingNumber(
  text: string,
  pattern = LEADING_NUMBER,
): { number: string; rest: 'nothing' | 'spaces' | 'text' } | null {
  const match = pattern.exec(text);
  if (!match) return null;
  const rest = text.slice(match[0].length);
  return { number: match[1], rest: rest === '' ? 'nothing' : rest.trim() === '' ? 'spaces' : 'text' };
}

const PLAIN_EXPONENT_MAX = 15;

/** The shortest digits that read back as the value, with an exponent only where zeros would pile up. */
export function formatDouble(value: number): string {
  const [mantissa, exponentText] = value.toExponential().split('e');
  const exponent = Number(exponentText);
  if (exponent < -PLAIN_EXPONENT_MAX || (exponent >= PLAIN_EXPONENT_MAX && Number.isInteger(value)))
    return `${mantissa}e${exponent}`;
  if (exponent >= 0) return String(value);
  return `${value < 0 ? '-' : ''}0.${'0'.repeat(-exponent - 1)}${mantissa.replace(/\D/g, '')}`;
}

export function roundHalfEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}
