// An index's layout: which fields it has and in what order, and how a key that a user types fills them.
// InnoDB: `dict_index_build_internal_clust` and `dict_index_build_internal_non_clust`.
import { isSameName } from '../../server/catalog/definition';
import { unquoteString } from '../../sql/quoting';
import {
  FIELD_MAP_FIELD,
  type Field,
  type FieldShape,
  type IndexShape,
  indexShape,
  ROLL_POINTER_FIELD,
  ROW_ID_FIELD,
  TRX_ID_FIELD,
} from '../../storage/record/shape';
import type { ColumnType } from '../../types/column-type';
import { parseUnsigned } from '../../types/columns/integers';
import { hexOf } from '../../types/columns/strings';
import { type Column, DefinitionError, type Key, type KeyPart, type Setting, type Table, typeOfColumn } from './table';

interface StoredField extends FieldShape {
  readonly type: Pick<ColumnType, 'print' | 'parse' | 'characterBytes' | 'unknownOrder'>;
  /** In characters, if the field holds only the start of its column. */
  readonly prefix?: number;
}

export interface Layout {
  readonly name: string;
  readonly id?: string;
  /** The server makes an index for a foreign key only if no other one serves. */
  readonly isOptional: boolean;
  readonly shape: IndexShape;
  readonly fields: readonly StoredField[];
  /** The positions of the fields that make up a row. */
  readonly shown: readonly number[];
}

/** A stored column by its position in the table, or what is known of a dropped one. */
export type MappedField = { column: number } | Pick<FieldShape, 'nullable' | 'fixedBytes' | 'maxBytes'>;

/** What a file says of MariaDB's instant changes to it. */
export interface InstantFields {
  readonly original: number;
  readonly map?: readonly MappedField[];
}

const COLUMNS_MAX = 1017;
const KEY_PARTS_MAX = 32;
const KEYS_MAX = 128;
const KEY_RANKS: Record<Key['kind'], number> = { primary: 0, unique: 1, plain: 2, foreign: 2 };

/** Of InnoDB's own fields, only DB_ROW_ID is ever searched for, and it is an unsigned number. */
function systemField(field: FieldShape): StoredField {
  const parse = (text: string): Uint8Array | null => parseUnsigned(text, field.fixedBytes);
  return { ...field, type: { print: field.print, parse } };
}

const DROPPED_FIELD = systemField({ ...FIELD_MAP_FIELD, name: 'dropped column' });

function storedField(
  column: Column,
  type: ColumnType,
  compact: boolean,
  nullable: boolean,
  part?: KeyPart,
): StoredField {
  const prefixBytes = (part?.prefix ?? Number.POSITIVE_INFINITY) * (type.characterBytes ?? Number.POSITIVE_INFINITY);
  return {
    name: column.name,
    nullable,
    fixedBytes: Math.min(type.fixedBytes(compact), prefixBytes),
    // The column's width, not the prefix's, decides whether a length may take two bytes.
    maxBytes: type.maxBytes,
    order: part?.descending ? (...operands) => -type.order(...operands) : type.order,
    nullsLast: part?.descending,
    print(bytes) {
      // A caller may have cut the value in the middle of a character.
      for (let cut = 0; cut < (type.characterBytes ?? 1); cut++) {
        const text = type.print(bytes.subarray(0, bytes.length - cut));
        if (text !== null) return /[^\P{Cc}\s]/u.test(text) ? hexOf(bytes) : text;
      }
      return hexOf(bytes);
    },
    type,
    prefix: prefixBytes < type.maxBytes ? part?.prefix : undefined,
  };
}

/** The fields after DB_ROLL_PTR, in the order in which the file's map has them. */
function inMappedOrder(
  fields: readonly StoredField[],
  columns: readonly string[],
  map: readonly MappedField[],
): StoredField[] {
  const kept = map.filter((entry) => 'column' in entry).length;
  return map.map((entry) => {
    const field =
      'column' in entry ? fields.find(({ name }) => name === columns[entry.column]) : { ...DROPPED_FIELD, ...entry };
    if (field && kept === fields.length) return field;
    throw new DefinitionError(
      `It has ${fields.length} columns besides its key, which do not match the ${kept} in the file's map of fields.`,
    );
  });
}

