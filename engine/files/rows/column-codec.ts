/** From a column's declared type to the way in which it is stored. */
import type { Codec } from './codec';
import { decimal, enumeration, floating, integer, set } from './numbers';
import { binary, characters, hexOf } from './strings';
import { type Column, DefinitionError, type Table } from './table';
import { DATE, dateTime, time, timestamp, YEAR } from './times';

/** What a definition leaves to the server's settings, and what the file itself tells. */
export interface Setting {
  readonly compact: boolean;
  readonly isMysql8: boolean;
  readonly charset: string;
  /** Whether a character set has the default collation that it has in MariaDB 10 and MySQL 5. */
  readonly hasClassicCollations: boolean;
}

const INTEGER_BYTES = new Map(
  Object.entries({
    tinyint: 1,
    bool: 1,
    boolean: 1,
    int1: 1,
    smallint: 2,
    int2: 2,
    mediumint: 3,
    middleint: 3,
    int3: 3,
    int: 4,
    integer: 4,
    int4: 4,
    bigint: 8,
    int8: 8,
    serial: 8,
  }),
);
/** The display widths of unsigned integers, by their bytes. */
const INTEGER_DIGITS = [0, 3, 5, 8, 10, 0, 0, 0, 20];
const SINGLE_PRECISION_BITS = 24;
const UNLIMITED = { length: 2 ** 32, isPadded: false };
const GEOMETRY = /^(geometry|geomcollection|geometrycollection|(multi)?(point|linestring|polygon))$/;

function encodingOfColumn(column: Column, table: Table, setting: Setting): { charset: string; collation: string } {
  const modern = (name: string): string => name.replace(/^utf8(?=_|$)/, 'utf8mb3');
  const setOf = (collation?: string): string | undefined => /^(?!uca\d)[a-z\d]+/.exec(collation ?? '')?.[0];
  const own = column.charset ?? setOf(column.collation);
  const charset = modern(own ?? table.charset ?? setOf(table.collation) ?? setting.charset);
  const stated = column.collation ?? (own ? undefined : table.collation);
  if (stated) return { charset, collation: stated === '_bin' ? `${charset}_bin` : modern(stated) };
  if (charset === 'utf8mb4' && setting.isMysql8) return { charset, collation: 'utf8mb4_0900_ai_ci' };
  const classic = charset === 'latin1' ? 'latin1_swedish_ci' : `${charset}_general_ci`;
  return { charset, collation: setting.hasClassicCollations ? classic : `${charset} with an unstated collation` };
}

function zeroFilled(codec: Codec, { zerofill }: Column, width: number): Codec {
  return zerofill ? { ...codec, decode: (bytes) => codec.decode(bytes)?.padStart(width, '0') ?? null } : codec;
}

export function codecOf(column: Column, table: Table, setting: Setting): Codec {
  const { type, parameters } = column;
  const refuse = (): DefinitionError =>
    new DefinitionError(
      `Latchwork cannot read column ${column.name}, of type ${type || 'none'}${parameters.length ? `(${parameters})` : ''}.`,
    );
  const size = (position: number, byDefault: number, max: number, min = 0): number => {
    const value = Number(parameters[position] ?? byDefault);
    if (!Number.isInteger(value) || value < min || value > max) throw refuse();
    return value;
  };
  const text = (length: number, isPadded: boolean): Codec => {
    const { charset, collation } = encodingOfColumn(column, table, setting);
    return characters({ length, isPadded }, charset, collation, setting.compact);
  };

  const bytes = INTEGER_BYTES.get(type);
  if (bytes) return zeroFilled(integer(bytes, column.unsigned), column, size(0, INTEGER_DIGITS[bytes], 255));
  if (/^(decimal|dec|numeric|fixed)$/.test(type)) {
    const precision = size(0, 10, 65) || 10;
    const scale = size(1, 0, precision);
    return zeroFilled(decimal(precision, scale), column, precision + Math.sign(scale));
  }
  if (/^(float[48]?|real|double( precision)?)$/.test(type)) {
    const isSingle = /^float4?$/.test(type) && (parameters.length !== 1 || size(0, 0, 53) <= SINGLE_PRECISION_BITS);
    const codec = floating(isSingle ? 4 : 8, parameters.length > 1 ? size(1, 0, 30) : undefined);
    return zeroFilled(codec, column, parameters.length > 1 ? size(0, 0, 255) : isSingle ? 12 : 22);
  }
  if (/^((tiny|medium|long)?blob|long varbinary)$/.test(type)) return binary(UNLIMITED);
  if (/^((tiny|medium|long)?text|long( varchar)?)$/.test(type)) return text(UNLIMITED.length, false);
  if (/^(national )?n?char(acter)?$/.test(type)) return text(size(0, 1, 255), true);
  if (/varchar$|varying$/.test(type)) return text(size(0, -1, 65535), false);
  if (GEOMETRY.test(type)) return { ...binary(UNLIMITED), decode: hexOf };
  switch (type) {
    case 'binary':
      return binary({ length: size(0, 1, 255), isPadded: true });
    case 'varbinary':
      return binary({ length: size(0, -1, 65535), isPadded: false });
    case 'bit': {
      const length = Math.ceil(size(0, 1, 64, 1) / 8);
      const codec = binary({ length, isPadded: true });
      return { ...codec, encode: (typed) => integer(length, true).encode(typed) ?? codec.encode(typed) };
    }
    case 'json':
      // MariaDB keeps JSON as text, and MySQL in a binary form.
      return {
        ...binary(UNLIMITED),
        decode: (value) =>
          value[0] < 0x10 && !/\s/.test(String.fromCharCode(value[0]))
            ? `[not decoded: MySQL's binary JSON] ${hexOf(value)}`
            : binary(UNLIMITED).decode(value),
      };
    case 'uuid':
    case 'inet6':
    case 'inet4':
      return { ...binary({ length: type === 'inet4' ? 4 : 16, isPadded: true }), decode: hexOf };
    case 'enum':
    case 'set':
      if (parameters.length === 0) throw refuse();
      return (type === 'set' ? set : enumeration)(parameters.map((member) => member.trimEnd()));
    case 'year':
      return YEAR;
    case 'date':
      return DATE;
    case 'time':
      return time(size(0, 0, 6));
    case 'datetime':
      return dateTime(size(0, 0, 6));
    case 'timestamp':
      return timestamp(size(0, 0, 6));
    default:
      throw refuse();
  }
}
