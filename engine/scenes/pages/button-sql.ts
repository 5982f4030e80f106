/** The SQL behind each of the lab's buttons. It fits any table whose clustered key starts with an integer. */

import type { CatalogTable } from '../../server/catalog/catalog';
import type { ColumnDefinition } from '../../server/catalog/definition';
import { quoteName, RESERVED_WORDS } from '../../sql/quoting';
import type { Random } from '../../threads/random';
import type { Reading } from '../../types/column-type';
import { sqlRulesOf } from '../../types/registry';
import type { LoadOrder, RowAction } from './scene';

interface ButtonContext {
  readonly table: CatalogTable;
  readonly currentDatabase: string | null;
  /** The first key column's values, ascending. */
  keys(): readonly number[];
  readonly rowWidth: number;
  readonly random: Random;
  /** The action's number, so that each update writes something new. */
  readonly turn: number;
}

/** Loads leave gaps between their keys, so that there is room to insert by hand. */
const KEY_STEP = 10;
const UPDATE_LETTERS = 'yzw';
const GROWTH_MIN = 20;

const nameOf = (name: string): string =>
  /^[a-z_]\w*$/i.test(name) && !RESERVED_WORDS.has(name.toUpperCase()) ? name : quoteName(name);

function keyColumnOf({ definition, table }: CatalogTable): ColumnDefinition | undefined {
  return definition.columns[table.clustered.key.columns[0]];
}

/** The type of value that an expression gets from the column. */
function valueTypeOf(column: ColumnDefinition | undefined): Reading['type'] | undefined {
  return column && sqlRulesOf(column.type).reading.type;
}

export function buttonProblem(table: CatalogTable): string | null {
  const isUsable = valueTypeOf(keyColumnOf(table)) === 'integer';
  return isUsable ? null : 'The buttons need a primary key that starts with an integer. Use SQL for this table.';
}

function repeated(column: ColumnDefinition, letter: string, width: number): string {
  const length = Math.min(width, column.type.length ?? 0);
  return length === 0 ? "''" : `REPEAT('${letter}', ${length})`;
}

/** Other integers get a value that does not follow the key's order, as a secondary index's seldom does. */
function valuesFor({ table, rowWidth }: ButtonContext, key: number | string): string {
  const { columns } = table.definition;
  const firstText = columns.find((column) => valueTypeOf(column) === 'string');
  const mustDiffer = (position: number): boolean =>
    table.table.secondaries.some(({ key: { unique, columns: own } }) => unique && own.includes(position));
  const values = columns.map((column, position) => {
    if (column === keyColumnOf(table) || (mustDiffer(position) && valueTypeOf(column) !== 'datetime')) return key;
    if (valueTypeOf(column) === 'string') return repeated(column, 'x', column === firstText ? rowWidth : 1);
    if (valueTypeOf(column) === 'datetime') return 'NOW()';
    return typeof key === 'number' ? Math.abs(key * 37) % 101 : 'seq * 37 % 101';
  });
  return values.join(', ');
}

function unusedKeys({ keys: read, random }: ButtonContext, count: number): number[] {
  const keys = read();
  const taken = new Set(keys);
  const low = Math.min(1, keys[0] ?? 1);
  const span = Math.max((keys.at(-1) ?? 0) - low, 4 * (keys.length + count), 99);
  const chosen: number[] = [];
  while (chosen.length < count) {
    const key = low + random(Math.min(span, 2 ** 31 - 2));
    if (!taken.has(key)) chosen.push(key);
    taken.add(key);
  }
  return chosen;
}

function anyKey({ keys: read, random }: ButtonContext): number {
  const keys = read();
  return keys.length > 0 ? keys[random(keys.length)] : 1;
}

function insertion(context: ButtonContext, keys: readonly number[]): string {
  return `VALUES ${keys.map((key) => `(${valuesFor(context, key)})`).join(', ')}`;
}

function load(context: ButtonContext, order: LoadOrder, count: number): string {
  if (order === 'random') return insertion(context, unusedKeys(context, count));
  const keys = context.keys();
  const last = keys.at(-1) ?? 0;
  const rising = `${last === 0 ? '' : `${last} + `}seq * ${KEY_STEP}`;
  const first = keys[0] ?? (count + 1) * KEY_STEP;
  // `seq` is unsigned, so only a decimal can be taken below zero with it.
  const falling = `${first} - seq * ${KEY_STEP}${first >= count * KEY_STEP ? '' : '.0'}`;
  const key = order === 'ascending' ? (last < 0 ? `${rising}.0` : rising) : falling;
  return `SELECT ${valuesFor(context, key)} FROM seq_1_to_${count}`;
}

function assignment({ table, rowWidth, turn }: ButtonContext, grows: boolean): string {
  const { columns } = table.definition;
  const others = columns.filter((_, i) => !table.table.clustered.key.columns.includes(i));
  const text = others.find((column) => valueTypeOf(column) === 'string');
  const width = grows ? Math.max(2 * rowWidth, rowWidth + GROWTH_MIN) : Math.max(1, rowWidth);
  if (text) return `${nameOf(text.name)} = ${repeated(text, UPDATE_LETTERS[turn % UPDATE_LETTERS.length], width)}`;
  const name = nameOf(
    (others.find((column) => valueTypeOf(column) === 'integer') ?? keyColumnOf(table) ?? columns[0]).name,
  );
  return `${name} = ${name} + 1`;
}

export function buttonSql(action: RowAction, context: ButtonContext): string {
  const { table } = context;
  const name = `${table.database === context.currentDatabase ? '' : `${nameOf(table.database)}.`}${nameOf(table.name)}`;
  if (action.kind === 'insert')
    return `INSERT INTO ${name} ${insertion(context, action.keys ?? unusedKeys(context, 1))};`;
  if (action.kind === 'load') return `INSERT INTO ${name} ${load(context, action.order, action.count)};`;

  const key = action.key ?? anyKey(context);
  const where = `WHERE ${nameOf(keyColumnOf(table)?.name ?? '')} = ${key};`;
  if (action.kind === 'find') return `SELECT * FROM ${name} ${where}`;
  if (action.kind === 'delete') return `DELETE FROM ${name} ${where}`;
  return `UPDATE ${name} SET ${assignment(context, action.kind === 'grow')} ${where}`;
}
