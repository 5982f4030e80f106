// Collations, and LIKE, which follows them. A collation gives each character a weight, and texts compare weight by
// weight. All but `binary` compare as if the shorter text were padded with spaces.
import { byteOrder, type FieldOrder } from '../storage/record/shape';
import { BINARY, type Charset, LATIN1, UTF8MB4 } from './charsets';
import recorded from './weights.json';

export interface Collation {
  name: string;
  charset: Charset;
  /** The weight of a code point. */
  weigh(character: number): number;
  compare(a: string, b: string): number;
  /** The same order, on stored bytes. */
  order: FieldOrder;
}

const SPACE = 0x20;
const REPLACEMENT_CHARACTER = 0xfffd;

function weightTable(size: number, equals: Record<string, string> = {}): Uint16Array {
  const weights = new Uint16Array(size);
  for (let code = 0; code < size; code++) weights[code] = code;
  for (const [weight, characters] of Object.entries(equals)) {
    for (const character of characters) weights[character.charCodeAt(0)] = weight.charCodeAt(0);
  }
  return weights;
}

function paddedCompare(weigh: Collation['weigh']): Collation['compare'] {
  return (a, b) => {
    for (let i = 0, j = 0; i < a.length || j < b.length; ) {
      const x = a.codePointAt(i) ?? SPACE;
      const y = b.codePointAt(j) ?? SPACE;
      if (x !== y && weigh(x) !== weigh(y)) return weigh(x) - weigh(y);
      i += x > 0xffff ? 2 : 1;
      j += y > 0xffff ? 2 : 1;
    }
    return 0;
  };
}

function paddedByteOrder(weights: Uint16Array): FieldOrder {
  return (a, aStart, aEnd, b, bStart, bEnd) => {
    for (let i = aStart, j = bStart; i < aEnd || j < bEnd; i++, j++) {
      const difference = weights[i < aEnd ? a[i] : SPACE] - weights[j < bEnd ? b[j] : SPACE];
      if (difference !== 0) return difference;
    }
    return 0;
  };
}

function latin1Collation(name: string, equals?: Record<string, string>): Collation {
  const weights = weightTable(256, equals);
  const weigh = (code: number): number => weights[code <= 0xff ? code : LATIN1.encode(String.fromCharCode(code))[0]];
  return { name, charset: LATIN1, weigh, compare: paddedCompare(weigh), order: paddedByteOrder(weights) };
}

function generalCollation(): Collation {
  const weights = weightTable(0x10000, recorded.utf8mb4_general_ci);
  // Every character beyond the first plane weighs the same, so all emoji are equal.
  const weigh = (code: number): number => (code > 0xffff ? REPLACEMENT_CHARACTER : weights[code]);
  const compare = paddedCompare(weigh);
  const order: FieldOrder = (a, aStart, aEnd, b, bStart, bEnd) => {
    for (let i = aStart, j = bStart; i < aEnd || j < bEnd; i++, j++) {
      const x = i < aEnd ? a[i] : SPACE;
      const y = j < bEnd ? b[j] : SPACE;
      if ((x | y) > 0x7f) return compare(UTF8MB4.decode(a.subarray(i, aEnd)), UTF8MB4.decode(b.subarray(j, bEnd)));
      if (weights[x] !== weights[y]) return weights[x] - weights[y];
    }
    return 0;
  };
  return { name: 'utf8mb4_general_ci', charset: UTF8MB4, weigh, compare, order };
}

const byCode = (code: number): number => code;

export const DEFAULT_COLLATION = generalCollation();
export const BINARY_COLLATION: Collation = {
  name: 'binary',
  charset: BINARY,
  weigh: byCode,
  compare: (a, b) => (a < b ? -1 : a > b ? 1 : 0),
  order: byteOrder,
};

/** Each character set's default collation comes before its `_bin` one. */
export const COLLATIONS: Collation[] = [
  DEFAULT_COLLATION,
  {
    name: 'utf8mb4_bin',
    charset: UTF8MB4,
    weigh: byCode,
    compare: paddedCompare(byCode),
    order: paddedByteOrder(weightTable(256)),
  },
  latin1Collation('latin1_swedish_ci', recorded.latin1_swedish_ci),
  latin1Collation('latin1_bin'),
  BINARY_COLLATION,
];

