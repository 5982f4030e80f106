/**
 * Seeded random scripts that fill, change and empty one table, `d.t`.
 *
 * A script keeps clear of the known differences in docs/fidelity.md. No statement fails, no value is long enough to be
 * stored off-page, and no index comes near 40 extents. Conditions name only `id`, which leads no secondary index, so
 * the server's optimizer and Latchwork's rules visit the rows in the same order.
 */
import { PAGE_SIZES } from '../storage/format/page-layout';
import { type Random, seededRandom } from '../threads/random';

export interface Script {
  readonly pageSize: number;
  readonly statements: readonly string[];
}

/** The most bytes that each string column takes. `k` can be part of the clustered key, and a wide one makes a tall tree. */
interface Widths {
  readonly k: number;
  readonly s: number;
  readonly v: number;
}

const ROW_FORMATS = ['REDUNDANT', 'COMPACT', 'DYNAMIC'] as const;
type RowFormat = (typeof ROW_FORMATS)[number];

/** Without a primary key, the rows are clustered by a unique key on NOT NULL columns, or else by a hidden row id. */
const CLUSTERED_KEYS = [['PRIMARY KEY (id)'], ['PRIMARY KEY (id, k)'], ['UNIQUE KEY c (id, k)'], []] as const;
const SECONDARY_KEYS = ['UNIQUE KEY u (u)', 'KEY n (n)', 'KEY s (s)', 'KEY ns (n, s)'] as const;

/** The nth INSERT gives only ids that leave n when divided by this, so its rows fall among the others and never on one. */
const STATEMENTS_MAX = 16;
const STATEMENTS_MIN = 6;
/** An INSERT's rows go to places below one of these. They are primes, so that multiplying scatters without repeating. */
const SPANS = [53, 211, 401, 1601, 3001] as const;
const INSERT_PAGES_MAX = 200;

/** The older formats allow 767 bytes of a column in a key. DYNAMIC allows 3,072, or less in pages under 16 KiB. */
const KEY_BYTES_MAX = { old: 700, dynamic: 3000 } as const;
const RECORD_BYTES_MAX = 16_000;
/** More than the headers of a page and a record, the system fields and the numbers take together. */
const OVERHEAD_BYTES = 250;

const pick = <Item>(random: Random, items: readonly Item[]): Item => items[random(items.length)];

function chooseWidths(random: Random, pageSize: number, rowFormat: RowFormat): Widths {
  const keyMax = Math.min(rowFormat === 'DYNAMIC' ? KEY_BYTES_MAX.dynamic : KEY_BYTES_MAX.old, pageSize / 8);
  const k = pick(random, [8, keyMax, keyMax]);
  const s = pick(random, [20, 200]);
  const room = Math.min(pageSize / 2, RECORD_BYTES_MAX) - OVERHEAD_BYTES - k - s;
  return { k, s, v: pick(random, [20, 200, Math.floor(room / 4), room]) };
}

function createTable(random: Random, { k, s, v }: Widths, rowFormat: RowFormat): string {
  const parts = [
    `id INT NOT NULL, k VARCHAR(${k}) NOT NULL, u INT, n INT, s VARCHAR(${s}), v VARCHAR(${v})`,
    ...pick<readonly string[]>(random, CLUSTERED_KEYS),
    ...SECONDARY_KEYS.filter(() => random(3) === 0),
  ];
  return `CREATE TABLE t (${parts.join(', ')}) ENGINE=InnoDB CHARSET=latin1 ROW_FORMAT=${rowFormat}`;
}

/** Strings that are all of one length, or whose length varies with `counter`. */
function someText(random: Random, letter: string, width: number, counter: string): string {
  const length = pick(random, [width, random(width + 1), `${counter} * ${1 + random(999)} % ${width}`]);
  return `REPEAT('${letter}', ${length})`;
}

function insert(random: Random, widths: Widths, pageSize: number, nth: number): { text: string; idMax: number } {
  const rowsMax = (INSERT_PAGES_MAX * pageSize) / (widths.k + widths.s + widths.v);
  const span = pick(random, [SPANS[0], ...SPANS.filter((each) => each <= rowsMax)].slice(-3));
  const [ascending, descending, scattered] = ['seq', `(${span} - seq)`, `(seq * ${2 + random(span - 3)} % ${span})`];
  const id = `${pick(random, [ascending, descending, scattered])} * ${STATEMENTS_MAX} + ${nth}`;
  const strings = (['k', 's', 'v'] as const).map((column) => someText(random, column, widths[column], 'seq'));
  const values = [id, strings[0], id, `seq % ${1 + random(300)}`, strings[1], strings[2]];
  const rows = span - 1 - random(span >> 1);
  return { text: `INSERT INTO t SELECT ${values.join(', ')} FROM seq_1_to_${rows}`, idMax: span * STATEMENTS_MAX };
}

function someRows(random: Random, idMax: number): string {
  const [low, high] = [random(idMax), random(idMax)].sort((a, b) => a - b);
  const modulus = pick(random, [3, 5, 7, 11]);
  return pick(random, [
    `id < ${low}`,
    `id > ${high}`,
    `id BETWEEN ${low} AND ${high}`,
    `id % ${modulus} = 0`,
    `id % ${modulus} > 0 AND id > ${low}`,
  ]);
}

/** No two rows have ids, or values of `u`, of one magnitude. So turning a sign moves a record and meets no duplicate. */
function someChange(random: Random, widths: Widths): string {
  const text = (column: keyof Widths, letter: string): string => someText(random, letter, widths[column], 'id');
  return pick(random, [
    `v = ${text('v', 'w')}`,
    `v = ${text('v', 'x')}`,
    'v = NULL',
    `s = ${text('s', 't')}`,
    `s = ${text('s', 'r')}, n = NULL`,
    `n = id % ${1 + random(100)}`,
    pick(random, ['u = -u', 'u = NULL']),
    pick(random, ['id = -id', `k = ${text('k', 'l')}`]),
  ]);
}

/** Page sizes and row formats go by turns, so any 15 seeds in a row have every pair of them. */
export function randomScript(seed: number): Script {
  const random = seededRandom(seed);
  const pageSize = PAGE_SIZES[seed % PAGE_SIZES.length];
  const rowFormat = ROW_FORMATS[seed % ROW_FORMATS.length];
  const widths = chooseWidths(random, pageSize, rowFormat);
  const statements = ['CREATE DATABASE d', 'USE d', createTable(random, widths, rowFormat)];
  const count = STATEMENTS_MIN + random(STATEMENTS_MAX - STATEMENTS_MIN + 1);
  for (let nth = 0, idMax = 0; nth < count; nth++) {
    const kind = nth === 0 ? 'insert' : pick(random, ['insert', 'update', 'delete'] as const);
    if (kind === 'insert') {
      const inserted = insert(random, widths, pageSize, nth);
      idMax = Math.max(idMax, inserted.idMax);
      statements.push(inserted.text);
    } else {
      const action = kind === 'update' ? `UPDATE t SET ${someChange(random, widths)}` : 'DELETE FROM t';
      statements.push(`${action} WHERE ${someRows(random, idMax)}`);
    }
  }
  return { pageSize, statements };
}
