// What every column type must be able to do. A type exists in two forms. Its description is plain data, which the
// catalog keeps as JSON. Its `ColumnType` is made from that, and holds the sizes and the functions. The types themselves
// are in columns/, and registry.ts finds them by name.

import type { FieldOrder } from '../storage/record/shape';
import type { WallTime } from '../time/wall-time';
import type { Zone } from '../time/zone';
import type { Charset } from './charsets';
import type { Collation } from './collations';
import type { Decimal } from './decimal';
import type { Integer, IntegerRange } from './numbers';
import type { Value } from './value';

/** A type as a statement writes it. */
export interface TypeClause {
  /** In any case, and with one space between its words. */
  readonly name: string;
  /** What stands in the brackets: sizes, or the members of an ENUM or SET. */
  readonly parameters: readonly (number | string)[];
  readonly unsigned?: boolean;
  readonly zerofill?: boolean;
}

export interface Encoding {
  readonly charset: string;
  readonly collation: string;
}

/** What a type takes from the column, the table and the server around it. */
export interface Surroundings {
  /** Only the types that hold text ask for this. */
  encoding(): Encoding;
  /** MariaDB's limit on a new VARCHAR. A file may come from a server with another. */
  readonly varcharBytesMax?: number;
}

/** A type with its defaults filled in. Each type uses only the members that it needs. */
export interface TypeDescription extends Partial<Encoding> {
  readonly name: string;
  /** The characters of a string, the digits of a DECIMAL, or the display width of another number. */
  readonly length?: number;
  /** The digits after the point, in a number or in a time's seconds. */
  readonly scale?: number;
  readonly members?: readonly string[];
  readonly unsigned?: boolean;
  readonly zerofill?: boolean;
}

/** An entry of the registry. MariaDB: `Type_handler`. */
export interface TypeHandler {
  /** The main name, in lower case, and then its synonyms. */
  readonly names: readonly string[];
  /** Checks the parameters and fills in the defaults. A type with no parameters needs none. */
  describe?(clause: TypeClause, surroundings: Surroundings): Partial<TypeDescription>;
  make(description: TypeDescription): ColumnType;
}

/** How one column's values are stored and shown. MariaDB: `Field`. */
export interface ColumnType<Value = unknown> {
  /** As SHOW CREATE TABLE spells it. */
  readonly spelling: string;
  readonly maxBytes: number;
  /** 0 if the field is variable in this row format. InnoDB: `dtype_get_fixed_size_low`. */
  fixedBytes(compact: boolean): number;
  /** The bytes that the SQL layer's row adds to hold the value's length, if it varies there. */
  readonly lengthBytes?: number;
  /** For strings: the widest character, by which a key's prefix is measured. */
  readonly characterBytes?: number;
  /** The order of stored values in an index. */
  readonly order: FieldOrder;
  /** The collation's name, if Latchwork does not know its order. */
  readonly unknownOrder?: string;
  /** The value must be one that the type can hold. */
  encode(value: Value, compact: boolean): Uint8Array;
  decode(bytes: Uint8Array): Value;
  /** As MariaDB prints it, or null for bytes that are no value of this type. It never throws. */
  print(bytes: Uint8Array): string | null;
  /** As a client sees it, where that differs: what is not a character becomes U+FFFD. */
  printLoosely?(bytes: Uint8Array): string;
  /** The reverse of `print`, for a key that a user types. Null for text that is no value of this type. */
  parse(text: string): Uint8Array | null;
  /** Without these rules a type can be read from a file, but no statement can use it. */
  readonly sql?: SqlRules;
  /** What to call the type in a refusal, where its name alone would mislead. */
  readonly feature?: string;
}

/** What statements need of a type. */
export interface SqlRules {
  readonly reading: Reading;
  /** A coercion serves one expression, and may remember its last value. MariaDB: `Field::store`. */
  coercion(compact: boolean): Coercion;
  /**
   * What to search an index for, given a value as it is read. Without this a column cannot be in a key, so only the
   * server's own tables may have the type.
   */
  searchKey?(value: Value): Uint8Array;
  /** Present if the values are all the integers of a range, so that the column can be AUTO_INCREMENT. */
  readonly counting?: Counting;
}

interface ReadAs<Type, Value> {
  readonly type: Type;
  read(bytes: Uint8Array, zone: Zone): Value;
}

/** There are many column types, but expressions compute with only five types of value. MariaDB: `Item_result`. */
export type Reading =
  | (ReadAs<'integer', Integer> & { readonly unsigned: boolean })
  | (ReadAs<'decimal', Decimal> & { readonly scale: number })
  | ReadAs<'double', number>
  | (ReadAs<'datetime', WallTime> & TimePrecision)
  | (ReadAs<'string', string> & { readonly collation: Collation });

/** How much of a time is shown: the digits of a second, or the date alone. */
interface TimePrecision {
  readonly scale: number;
  readonly isDate?: boolean;
}

export interface Counting extends IntegerRange {
  encode(value: Integer): Uint8Array;
  decode(bytes: Uint8Array): Integer;
}

/** From each type of value to stored bytes. A value whose type has no function here is given as its text. */
export interface Coercion {
  fromText(text: string, storing: Storing, charset: Charset): Uint8Array;
  fromInteger?(value: Integer, storing: Storing): Uint8Array;
  /** `scale` is how many digits the value shows after its point. It may carry more. */
  fromDecimal?(value: Decimal, storing: Storing, scale: number): Uint8Array;
  fromDouble?(value: number, storing: Storing): Uint8Array;
  fromTime?(time: WallTime, storing: Storing, precision: TimePrecision): Uint8Array;
}

export type ValueProblem =
  | { readonly kind: 'out-of-range' | 'truncated' | 'too-long' }
  | { readonly kind: 'bad-value'; readonly expected: 'integer' | 'string' | 'datetime'; readonly shown: string };

/** The statement that is storing a value. */
export interface Storing {
  readonly zone: Zone;
  /** The value is stored, but something harmless was lost. */
  note(problem: ValueProblem): void;
  /** The value cannot be stored. The statement throws what this returns. */
  refusal(problem: ValueProblem): Error;
}

export type TypeFlaw =
  | { readonly kind: 'unknown' | 'bad-parameters' | 'too-wide' | 'too-precise' }
  | { readonly kind: 'too-long'; readonly lengthMax: number }
  | { readonly kind: 'unknown-charset'; readonly charset: string };

/** A clause names no type that can exist. The server and the file readers each put this into their own words. */
export class BadType extends Error {
  constructor(readonly flaw: TypeFlaw) {
    super(flaw.kind);
  }
}

/** A parameter that must be a whole number from 0 to `max`. */
export function sizeOf(
  parameter: number | string | undefined,
  max: number,
  ifLarger: TypeFlaw = { kind: 'bad-parameters' },
): number {
  const size = Number(parameter);
  if (size > max) throw new BadType(ifLarger);
  if (!Number.isInteger(size) || size < 0) throw new BadType({ kind: 'bad-parameters' });
  return size;
}
