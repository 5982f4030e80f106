// A table as its definition states it, whether that came from SQL text or from MySQL 8's dictionary, and the types of
// its columns. A definition may leave its character sets unsaid, so a column has a type only under some `Setting`.
import { BadType, type ColumnType, type Encoding, type TypeDescription } from '../../types/column-type';
import { describeType, typeOf } from '../../types/registry';

export type StatedEncoding = Partial<Encoding>;

export interface Column extends StatedEncoding {
  name: string;
  /** In lower case, without its arguments. */
  type: string;
  /** Sizes, or the members of an ENUM or SET. */
  parameters: string[];
  unsigned: boolean;
  zerofill: boolean;
  nullable: boolean;
  /** A virtual column is stored only in secondary indexes; an internal one is stored, but is no part of a row. */
  role: 'stored' | 'virtual' | 'internal';
}

export interface KeyPart {
  column: string;
  /** In characters. */
  prefix?: number;
  descending: boolean;
}

export interface Key {
  name: string;
  kind: 'primary' | 'unique' | 'plain' | 'foreign';
  parts: KeyPart[];
  /** The index's id, if the definition gives it. */
  id?: string;
}

export interface Table extends StatedEncoding {
  name: string;
  columns: Column[];
  keys: Key[];
  /** From MySQL 8's dictionary, after an instant ALTER TABLE: the stored columns in their order, and how many are original. */
  instant?: { order: string[]; originalColumns: number };
}

/** A definition cannot be used. The message is a sentence for the user. */
export class DefinitionError extends Error {}

/** The column that InnoDB adds for FULLTEXT indexes, and keeps when they are dropped. */
export const DOCUMENT_ID: Column = {
  name: 'FTS_DOC_ID',
  type: 'bigint',
  parameters: [],
  unsigned: true,
  zerofill: false,
  nullable: false,
  role: 'internal',
};

/** What a definition leaves to the server's settings, and what the file itself tells. */
export interface Setting {
  readonly compact: boolean;
  readonly isMysql8: boolean;
  readonly charset: string;
  /** Whether a character set has the default collation that it has in MariaDB 10 and MySQL 5. */
  readonly hasClassicCollations: boolean;
}

function encodingOfColumn(column: Column, table: Table, setting: Setting): Encoding {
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

function describeColumn(column: Column, table: Table, setting: Setting): TypeDescription {
  const { type: name, parameters, unsigned, zerofill } = column;
  const encoding = (): Encoding => encodingOfColumn(column, table, setting);
  return describeType({ name, parameters, unsigned, zerofill }, { encoding });
}

export function typeOfColumn(column: Column, table: Table, setting: Setting): ColumnType {
  try {
    return typeOf(describeColumn(column, table, setting));
  } catch (error) {
    if (!(error instanceof BadType)) throw error;
    const { name, type, parameters } = column;
    throw new DefinitionError(
      error.flaw.kind === 'unknown-charset'
        ? `Latchwork cannot read the character set ${error.flaw.charset}.`
        : `Latchwork cannot read column ${name}, of type ${type || 'none'}${parameters.length ? `(${parameters})` : ''}.`,
    );
  }
}

/** Whether some column's stored characters are read in the setting's character set, for want of a stated one. */
export function leavesCharsetUnsaid(table: Table, setting: Setting): boolean {
  const isUnsaid = ({ charset, collation }: StatedEncoding): boolean => !charset && !collation;
  function storesCharacters(column: Column): boolean {
    try {
      const description = describeColumn(column, table, setting);
      return description.charset === setting.charset && typeOf(description).characterBytes !== undefined;
    } catch (error) {
      // A virtual column is not stored, so it may have a type that cannot be read.
      if (error instanceof BadType) return false;
      throw error;
    }
  }
  return isUnsaid(table) && table.columns.filter(isUnsaid).some(storesCharacters);
}
