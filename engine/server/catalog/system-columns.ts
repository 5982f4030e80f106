// The columns of the server's own tables. Each is a column like a user's, and also knows its values as the engine's
// code has them, so that a row is a typed object on one side and stored fields on the other.

import type { Field, Row } from '../../storage/handler';
import type { WallTime } from '../../time/wall-time';
import { fromWallSeconds, toWallSeconds } from '../../time/wall-time';
import { sliceCharacters } from '../../types/charsets';
import { DEFAULT_COLLATION } from '../../types/collations';
import type { ColumnType, TypeDescription } from '../../types/column-type';
import { SECOND_MICROSECONDS } from '../../types/columns/times';
import { typeOf, varchar } from '../../types/registry';
import type { ColumnDefinition } from './definition';
import { collationNamed } from './find-collation';

export interface SystemColumn<Value> {
  readonly definition: Omit<ColumnDefinition, 'name'>;
  encode(value: Value): Field;
  decode(field: Field): Value;
}

export type SystemColumns<Values> = { readonly [Name in keyof Values]: SystemColumn<Values[Name]> };

const LONG_TEXT_LENGTH = 2 ** 24;

/** `toStored` and `fromStored` go between the engine's values and the type's own. */
function column<Value, Stored>(
  type: TypeDescription,
  toStored: (value: Value) => Stored,
  fromStored: (stored: Stored) => Value,
): SystemColumn<Value> {
  const { encode, decode } = typeOf(type) as ColumnType<Stored>;
  return {
    definition: { type, nullable: false, autoIncrement: false, comment: '' },
    encode: (value) => encode(toStored(value), true),
    decode: (field) => fromStored(decode(field ?? new Uint8Array())),
  };
}

const same = <Value>(value: Value): Value => value;

/** A view over an ENUM, SET or TIMESTAMP describes it as a VARCHAR or DATETIME, where MariaDB gives the type itself. */
function shownAs<Value>(plain: SystemColumn<Value>, shownType: string): SystemColumn<Value> {
  return { ...plain, definition: { ...plain.definition, shownType } };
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
  const type = varchar(length, collationNamed(`utf8mb4_${collation}`));
  const fitted = (value: string): string => (value.length > length ? sliceCharacters(value, 0, length) : value);
  return withDefault(column<string, string>(type, fitted, same), '');
}

function withMembers<Value>(name: 'enum' | 'set', members: readonly string[]): SystemColumn<Value> {
  const { charset, name: collation } = DEFAULT_COLLATION;
  return column<Value, Value>({ name, members, charset: charset.name, collation }, same, same);
}

/** An ENUM, whose first member is its default. */
export function oneOf<Member extends string>(members: readonly Member[]): SystemColumn<Member> {
  const length = Math.max(...members.map((member) => member.length));
  return withDefault(shownAs(withMembers<Member>('enum', members), `varchar(${length})`), members[0]);
}

/** A SET. */
export function someOf(members: readonly string[]): SystemColumn<string[]> {
  return withDefault(shownAs(withMembers<string[]>('set', members), `varchar(${members.join(',').length})`), '');
}

export function integer(): SystemColumn<number> {
  return column<number, number>({ name: 'int', length: 11 }, same, same);
}

/** Seconds since 1970. SQL reads a DATETIME as it is stored, and a TIMESTAMP in the connection's zone. */
export function seconds(name: 'datetime' | 'timestamp'): SystemColumn<number> {
  if (name === 'datetime') return column<number, WallTime>({ name }, fromWallSeconds, toWallSeconds);
  const timestamp = column<number, number>(
    { name },
    (value) => value * SECOND_MICROSECONDS,
    (microseconds) => microseconds / SECOND_MICROSECONDS,
  );
  return shownAs(timestamp, 'datetime');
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
