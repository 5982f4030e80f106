// The columns of the server's own tables. Each is a column like a user's, and also knows its values as the engine's
// code has them, so that a row is a typed object on one side and stored fields on the other.
import type { Field, Row } from '../../storage/handler';
import { fromWallSeconds, toWallSeconds } from '../../time/wall-time';
import { sliceCharacters, UTF8MB4 } from '../../types/charsets';
import { type ColumnType, decodeInteger, decodeTime, encodeInteger, encodeTime } from '../../types/column-type';
import type { ColumnDefinition } from './definition';

export interface SystemColumn<Value> {
  readonly definition: Omit<ColumnDefinition, 'name'>;
  encode(value: Value): Field;
  decode(field: Field): Value;
}

export type SystemColumns<Values> = { readonly [Name in keyof Values]: SystemColumn<Values[Name]> };

const INT_BYTES = 4;
const LONG_TEXT_LENGTH = 2 ** 24;

function column<Value>(
  type: ColumnType,
  encode: (value: Value) => Uint8Array,
  decode: (bytes: Uint8Array) => Value,
): SystemColumn<Value> {
  const definition = { type, nullable: false, autoIncrement: false, comment: '' };
  return { definition, encode, decode: (field) => decode(field ?? new Uint8Array()) };
}

export function orNull<Value>({ definition, encode, decode }: SystemColumn<Value>): SystemColumn<Value | null> {
  return {
    definition: { ...definition, nullable: true, default: undefined },
    encode: (value) => (value === null ? null : encode(value)),
    decode: (field) => (field === null ? null : decode(field)),
  };
}

export function withDefault<Value>(plain: SystemColumn<Value>, given: string | { kind: 'now' }): SystemColumn<Value> {
  const value = typeof given === 'string' ? ({ kind: 'value', text: given } as const) : given;
  return { ...plain, definition: { ...plain.definition, default: value } };
}

/** The engine's own values are cut to the length without a word. */
export function text(length = LONG_TEXT_LENGTH, collation: 'general_ci' | 'bin' = 'general_ci'): SystemColumn<string> {
  const type: ColumnType = { kind: 'string', varying: true, length, collation: `utf8mb4_${collation}` };
  const fitted = (value: string): string => (value.length > length ? sliceCharacters(value, 0, length) : value);
  return withDefault(
    column(type, (value) => UTF8MB4.encode(fitted(value)), UTF8MB4.decode),
    '',
  );
}

/** An ENUM, whose first member is its default. */
export function oneOf<Member extends string>(members: readonly Member[]): SystemColumn<Member> {
  const length = Math.max(...members.map((member) => member.length));
  const type: ColumnType = { kind: 'string', varying: true, length, collation: 'utf8mb4_general_ci', members };
  return withDefault(
    column<Member>(type, UTF8MB4.encode, (bytes) => UTF8MB4.decode(bytes) as Member),
    members[0],
  );
}

/** A SET. */
export function someOf(members: readonly string[]): SystemColumn<string[]> {
  const { length } = members.join(',');
  const type: ColumnType = {
    kind: 'string',
    varying: true,
    length,
    collation: 'utf8mb4_general_ci',
    members,
    isSet: true,
  };
  return withDefault(
    column<string[]>(
      type,
      (held) => UTF8MB4.encode(held.join(',')),
      (bytes) => UTF8MB4.decode(bytes).split(','),
    ),
    '',
  );
}

export function integer(): SystemColumn<number> {
  return column(
    { kind: 'integer', bytes: INT_BYTES, unsigned: false, width: 11 },
    (value) => encodeInteger(value, INT_BYTES, false),
    (bytes) => Number(decodeInteger(bytes, false)),
  );
}

/** Seconds since 1970. SQL reads a DATETIME as it is stored, and a TIMESTAMP in the connection's zone. */
export function seconds(type: 'datetime' | 'timestamp'): SystemColumn<number> {
  return column(
    { kind: 'datetime', isTimestamp: type === 'timestamp' },
    (value) => encodeTime(fromWallSeconds(value)),
    (bytes) => toWallSeconds(decodeTime(bytes)),
  );
}

export const yesOrNo = (fact: unknown): string => (fact ? 'YES' : 'NO');

const namesOf = <Values>(columns: SystemColumns<Values>): (keyof Values & string)[] =>
  Object.keys(columns) as (keyof Values & string)[];

export function definitionsOf<Values>(columns: SystemColumns<Values>): ColumnDefinition[] {
  return namesOf(columns).map((name) => ({ name, ...columns[name].definition }));
}

export function encodeRow<Values>(columns: SystemColumns<Values>, values: Values): Row {
  return namesOf(columns).map((name) => columns[name].encode(values[name]));
}

export function decodeRow<Values>(columns: SystemColumns<Values>, row: Row): Values {
  return Object.fromEntries(namesOf(columns).map((name, i) => [name, columns[name].decode(row[i])])) as Values;
}
