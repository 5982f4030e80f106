// Loading pasted grants and definitions. A statement that fails is a problem, and does not stop the rest. No problem
// quotes the text, which may hold a password.

import type { Account } from '../../sql/event-tree';
import { parseAnyStatement } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import type { Statement } from '../../sql/statement-tree';
import { runnable } from '../../sql/subset';
import type { Task } from '../../threads/thread';
import { runAlone } from '../../threads/thread';
import { DEFAULT_COLLATION } from '../../types/collations';
import { joinAccount, ROOT } from '../accounts';
import { failureOf } from '../answer';
import { databaseExists, saveDatabase } from '../catalog/catalog';
import { findAccount, grantsOf, grantsOnName } from '../grants/cache';
import { createConnection } from '../session/connection';
import { type Context, createContext } from '../session/context';
import type { Server } from '../session/server';
import { dropAccounts } from '../statements/accounts/accounts';
import { editGrants } from '../statements/accounts/editor';
import { revoke, revokeAll } from '../statements/accounts/grants';
import { changeRoles } from '../statements/accounts/roles';
import { type Definition, define, definerOf, definitionOf } from './definitions';
import { GrantLoader, rolesNamedIn } from './grants';
import { type Pasted, pastedStatements } from './statements';

interface GrantsReport {
  /** The users, in the order in which they are first named. */
  accounts: Account[];
  problems: { line: number; message: string }[];
}

/** `database` is the current one at that place in the text. */
type Placed<Item> = Pasted & { item: Item; database: string | null };

