// ENUM and SET. An ENUM stores the number of its member, counted from 1, and a SET stores a bit for each member.
// Expressions read both as text, which sorts otherwise than the numbers in an index do, so neither has a search key yet.
import { convertText, UTF8MB4 } from '../charsets';
import { findCollation } from '../collations';
import { BadType, type ColumnType, type SqlRules, type TypeDescription, type TypeHandler } from '../column-type';
import { storedAsInteger } from './integers';

const ONE_BYTE_MEMBERS_MAX = 255;
const FOUR_BYTE_MEMBERS_MAX = 32;

const describe: TypeHandler['describe'] = ({ parameters }, surroundings) => {
  if (parameters.length === 0) throw new BadType({ kind: 'bad-parameters' });
  return { members: parameters.map((member) => String(member).trimEnd()), ...surroundings.encoding() };
};

function spellingOf({ name, members = [] }: TypeDescription): string {
  return `${name}(${members.map((member) => `'${member.replace(/['\\]/g, '$&$&')}'`).join(',')})`;
}

/** A member may be named in any case, though its exact spelling wins. Gives -1 if there is none. */
function positionAmong(members: readonly string[], text: string): number {
  const exact = members.indexOf(text);
  return exact >= 0 ? exact : members.findIndex((member) => member.toLowerCase() === text.toLowerCase());
}

/** `store` gives null for a text that names something other than members. */
function rulesOf(
  { collation: name = '' }: TypeDescription,
  read: (bytes: Uint8Array) => string,
  store: (text: string) => Uint8Array | null,
): SqlRules | undefined {
  const collation = findCollation(name);
  return (
    collation && {
      reading: { type: 'string', collation, read },
      coercion: () => ({
        fromText(text, storing, charset) {
          const bytes = store(convertText(text, charset, UTF8MB4));
          if (!bytes) throw storing.refusal({ kind: 'truncated' });
          return bytes;
        },
      }),
    }
  );
}

/** The number 0 stands for the empty text that a lenient server stores in place of a bad value. */
function enumType(description: TypeDescription): ColumnType<string> {
  const { members = [] } = description;
  const values = ['', ...members];
  const numberOf = (text: string): number => positionAmong(members, text) + 1;
  const stored = storedAsInteger<string>(members.length > ONE_BYTE_MEMBERS_MAX ? 2 : 1, true, {
    pack: numberOf,
    unpack: (number) => values[Number(number)] ?? '',
    print: (number) => values[Number(number)] ?? null,
    parse: (text) => numberOf(text) || (text === '' ? 0 : null),
  });
  /** A statement gives a member by its name or by its number. */
  function store(text: string): Uint8Array | null {
    const member: string | undefined = members[(numberOf(text.trimEnd()) || Number(text)) - 1];
    return member === undefined ? null : stored.encode(member, true);
  }
  return { ...stored, spelling: spellingOf(description), sql: rulesOf(description, stored.decode, store) };
}

function setType(description: TypeDescription): ColumnType<readonly string[]> {
  const { members = [] } = description;
  const membersIn = (bits: bigint): string[] => members.filter((_, i) => (bits >> BigInt(i)) & 1n);
  const hasOnlyMembers = (bits: bigint): boolean => bits >> BigInt(members.length) === 0n;
  function bitsOf(names: readonly string[]): bigint | null {
    const positions = names.map((name) => positionAmong(members, name));
    return positions.includes(-1) ? null : positions.reduce((bits, position) => bits | (1n << BigInt(position)), 0n);
  }
  const size = members.length > FOUR_BYTE_MEMBERS_MAX ? 8 : Math.ceil(members.length / 8);
  const stored = storedAsInteger<readonly string[]>(size, true, {
    pack: (names) => bitsOf(names) ?? 0,
    unpack: (bits) => membersIn(BigInt(bits)),
    print: (bits) => (hasOnlyMembers(BigInt(bits)) ? membersIn(BigInt(bits)).join(',') : null),
    parse: (text) => bitsOf(text === '' ? [] : text.split(',')),
  });
  /** A statement gives members in any order with commas between, or a number with a bit for each. */
  function store(text: string): Uint8Array | null {
    const isNumber = /^\d+$/.test(text) && hasOnlyMembers(BigInt(text));
    const bits = isNumber ? BigInt(text) : bitsOf(text.trimEnd().split(',').filter(Boolean));
    return bits === null ? null : stored.encode(membersIn(bits), true);
  }
  const read = (bytes: Uint8Array): string => stored.decode(bytes).join(',');
  return { ...stored, spelling: spellingOf(description), sql: rulesOf(description, read, store) };
}

/** MariaDB: `Field_enum`. */
export const ENUM: TypeHandler = { names: ['enum'], describe, make: enumType };

/** MariaDB: `Field_set`. */
export const SET: TypeHandler = { names: ['set'], describe, make: setType };
