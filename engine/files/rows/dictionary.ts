/**
 * MySQL 8 keeps each table's definition in its file, as zlib-compressed JSON in a B-tree of its own. A record there is:
 * object type 4, object id 8, DB_TRX_ID 6, DB_ROLL_PTR 7, the JSON's length 4, its compressed length 4, and the data.
 */

import { unzlibSync } from 'fflate';
import { read32 } from '../../storage/format/bytes';
import { levelOf, pageTypeOf } from '../../storage/format/page-layout';
import { isDeleteMarked } from '../../storage/record/header';
import { findReadableCharset } from '../../types/charsets';
import { collationNumbered } from '../../types/collations';
import { livePages } from '../index-survey';
import { FILE_PAGE_TYPE, type Tablespace } from '../tablespace';
import { layoutsOf } from './layout';
import { readOffPage, soundRecords, valuesAt } from './records';
import { columnOfType, tablesIn } from './schema';
import { type Column, DefinitionError, type Key, type Table } from './table';

const RECORD = `CREATE TABLE sdi (type INT UNSIGNED, id BIGINT UNSIGNED, length INT UNSIGNED NOT NULL,
  compressed INT UNSIGNED NOT NULL, data LONGBLOB NOT NULL, PRIMARY KEY (type, id))`;
const FIELD = { type: 0, length: 4, data: 6 } as const;
const TABLE_OBJECT = 1;
const JSON_BYTES_MAX = 64 * 2 ** 20;
const HIDDEN_BY_ENGINE = 2;
const DESCENDING = 3;
const KEY_KINDS: Record<number, Key['kind']> = { 1: 'primary', 2: 'unique', 3: 'plain' };
const SYSTEM_COLUMN = /^DB_(ROW_ID|TRX_ID|ROLL_PTR)$/;

/** The JSON is a user's data, so every member is checked as it is taken. */
type Entry = Record<string, unknown>;
const isEntry = (value: unknown): value is Entry => typeof value === 'object' && value !== null;
const listOf = (value: unknown): Entry[] => (Array.isArray(value) ? value.filter(isEntry) : []);
const privateValue = (entry: Entry, name: string): string | undefined =>
  new RegExp(`(?:^|;)${name}=([^;]*)`).exec(String(entry.se_private_data))?.[1];

function columnFrom(entry: Entry): Column {
  const column = columnOfType(String(entry.name), String(entry.column_type_utf8));
  const role = entry.is_virtual ? 'virtual' : entry.hidden === HIDDEN_BY_ENGINE ? 'internal' : 'stored';
  const isDocumentId = column.name === 'FTS_DOC_ID';
  return {
    ...column,
    ...collationNumbered(Number(entry.collation_id)),
    ...(isDocumentId && { type: 'bigint', unsigned: true }),
    nullable: entry.is_nullable === true,
    role,
  };
}

function keyFrom(entry: Entry, columns: readonly Entry[], id: string | undefined): Key[] {
  const parts = listOf(entry.elements)
    .filter(({ hidden }) => !hidden)
    .map(({ column_opx, length, order }) => {
      const column = columns[Number(column_opx)] ?? {};
      const { charset } = collationNumbered(Number(column.collation_id));
      const characterBytes = findReadableCharset(charset)?.characterBytesMax ?? 1;
      return {
        column: String(column.name),
        prefix: Math.ceil(Number(length) / characterBytes),
        descending: order === DESCENDING,
      };
    });
  const kind = KEY_KINDS[Number(entry.type)];
  return kind && parts.length > 0 ? [{ name: String(entry.name), kind, parts, id }] : [];
}

function instantOf(columns: readonly Entry[]): Table['instant'] {
  const isAdded = (column: Entry): boolean =>
    ['version_added', 'default', 'default_null'].some((name) => privateValue(column, name) !== undefined);
  const stored = columns.filter((column) => !column.is_virtual);
  if (!stored.some((column) => isAdded(column) || privateValue(column, 'version_dropped'))) return undefined;
  const positionOf = (column: Entry): number => Number(privateValue(column, 'physical_pos') ?? 0);
  const order = stored.toSorted((a, b) => positionOf(a) - positionOf(b)).map(({ name }) => String(name));
  return { order, originalColumns: stored.filter((column) => !isAdded(column)).length };
}

function tableFrom(entry: Entry): Table {
  const all = listOf(entry.columns);
  const columns = all.filter(({ name }) => !SYSTEM_COLUMN.test(String(name)));
  const keys = listOf(entry.indexes).flatMap((index) => keyFrom(index, all, privateValue(index, 'id')));
  return { name: String(entry.name), columns: columns.map(columnFrom), keys, instant: instantOf(columns) };
}

function unpack(data: Uint8Array, length: number): Entry | null {
  try {
    const bytes = unzlibSync(data, { out: new Uint8Array(Math.min(length, JSON_BYTES_MAX)) });
    const json: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isEntry(json) && isEntry(json.dd_object) ? json.dd_object : null;
  } catch {
    return null;
  }
}

/** The first table that the dictionary describes, or null if the file has no dictionary. */
export function dictionaryTable(file: Tablespace): Table | null {
  if (!file.isMysql8) return null;
  const [{ shape }] = layoutsOf(tablesIn(RECORD)[0], {
    compact: true,
    isMysql8: true,
    charset: 'binary',
    hasClassicCollations: true,
  });
  for (const [number, page] of livePages(file)) {
    if (pageTypeOf(page) !== FILE_PAGE_TYPE.dictionary || levelOf(page) > 0) continue;
    for (const origin of soundRecords(page, shape)) {
      const values = valuesAt(page, origin, shape);
      const [type, length, field] = [FIELD.type, FIELD.length, FIELD.data].map((at) => values[at]?.bytes);
      if (!type || !length || !field || read32(type, 0) !== TABLE_OBJECT || isDeleteMarked(page, origin)) continue;
      const data = values[FIELD.data].isOffPage ? readOffPage(file, field) : field;
      const entry = typeof data === 'string' ? null : unpack(data, read32(length, 0));
      if (entry) return tableFrom(entry);
      throw new DefinitionError(
        `The table's definition in dictionary page ${number} is damaged. Give its CREATE TABLE instead.`,
      );
    }
  }
  return null;
}
