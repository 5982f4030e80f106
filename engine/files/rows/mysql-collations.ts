/** MySQL 8's dictionary gives a column's collation by number. */

const NAMES: Record<number, string> = {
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

const CHARSETS: readonly (readonly [name: string, characterBytes: number, numbers: number[]])[] = [
  ['binary', 1, [63]],
  ['utf8mb4', 4, [45, 46, ...range(224, 247), ...range(255, 323)]],
  ['utf8mb3', 3, [33, 76, 83, ...range(192, 215), 223]],
  ['latin1', 1, [5, 8, 15, 31, 47, 48, 49, 94]],
  ['ascii', 1, [11, 65]],
  ['latin2', 1, [2, 9, 21, 27, 77]],
  ['cp1250', 1, [26, 34, 44, 66, 99]],
  ['cp1251', 1, [14, 23, 50, 51, 52]],
  ['gbk', 2, [28, 87]],
  ['gb2312', 2, [24, 86]],
  ['gb18030', 4, [248, 249, 250]],
  ['big5', 2, [1, 84]],
  ['sjis', 2, [13, 88]],
  ['euckr', 2, [19, 85]],
  ['ucs2', 2, [35, 90, ...range(128, 151), 159]],
  ['utf16', 4, [54, 55, ...range(101, 124)]],
];

export function collationNumbered(number: number): { charset: string; collation: string; characterBytes: number } {
  const [charset, characterBytes] = CHARSETS.find(([, , numbers]) => numbers.includes(number)) ?? [
    `of collation ${number}`,
    1,
  ];
  return { charset, collation: NAMES[number] ?? `collation ${number}`, characterBytes };
}
