// The tables that a text defines, as they stand after its ALTER TABLE and CREATE INDEX statements. The text may be a
// script, a dump or a client's output, from any version of MariaDB or MySQL, so it is read leniently: the defining
// statements are picked out of whatever surrounds them, and the grammar passes over the clauses that it does not know.

import { isSameName } from '../../server/catalog/definition';
import { parseAnyStatement } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import {
  type ColumnPosition,
  keysDeclaredOn,
  type ParsedAlteration,
  type ParsedColumn,
  type ParsedKey,
} from '../../sql/parsed-schema-tree';
import { endOfQuoted, QUOTES } from '../../sql/pieces';
import type { CollationClause } from '../../sql/schema-tree';
import type { ParsedStatement } from '../../sql/statement-tree';
import type { Column, StatedEncoding, Table } from './table';

// Finding the statements.

/** The first group is blank: the ends of a versioned comment, an escaped line end, and the client's continuation prompt. */
const PIECE = /(\s+|\/\*M?!\d*|\*\/|\\[nt]|(?<=^[ \t]{0,8})->|(?:--(?=\s)|#)[^\n]*)|[\w$\u0080-\uffff]+|\/\*|./msy;
const DEFINING = /^(CREATE|ALTER) +((OR|REPLACE|TEMPORARY|ONLINE|IGNORE|UNIQUE) +)*(TABLE|INDEX|DATABASE|SCHEMA)\b/i;
/** After this, ALTER begins a clause and not a statement. */
const BEFORE_CLAUSE = /, *$|^ALTER +(\w+ +)*?TABLE +(IF +EXISTS +)?\S+ *$/i;
const TAIL_LENGTH = 200;

/** What every versioned comment holds counts as code, whatever its version. A quote that is never closed ends the text. */
function* piecesOf(text: string): Generator<string> {
  for (let at = 0; at >= 0 && at < text.length; ) {
    const start = at;
    PIECE.lastIndex = at;
    const [piece, blank] = PIECE.exec(text) ?? [text[at]];
    if (piece === '/*') at = (text.indexOf('*/', at + 2) + 1 || text.length) + 1;
    else at = QUOTES.includes(piece) ? endOfQuoted(text, at) : at + piece.length;
    if (at >= 0) yield blank || piece === '/*' ? ' ' : text.slice(start, at);
  }
}

/** A statement also ends where the next begins, or at the edge of the client's box. One that is cut short is left out. */
function* createsAndAlters(text: string): Generator<string> {
  let statement: string[] | undefined;
  let depth = 0;
  for (const piece of piecesOf(text.replace(/\r\n?/g, '\n'))) {
    const isStart =
      depth === 0 &&
      /^(create|alter)$/i.test(piece) &&
      !BEFORE_CLAUSE.test(statement?.slice(-TAIL_LENGTH).join('') ?? '');
    if (isStart || piece === ';' || (piece === '|' && depth === 0)) {
      if (statement && depth === 0) yield statement.join('');
      [statement, depth] = [isStart ? [] : undefined, 0];
    }
    if (!statement) continue;
    if (piece === '(') depth++;
    if (piece === ')' && depth > 0) depth--;
    statement.push(piece);
  }
  if (statement && depth === 0) yield statement.join('');
}

function parsed(statement: string): ParsedStatement | undefined {
  try {
    return DEFINING.test(statement) ? parseAnyStatement(statement, { isLenient: true }) : undefined;
  } catch (error) {
    if (error instanceof ParseError) return undefined;
    throw error;
  }
}

// From their trees to tables.

const encodingOf = ({ charset, collation }: CollationClause): StatedEncoding => ({
  charset: charset?.toLowerCase(),
  collation: collation?.toLowerCase(),
});

function columnFrom(column: ParsedColumn): Column {
  const { name, parameters, unsigned = false, zerofill = false } = column.type;
  const { charset, collation } = encodingOf(column);
  return {
    name: column.name,
    type: name.toLowerCase(),
    parameters: parameters.map(String),
    unsigned: unsigned || zerofill,
    zerofill,
    nullable: column.nullable !== false && !column.autoIncrement,
    role: column.generated && !column.isStored ? 'virtual' : 'stored',
    charset,
    collation: collation ?? (column.binary ? '_bin' : undefined),
  };
}

/** The other kinds are no B-trees of rows. */
function addKey(table: Table, { kind, name, parts }: ParsedKey): void {
  if (kind === 'fulltext' || kind === 'spatial' || kind === 'vector') return;
  table.keys.push({
    kind,
    name: kind === 'primary' ? 'PRIMARY' : (name ?? parts[0].column),
    parts: parts.map(({ column, prefix, descending }) => ({
      column,
      prefix: prefix?.length || undefined,
      descending: descending !== undefined,
    })),
  });
}

const placeOf = ({ columns }: Table, name: string): number =>
  columns.findIndex((column) => isSameName(column.name, name));

function addColumn(table: Table, column: ParsedColumn, position: ColumnPosition | undefined, otherwise: number): void {
  const at = position === 'first' ? 0 : position ? placeOf(table, position.after) + 1 : otherwise;
  table.columns.splice(at, 0, columnFrom(column));
  for (const key of keysDeclaredOn(column)) addKey(table, key);
}

function dropColumn(table: Table, name: string): void {
  table.columns = table.columns.filter((column) => !isSameName(column.name, name));
  for (const key of table.keys) key.parts = key.parts.filter(({ column }) => !isSameName(column, name));
  table.keys = table.keys.filter(({ parts }) => parts.length > 0);
}

/** An alteration that the server would have refused for a missing or a repeated column is left out. */
function alter(table: Table, alteration: ParsedAlteration): void {
  if (alteration.kind === 'add-key') addKey(table, alteration.key);
  if (alteration.kind === 'drop-key') table.keys = table.keys.filter(({ name }) => !isSameName(name, alteration.name));
  if (alteration.kind === 'drop-column') dropColumn(table, alteration.name);
  if (alteration.kind === 'add-column' && placeOf(table, alteration.column.name) < 0)
    addColumn(table, alteration.column, alteration.position, table.columns.length);
  if (alteration.kind === 'change-column') {
    const { name, column, position } = alteration;
    const at = placeOf(table, name);
    if (at < 0) return;
    table.columns.splice(at, 1);
    for (const part of table.keys.flatMap(({ parts }) => parts))
      if (isSameName(part.column, name)) part.column = column.name;
    addColumn(table, column, position, at);
  }
}

export function tablesIn(text: string): Table[] {
  const tables: Table[] = [];
  const latest = new Map<string, Table>();
  let database: StatedEncoding = {};
  for (const written of createsAndAlters(text)) {
    const statement = parsed(written);
    if (statement?.kind === 'create-database' || statement?.kind === 'alter-database') {
      database = encodingOf(statement.options);
    } else if (statement?.kind === 'alter-table') {
      const table = latest.get(statement.table.name);
      if (table) for (const alteration of statement.alterations) alter(table, alteration);
    } else if (statement?.kind === 'create-table' && statement.columns.length > 0) {
      const own = encodingOf(statement.options);
      const table: Table = {
        name: statement.table.name,
        columns: statement.columns.map(columnFrom),
        keys: [],
        ...(own.charset || own.collation ? own : database),
      };
      for (const key of statement.keys) addKey(table, key);
      tables.push(table);
      latest.set(table.name, table);
    }
  }
  return tables;
}

/** A column of a type that is given as text, such as `int unsigned`. */
export function columnOfType(name: string, type: string): Column {
  const statement = parsed(`CREATE TABLE t (c ${type})`);
  const [column] = statement?.kind === 'create-table' ? statement.columns : [];
  return columnFrom({ name, type: column?.type ?? { name: '', parameters: [] }, offset: 0 });
}
