// Pasted tables and views. One that is outside the subset gets a stand-in, of which only the names are right.
import type { Account } from '../../sql/event-tree';
import type { TableName } from '../../sql/expression-tree';
import { commaSeparated, type Part, partsOf, tableAt } from '../../sql/outline/parts';
import { parseAnyStatement } from '../../sql/parse';
import { quoteName, unquoteName } from '../../sql/quoting';
import type { Task } from '../../threads/thread';
import { ROOT } from '../accounts';
import { findTable, saveView } from '../catalog/catalog';
import type { QualifiedName, ViewDefinition } from '../catalog/definition';
import { integer, orNull } from '../catalog/system-columns';
import { execute } from '../dispatch';
import { SqlError, unsupported } from '../errors';
import { resolveStatement } from '../privileges/resolution';
import type { Context } from '../session/context';
import { qualify } from '../session/names';
import { removeTable } from '../statements/schema/tables';

export interface Definition {
  kind: 'TABLE' | 'VIEW';
  name: TableName;
  text: string;
  before: Part[];
  after: Part[];
}

const HEAD =
  /^CREATE\s+(OR\s+REPLACE\s+)?((TEMPORARY\s+)?TABLE|(ALGORITHM\s*=\s*\w+\s+)?(DEFINER\s*=\s*\S+\s+)?(SQL\s+SECURITY\s+\w+\s+)?VIEW)\b/i;

/** Null for any other statement. */
export function readDefinition(text: string): Definition | null {
  if (!HEAD.test(text)) return null;
  const parts = partsOf(text, /^CREATE TABLE "/.test(text));
  const at = parts.findIndex((part) => part.text === 'TABLE' || part.text === 'VIEW');
  const { table, next } = tableAt(parts, parts[at + 1]?.text === 'IF' ? at + 4 : at + 1);
  return {
    kind: parts[at].text === 'TABLE' ? 'TABLE' : 'VIEW',
    name: table,
    text,
    before: parts.slice(0, at),
    after: parts.slice(next),
  };
}

export function definerOf({ before }: Definition): Account {
  const at = before.findIndex(({ text }, i) => text === 'DEFINER' && before[i + 1]?.text === '=');
  const [user, host] = at < 0 ? [] : before.slice(at + 2);
  if (!user || user.text === 'CURRENT_USER') return ROOT;
  return {
    user: user.name ?? unquoteName(user.text),
    host: host?.text.startsWith('@') ? unquoteName(host.text.slice(1)).toLowerCase() : '%',
  };
}

function* run({ server, thread, connection }: Context, sql: string): Task<SqlError | undefined> {
  const { error } = yield* execute(server, thread, connection, sql);
  return error && new SqlError(error.code, error.sqlstate, error.message);
}

function* defineTable(context: Context, { database, name }: QualifiedName, { after }: Definition): Task {
  const [first] = after;
  if (!first?.group) throw unsupported('a pasted table without a list of columns');
  // The words that begin a key or a constraint are reserved, and so are no names.
  const columns = commaSeparated(first.group).flatMap(([head, second]) =>
    second?.text === 'FOR' ? [] : (head?.name ?? []),
  );
  const list = columns.map((column) => `${quoteName(column)} INT`).join(', ');
  const error = yield* run(context, `CREATE TABLE ${quoteName(database)}.${quoteName(name)} (${list})`);
  if (error) throw error;
}

function* defineView(context: Context, name: QualifiedName, definition: Definition): Task {
  const statement = parseAnyStatement(definition.text);
  if (statement.kind !== 'create-view') throw unsupported('this form of a pasted view');
  const { demands, results = [] } = yield* resolveStatement(context, statement.select);
  const view: ViewDefinition = {
    definer: definerOf(definition),
    security: statement.security,
    columns: results.map(({ name, demand, column }, i) => ({
      ...orNull(integer()).definition,
      name: statement.columns[i] ?? name,
      base: demand && { read: demands.indexOf(demand), column },
    })),
    reads: demands.map(({ table, columns }) => ({
      table,
      columns: [...new Set(columns.map((column) => column.name))],
    })),
    query: null,
    isUpdatable: false,
  };
  yield* saveView(context, name, view);
}

/** A later definition of a name takes the place of an earlier one, as the real view does of a dump's placeholder. */
export function* define(context: Context, definition: Definition): Task {
  const name = qualify(context, definition.name);
  const old = yield* findTable(context, name);
  yield* old ? removeTable(context, old) : saveView(context, name, null);
  if (yield* run(context, definition.text))
    yield* (definition.kind === 'TABLE' ? defineTable : defineView)(context, name, definition);
}
