/** A table as its definition states it, whether that came from SQL text or from MySQL 8's dictionary. */

export interface Encoding {
  charset?: string;
  collation?: string;
}

export interface Column extends Encoding {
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

export interface Table extends Encoding {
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
