// Exact arithmetic on numbers with a fraction, with as many digits as MariaDB keeps. MariaDB: `my_decimal`.

/** The exact number `units / 10^scale`. It may carry more digits than its expression shows. */
export interface Decimal {
  units: bigint;
  scale: number;
}

/** The most digits that MariaDB shows after the point, and the most that it works with in all. */
export const SCALE_MAX = 38;
export const DIGITS_MAX = 81;
/** How many more digits a quotient shows than its dividend: `div_precision_increment`. */
export const DIVISION_DIGITS = 4;

const GROUP_DIGITS = 9;
const EXPONENT_MAX = 400;

const power = (digits: number): bigint => 10n ** BigInt(digits);
const magnitude = (units: bigint): bigint => (units < 0n ? -units : units);

export function wholeDecimal(value: number | bigint): Decimal {
  return { units: BigInt(value), scale: 0 };
}

/** Takes a well-formed number, with or without an exponent. */
export function parseDecimal(text: string): Decimal {
  const [mantissa, exponent = '0'] = text.toLowerCase().split('e');
  const [whole, allFraction = ''] = mantissa.split('.');
  const fraction = allFraction.slice(0, DIGITS_MAX);
  const digits = (whole.replace(/^[+-]?0*/, '').slice(0, EXPONENT_MAX) || '0') + fraction;
  const units = whole.startsWith('-') ? -BigInt(digits) : BigInt(digits);
  const scale = fraction.length - Math.max(-EXPONENT_MAX, Math.min(EXPONENT_MAX, Number(exponent)));
  return scale < 0 ? wholeDecimal(units * power(-scale)) : { units, scale };
}

export function formatDecimal({ units, scale }: Decimal): string {
  const digits = String(magnitude(units)).padStart(scale + 1, '0');
  const unsigned = scale === 0 ? digits : `${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return units < 0n ? `-${unsigned}` : unsigned;
}

/** The units at another scale, cut towards zero. */
export function unitsAt({ units, scale }: Decimal, wanted: number): bigint {
  return wanted >= scale ? units * power(wanted - scale) : units / power(scale - wanted);
}

/** Halves go away from zero. */
export function roundDecimal(value: Decimal, scale: number): Decimal {
  return { units: (unitsAt(value, scale + 1) + (value.units < 0n ? -5n : 5n)) / 10n, scale };
}

export function floorDecimal(value: Decimal): bigint {
  const whole = unitsAt(value, 0);
  return compareDecimals(wholeDecimal(whole), value) > 0 ? whole - 1n : whole;
}

export function ceilDecimal(value: Decimal): bigint {
  return -floorDecimal(negateDecimal(value));
}

export function negateDecimal({ units, scale }: Decimal): Decimal {
  return { units: -units, scale };
}

export function isTooLarge(value: Decimal): boolean {
  return magnitude(value.units) >= power(DIGITS_MAX + value.scale);
}

export function compareDecimals(a: Decimal, b: Decimal): number {
  return Math.sign(Number(subtractDecimals(a, b).units));
}

function aligned(operation: (a: bigint, b: bigint) => bigint): (a: Decimal, b: Decimal) => Decimal {
  return (a, b) => {
    const scale = Math.max(a.scale, b.scale);
    return { units: operation(unitsAt(a, scale), unitsAt(b, scale)), scale };
  };
}

export const addDecimals = aligned((a, b) => a + b);
export const subtractDecimals = aligned((a, b) => a - b);
export const remainderOfDecimals = aligned((a, b) => a % b);

export function multiplyDecimals(a: Decimal, b: Decimal): Decimal {
  const scale = Math.min(a.scale + b.scale, DIGITS_MAX);
  return { units: unitsAt({ units: a.units * b.units, scale: a.scale + b.scale }, scale), scale };
}

/** MariaDB cuts a quotient off after whole groups of nine digits, so `2 / 3 * 100000` is 66666.6666. */
export function divideDecimals(a: Decimal, b: Decimal): Decimal {
  if (a.units === 0n) return wholeDecimal(0);
  const grouped = (digits: number): number => Math.ceil(digits / GROUP_DIGITS) * GROUP_DIGITS;
  const wanted = Math.max(grouped(a.scale) + grouped(b.scale), grouped(a.scale + b.scale + DIVISION_DIGITS));
  const scale = Math.min(wanted, DIGITS_MAX);
  return { units: unitsAt(a, scale + b.scale) / b.units, scale };
}