/** The clustered index comes first. */
export function layoutsOf(table: Table, setting: Setting, instant?: InstantFields): Layout[] {
  if (
    table.columns.length > COLUMNS_MAX ||
    table.keys.length > KEYS_MAX ||
    table.keys.some(({ parts }) => parts.length > KEY_PARTS_MAX)
  ) {
    throw new DefinitionError('It has more columns, keys or key parts than InnoDB allows.');
  }
  const columnNamed = (name: string): Column | undefined =>
    table.columns.find((column) => isSameName(column.name, name));
  const primary = table.keys.find(({ kind }) => kind === 'primary');
  const fieldOf = (name: string, part?: KeyPart): StoredField => {
    const column = columnNamed(name);
    if (!column) throw new DefinitionError(`A key names the column ${name}, which the table does not have.`);
    const nullable = column.nullable && !primary?.parts.some((each) => isSameName(each.column, name));
    return storedField(column, typeOfColumn(column, table, setting), setting.compact, nullable, part);
  };
  const fieldsOf = (key: Key): StoredField[] => key.parts.map((part) => fieldOf(part.column, part));
  const positionIn = (fields: readonly StoredField[], name: string): number =>
    fields.findIndex((field) => field.name === name && field.prefix === undefined);

  // A key on an expression has no column to take its type from.
  const keys = table.keys.filter((key) => key === primary || key.parts.every(({ column }) => columnNamed(column)));
  const canCluster = (key: Key): boolean =>
    key.kind === 'unique' &&
    fieldsOf(key).every(
      ({ name, nullable, prefix, maxBytes }) =>
        !nullable && !prefix && maxBytes < 2 ** 16 && columnNamed(name)?.role === 'stored',
    );
  const clustering = primary ?? keys.find(canCluster);
  const keyFields = clustering ? fieldsOf(clustering) : [systemField(ROW_ID_FIELD)];
  const stored = table.instant?.order ?? table.columns.filter(({ role }) => role !== 'virtual').map(({ name }) => name);
  const rest = stored.filter((name) => positionIn(keyFields, name) < 0).map((name) => fieldOf(name));
  const head = [...keyFields, systemField(TRX_ID_FIELD), systemField(ROLL_POINTER_FIELD)];
  const fields = [...head, ...(instant?.map ? inMappedOrder(rest, stored, instant.map) : rest)];
  const original = table.instant ? fields.length - stored.length + table.instant.originalColumns : instant?.original;
  if (original !== undefined && (original > fields.length || original < keyFields.length + 2)) {
    throw new DefinitionError(
      `The root page says that records had ${original} fields before columns were added, but it gives them ${fields.length} in all.`,
    );
  }

  const { compact } = setting;
  const clustered: Layout = {
    name: clustering?.name ?? 'GEN_CLUST_INDEX',
    id: clustering?.id,
    isOptional: false,
    shape: indexShape({
      compact,
      clustered: true,
      keyFields: keyFields.length,
      leafFields: fields,
      originalFields: original,
      defaultsFields: instant?.map && [...head, FIELD_MAP_FIELD, ...fields.slice(head.length)],
    }),
    fields,
    shown: table.columns
      .filter(({ role }) => role === 'stored')
      .map(({ name }) => positionIn(fields, name))
      .filter((at) => at >= 0),
  };
  const secondary = (key: Key): Layout => {
    const own = fieldsOf(key);
    const leafFields = [...own, ...keyFields.filter(({ name }) => positionIn(own, name) < 0)];
    const shape = indexShape({ compact, clustered: false, keyFields: leafFields.length, leafFields });
    return {
      name: key.name,
      id: key.id,
      isOptional: key.kind === 'foreign',
      shape,
      fields: leafFields,
      shown: leafFields.map((_, i) => i),
    };
  };
  const others = keys.filter((key) => key !== clustering).sort((a, b) => KEY_RANKS[a.kind] - KEY_RANKS[b.kind]);
  return [clustered, ...others.map(secondary)];
}

const TEXT_CHARACTERS_MAX = 16384;
const PART = /\s*('(?:[^'\\]|\\.|'')*'|"(?:[^"\\]|\\.|"")*")\s*(,|$)|([^,]*)(,|$)/sy;

/** Null stands for a bare NULL. */
function partsOf(text: string): (string | null)[] {
  const parts: (string | null)[] = [];
  PART.lastIndex = 0;
  for (let match = PART.exec(text); match; match = match[2] || match[4] ? PART.exec(text) : null) {
    const bare = match[3]?.trim();
    parts.push(match[1] ? unquoteString(match[1]) : /^null$/i.test(bare) ? null : bare);
  }
  return parts;
}

/** A typed key has its leading parts, separated by commas, each in quotes if need be. */
export function typedKey({ fields, shape }: Layout, text: string): { key: Field[] } | { problem: string } {
  const names = fields
    .slice(0, shape.keyFields)
    .map(({ name }) => name)
    .join(', ');
  if (text.trim() === '') return { problem: `Type a value for ${fields[0].name}.` };
  if (text.length > TEXT_CHARACTERS_MAX) return { problem: 'That is longer than any key.' };
  const parts = partsOf(text);
  if (parts.length > shape.keyFields)
    return {
      problem: `That is ${parts.length} values, but the key has only ${names}. Put text with a comma in quotes.`,
    };
  const key: Field[] = [];
  for (const [i, part] of parts.entries()) {
    const { name, type, prefix, nullable } = fields[i];
    if (type.unknownOrder)
      return {
        problem: `Latchwork does not know how ${name} is sorted (${type.unknownOrder}), so it cannot search by it.`,
      };
    if (part === null && !nullable) return { problem: `${name} is never NULL.` };
    const isByByte = type.characterBytes === 1;
    const bytes = part === null ? null : type.parse(isByByte ? part : [...part].slice(0, prefix).join(''));
    if (part !== null && !bytes) return { problem: `${name} cannot hold "${part}".` };
    key.push(bytes && isByByte ? bytes.subarray(0, prefix) : bytes);
  }
  return { key };
}