/** Where tables go when nothing in the text names their database. */
const UNNAMED_DATABASE = 'unnamed';
const ACCOUNT_STATEMENTS_MAX = 10_000;
const REMOVALS = ['revoke', 'revoke-all', 'revoke-role', 'drop-accounts'];
/** Other statements, such as a dump's INSERTs, are not parsed, and so are no problem whatever they hold. */
const BEARS_ON_CHECKS = new RegExp(
  [
    /^(USE|GRANT|REVOKE|SET\s+DEFAULT\s+ROLE|DROP\s+(USER|ROLE))\b/,
    /^CREATE\s+(OR\s+REPLACE\s+)?(USER|ROLE|DATABASE|SCHEMA|(TEMPORARY\s+)?TABLE)\b/,
    /^CREATE\s+(OR\s+REPLACE\s+)?(ALGORITHM\s*=\s*\w+\s+)?(DEFINER\s*=\s*\S+\s+)?(SQL\s+SECURITY\s+\w+\s+)?VIEW\b/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'i',
);

class Loading {
  readonly problems: GrantsReport['problems'] = [];
  private readonly definitions: Placed<Definition>[] = [];
  private readonly statements: Placed<Statement>[] = [];
  /** The databases that the text names. */
  private readonly databases = new Set<string>();

  constructor(private readonly context: Context) {}

  *load(text: string): Task<Account[]> {
    for (const pasted of pastedStatements(text)) yield* this.attempt(pasted, this.read(pasted));
    const excess = this.statements.at(ACCOUNT_STATEMENTS_MAX);
    if (excess) {
      const most = ACCOUNT_STATEMENTS_MAX.toLocaleString('en');
      const message = `Nothing was loaded: there are over ${most} statements on accounts and grants`;
      this.problems.push({ line: excess.line, message });
      return [];
    }
    const loader = new GrantLoader(this.statements.flatMap(({ item, text }) => rolesNamedIn(item, text)));
    yield* this.loadGrants(loader);
    for (const kind of ['create-table', 'create-view']) {
      for (const placed of this.definitions.filter(({ item }) => item.statement.kind === kind))
        yield* this.attempt(placed, this.define(placed));
    }
    return [...loader.users.values()].filter((user) => findAccount(grantsOf(this.context.thread), user));
  }

  private *attempt({ line }: Pasted, task: Task<unknown>): Task {
    try {
      yield* task;
    } catch (error) {
      const { code, sqlstate, message } = failureOf(error, '');
      const reason = error instanceof ParseError && error.reason === 'syntax' ? `expected ${error.detail}` : message;
      this.problems.push({
        line,
        message: error instanceof ParseError ? `Skipped: ${reason}` : `ERROR ${code} (${sqlstate}): ${message}`,
      });
    }
  }

  /** Pasted text takes its databases for granted. */
  private *provideDatabase(name: string): Task {
    if (!(yield* databaseExists(this.context, name)))
      yield* saveDatabase(this.context, name, { collation: DEFAULT_COLLATION.name });
    if (name !== UNNAMED_DATABASE) this.databases.add(name);
  }

  private *read(pasted: Pasted): Task {
    const { connection } = this.context;
    const { text } = pasted;
    const { database } = connection;
    if (!BEARS_ON_CHECKS.test(text)) return;
    const parsed = parseAnyStatement(text, { isLenient: true });
    const definition = definitionOf(parsed, text);
    if (definition) this.definitions.push({ ...pasted, database, item: definition });
    else if (parsed.kind === 'use' || parsed.kind === 'create-database') {
      yield* this.provideDatabase(parsed.name);
      if (parsed.kind === 'use') connection.database = parsed.name;
    } else {
      const statement = runnable(parsed);
      this.statements.push({ ...pasted, database, item: statement });
      const target = statement.kind === 'grant' ? statement.target : undefined;
      if (target?.level === 'table' && target.table.database) yield* this.provideDatabase(target.table.database);
      if (target?.level === 'database' && target.database && !/(^|[^\\])%/.test(target.database))
        yield* this.provideDatabase(target.database.replace(/\\(.)/g, '$1'));
    }
  }

  /** Each run of statements that only add is one change to the cache. */
  private *loadGrants(loader: GrantLoader): Task {
    const { context, statements, problems } = this;
    const attempt = this.attempt.bind(this);
    for (let at = 0; at < statements.length; at++) {
      const first = statements[at];
      yield* attempt(
        first,
        editGrants(context, function* (editor) {
          for (; at < statements.length && !REMOVALS.includes(statements[at].item.kind); at++) {
            const { item, line, database } = statements[at];
            context.connection.database = database;
            const leaveOut = (names: string[]): unknown =>
              problems.push({ line, message: `Skipped the privileges that MariaDB lacks: ${names.join(', ')}` });
            yield* attempt(statements[at], loader.load(editor, item, leaveOut));
          }
        }),
      );
      if (at < statements.length) yield* attempt(statements[at], this.remove(statements[at]));
    }
  }

  private *remove({ item, database }: Placed<Statement>): Task {
    const { context } = this;
    context.connection.database = database;
    if (item.kind === 'revoke') yield* revoke(context, item);
    if (item.kind === 'revoke-all') yield* revokeAll(context, item);
    if (item.kind === 'revoke-role') yield* changeRoles(context, item);
    if (item.kind === 'drop-accounts') yield* dropAccounts(context, item);
  }

  /** SHOW CREATE TABLE does not name the database, but a grant on the table does. */
  private homeOf({ item: { name }, database }: Placed<Definition>): string {
    const named = name.database ?? database;
    if (named !== null) return named;
    const granted = grantsOnName(grantsOf(this.context.thread), name.name).at(0)?.database;
    const [only, second] = this.databases;
    return granted ?? (only !== undefined && second === undefined ? only : UNNAMED_DATABASE);
  }

  private *define(placed: Placed<Definition>): Task {
    const { context } = this;
    const home = this.homeOf(placed);
    yield* this.provideDatabase(home);
    context.connection.database = placed.database ?? home;
    yield* define(context, placed.item);
    const definer = definerOf(placed.item.statement);
    if (findAccount(grantsOf(context.thread), definer)) return;
    yield* editGrants(context, (editor) => editor.saveAccount({ ...definer, bits: 0, defaultRole: null }));
    this.problems.push({
      line: placed.line,
      message: `No grants were given for ${joinAccount(definer)}, the definer of this view, so it has none`,
    });
  }
}

export function loadGrants(server: Server, text: string): GrantsReport {
  const loading = new Loading(createContext(server, server.thread, createConnection(ROOT.user, server.systemZone)));
  const accounts = runAlone(server.thread, loading.load(text));
  return { accounts, problems: loading.problems.sort((a, b) => a.line - b.line) };
}
