// The names that MariaDB 10.11 has, of which Latchwork has only some. They tell valid SQL that Latchwork lacks, which
// gets error 1235, from a mistake, which gets MariaDB's own error. `npm run record-names` records them.

import { errors, type SqlError, unsupported } from '../errors';
import { isInformationSchema } from './catalog';
import type { QualifiedName } from './definition';
import recorded from './mariadb-names.json';

/**
 * Names, folded at their underscores. A string lists names with spaces between them. A key lists first words that are
 * all followed by the same names, and the empty key holds the rest: `{ "": "a", "b c": "x y" }` is a, b_x, b_y, c_x, c_y.
 */
export type NameTree = string | { readonly [firstWords: string]: NameTree | undefined };

/** Every name is in small letters. A table is listed under its database, and a column under `database.table`. */
export interface RecordedNames {
  readonly about: string;
  readonly kinds: Record<Kind, NameTree>;
  readonly tables: Record<string, NameTree>;
  /** Only for the tables that Latchwork has too. */
  readonly columns: Record<string, NameTree>;
  /** The stored functions that a new server has, by database. */
  readonly routines: Record<string, NameTree>;
}

type Kind = 'variable' | 'function' | 'character set' | 'collation' | 'storage engine';

const { kinds, tables, columns, routines }: RecordedNames = recorded;

export function namesIn(tree: NameTree = ''): string[] {
  if (typeof tree === 'string') return tree.split(' ').filter(Boolean);
  return Object.entries(tree).flatMap(([firstWords, rest]) => {
    const names = namesIn(rest);
    return firstWords ? namesIn(firstWords).flatMap((word) => names.map((name) => `${word}_${name}`)) : names;
  });
}

/** Only a statement that is about to fail asks, so nothing is unfolded at start-up. */
const unfolded = new Map<NameTree, Set<string>>();

function has(tree: NameTree, name: string): boolean {
  const names = unfolded.get(tree) ?? new Set(namesIn(tree));
  unfolded.set(tree, names);
  return names.has(name.toLowerCase());
}

export const mariaDbVariables = (): string[] => namesIn(kinds.variable);

const UNKNOWN = {
  variable: errors.unknownVariable,
  'character set': errors.unknownCharset,
  collation: errors.unknownCollation,
  'storage engine': errors.unknownEngine,
};

/** The error for a name that Latchwork does not have. */
export function missingName(kind: keyof typeof UNKNOWN, name: string): SqlError {
  return has(kinds[kind], name) ? unsupported(`the ${kind} ${name}`) : UNKNOWN[kind](name);
}

/** MariaDB takes a name that is not built in for a stored function of the current database. */
export function missingFunction(database: string | null, name: string, offset: number): SqlError {
  const isStored = database !== null && Object.hasOwn(routines, database) && has(routines[database], name);
  return isStored || has(kinds.function, name)
    ? unsupported(`the function ${name.toUpperCase()}`, offset)
    : errors.unknownFunction(database === null ? name : `${database}.${name}`);
}

/** Only `information_schema` ignores the case of its tables' names. */
export function isMariaDbTable({ database, name }: QualifiedName): boolean {
  const isSpeltRight = isInformationSchema(database) || name === name.toLowerCase();
  return isSpeltRight && Object.hasOwn(tables, database) && has(tables[database], name);
}

/** The error for a table of any database that Latchwork does not have. */
export function missingTable(table: QualifiedName): SqlError {
  const { database, name } = table;
  if (isMariaDbTable(table)) return unsupported(`the table ${database}.${name}`);
  return isInformationSchema(database) ? errors.unknownTableIn(name, database) : errors.noSuchTable(database, name);
}

/** The columns that MariaDB's table has, if it is a system table that Latchwork has too. */
export function mariaDbColumns({ database, name }: QualifiedName): string[] {
  return namesIn(columns[`${database}.${name.toLowerCase()}`]);
}

/** The refusal of a column that Latchwork's table does not have, if MariaDB's has it. */
export function unsupportedColumn(table: QualifiedName, column: string): SqlError | undefined {
  return mariaDbColumns(table).includes(column.toLowerCase())
    ? unsupported(`the column ${column} of ${table.database}.${table.name}`)
    : undefined;
}