export function findCollation(name: string): Collation | undefined {
  return COLLATIONS.find((collation) => collation.name === name);
}

/** Collations that statements cannot use, but that order their characters as one of those above does. */
const ALIKE = new Map([
  ['utf8mb3_general_ci', 'utf8mb4_general_ci'],
  ['utf8mb3_bin', 'utf8mb4_bin'],
  ['ascii_bin', 'latin1_bin'],
]);

/** A collation by which to follow an index that a file keeps in the named one. */
export function findCollationLike(name: string): Collation | undefined {
  return findCollation(ALIKE.get(name) ?? name);
}

const ANY_RUN = -1;
const ANY_ONE = -2;

/** A LIKE pattern as the weight of each literal character, with the two wildcards among them. */
export interface LikePattern {
  parts: number[];
  /** The literal text before the first wildcard. */
  prefix: string;
}

export function readPattern(pattern: string, { weigh }: Collation, escapeCharacter = '\\'): LikePattern {
  const characters = [...pattern];
  const read: LikePattern = { parts: [], prefix: '' };
  let wild = false;
  for (let i = 0; i < characters.length; i++) {
    const escaped = characters[i] === escapeCharacter && i + 1 < characters.length;
    const character = characters[escaped ? ++i : i];
    if (!escaped && (character === '%' || character === '_')) {
      read.parts.push(character === '%' ? ANY_RUN : ANY_ONE);
      wild = true;
    } else {
      read.parts.push(weigh(character.codePointAt(0) ?? 0));
      if (!wild) read.prefix += character;
    }
  }
  return read;
}

/**
 * On a mismatch only the latest `%` need take one more character, so no pattern takes exponential time.
 * MariaDB: `my_wildcmp_unicode` and its kin.
 */
export function matchesPattern(text: string, { parts }: LikePattern, { weigh }: Collation): boolean {
  const weights = Array.from(text, (character) => weigh(character.codePointAt(0) ?? 0));
  let part = 0;
  let retry: { part: number; at: number } | undefined;
  for (let at = 0; at < weights.length; ) {
    if (parts[part] === ANY_RUN) retry = { part: ++part, at };
    else if (parts[part] === ANY_ONE || parts[part] === weights[at]) [part, at] = [part + 1, at + 1];
    else if (retry) [part, at] = [retry.part, ++retry.at];
    else return false;
  }
  return parts.slice(part).every((rest) => rest === ANY_RUN);
}

// MySQL 8's dictionary gives a column's collation by number. Only those that matter have their names here.

const NUMBERED_COLLATIONS: Record<number, string> = {
  8: 'latin1_swedish_ci',
  33: 'utf8mb3_general_ci',
  45: 'utf8mb4_general_ci',
  46: 'utf8mb4_bin',
  47: 'latin1_bin',
  63: 'binary',
  65: 'ascii_bin',
  83: 'utf8mb3_bin',
  192: 'utf8mb3_unicode_ci',
  224: 'utf8mb4_unicode_ci',
  255: 'utf8mb4_0900_ai_ci',
};

const range = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, i) => first + i);

const NUMBERED_CHARSETS: readonly (readonly [name: string, numbers: number[]])[] = [
  ['binary', [63]],
  ['utf8mb4', [45, 46, ...range(224, 247), ...range(255, 323)]],
  ['utf8mb3', [33, 76, 83, ...range(192, 215), 223]],
  ['latin1', [5, 8, 15, 31, 47, 48, 49, 94]],
  ['ascii', [11, 65]],
  ['latin2', [2, 9, 21, 27, 77]],
  ['cp1250', [26, 34, 44, 66, 99]],
  ['cp1251', [14, 23, 50, 51, 52]],
  ['gbk', [28, 87]],
  ['gb2312', [24, 86]],
  ['gb18030', [248, 249, 250]],
  ['big5', [1, 84]],
  ['sjis', [13, 88]],
  ['euckr', [19, 85]],
  ['ucs2', [35, 90, ...range(128, 151), 159]],
  ['utf16', [54, 55, ...range(101, 124)]],
];

export function collationNumbered(number: number): { charset: string; collation: string } {
  const charset = NUMBERED_CHARSETS.find(([, numbers]) => numbers.includes(number))?.[0] ?? `of collation ${number}`;
  return { charset, collation: NUMBERED_COLLATIONS[number] ?? `collation ${number}` };
}
