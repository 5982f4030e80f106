// The SHOW statements that list names: databases, tables, variables and warnings.

import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { type Collation, DEFAULT_COLLATION, matchesPattern, readPattern } from '../../../types/collations';
import type { Answer } from '../../answer';
import { readDatabases } from '../../catalog/catalog';
import { collationNamed } from '../../catalog/find-collation';
import { errors, unsupported } from '../../errors';
import { listVariables, unsupportedVariables } from '../../expressions/variables';
import { seesTable } from '../../grants/rights';
import { visibleDatabases } from '../../schemas/objects';
import type { Context } from '../../session/context';
import { chosenDatabase } from '../../session/names';

/** The names of databases and tables are case-sensitive. */
const NAME_COLLATION = collationNamed('utf8mb4_bin');

function isLike(pattern: string | undefined, collation: Collation): (name: string) => boolean {
  const parts = readPattern(pattern ?? '%', collation);
  return (name) => matchesPattern(name, parts, collation);
}

const withPattern = (heading: string, pattern?: string): string =>
  pattern === undefined ? heading : `${heading} (${pattern})`;

export function* showDatabases(context: Context, { like }: StatementOf<'show-databases'>): Task<Answer> {
  context.usedTables = true;
  const names = yield* visibleDatabases(context);
  return {
    columns: [withPattern('Database', like)],
    rows: names.filter(isLike(like, NAME_COLLATION)).map((name) => [name]),
  };
}

export function* showTables(context: Context, statement: StatementOf<'show-tables'>): Task<Answer> {
  const { full, like } = statement;
  const name = chosenDatabase(context, statement.database);
  const database = (yield* readDatabases(context)).get(name);
  if (!database) throw errors.unknownDatabase(name);
  const heading = withPattern(`Tables_in_${name}`, like);
  const tables = [...database.tables.keys(), ...database.views.keys()]
    .filter(isLike(like, NAME_COLLATION))
    .filter((table) => seesTable(context, { database: name, name: table }))
    .sort();
  return {
    columns: full ? [heading, 'Table_type'] : [heading],
    rows: tables.map((table) => (full ? [table, database.views.has(table) ? 'VIEW' : 'BASE TABLE'] : [table])),
  };
}

/** A warning tells of those that MariaDB would list too. */
export function showVariables(context: Context, { scope, like }: StatementOf<'show-variables'>): Answer {
  context.usedTables = true;
  const wanted = isLike(like, DEFAULT_COLLATION);
  const [first, ...others] = unsupportedVariables().filter(wanted);
  const more = others.length > 0 ? ` and ${others.length} more that the server would list` : '';
  if (first) context.diagnostics.warn(unsupported(`the variable ${first}${more}`));
  return { columns: ['Variable_name', 'Value'], rows: listVariables(context, scope).filter(([name]) => wanted(name)) };
}

export function showWarnings({ connection }: Context): Answer {
  return {
    columns: ['Level', 'Code', 'Message'],
    rows: connection.warnings.map(({ level, code, message }) => [level, String(code), message]),
  };
}
