// CREATE, ALTER and DROP SERVER. Each holds THR_LOCK_servers from its first step to its last, and nothing is rolled
// back: a failure half way leaves table and cache apart.
import type { ServerOptions } from '../../sql/server-tree';
import type { StatementOf } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import { errors } from '../errors';
import { allocateEntry, cloneEntry, emptyCache, findEntry, linkEntry, unlinkEntry } from '../servers/cache';
import { isFaulty, pause, underServersLock } from '../servers/lock';
import { flushTables } from '../servers/open-tables';
import { addRows } from '../servers/servers';
import { cutName, deleteServerRow, findServerRow, type ServerDefinition, saveServerRow } from '../servers/table';
import type { Context } from '../session/context';

const MYSQL_PORT = 3306;

function* flush({ thread, diagnostics }: Context, operation: 'alter' | 'drop', name: string): Task {
  yield* pause(thread, `servers-${operation}-flush`);
  if (!(yield* flushTables(thread, name))) diagnostics.warn(errors.serverInUse());
}

/** MariaDB: `create_server`. */
export function* createRemoteServer(context: Context, statement: StatementOf<'create-server'>): Task<Answer> {
  yield* underServersLock(context.thread, 'create', create(context, statement));
  return { affectedRows: 0 };
}

function build({ name, wrapper, options }: StatementOf<'create-server'>): ServerDefinition {
  const isMysql = wrapper.toLowerCase() === 'mysql';
  if (isMysql && options.host === undefined && options.socket === undefined) throw errors.needsHostOrSocket();
  const port = isMysql ? MYSQL_PORT : 0;
  return { name, host: '', database: '', user: '', password: '', port, socket: '', wrapper, owner: '', ...options };
}

function* create(context: Context, statement: StatementOf<'create-server'>): Task {
  const { thread, diagnostics } = context;
  const { name } = statement;
  yield* pause(thread, 'servers-create-check-cache');
  if (findEntry(thread.memory, name) !== 0) {
    if (!statement.orReplace) return diagnostics.failUnless(statement.ifNotExists, errors.serverExists(name));
    if (!(yield* drop(context, name))) throw errors.unknownServer(cutName(name));
  }
  yield* pause(thread, 'servers-create-build-entry');
  const definition = build(statement);
  const entry = allocateEntry(thread.memory, definition);
  yield* pause(thread, 'servers-create-open-table');
  context.usedTables = true;
  if (yield* findServerRow(context, name)) throw errors.serverExists(name);
  yield* pause(thread, 'servers-create-write-row');
  yield* saveServerRow(context, definition);
  yield* pause(thread, 'servers-create-add-entry');
  if (isFaulty(thread, 'createAddEntry')) throw errors.outOfResources();
  linkEntry(thread.memory, entry);
}

/** MariaDB: `alter_server`. */
export function* alterRemoteServer(context: Context, { name, options }: StatementOf<'alter-server'>): Task<Answer> {
  yield* underServersLock(context.thread, 'alter', alter(context, name, options));
  return { affectedRows: 1 };
}

function* alter(context: Context, name: string, options: ServerOptions): Task {
  const { thread } = context;
  yield* pause(thread, 'servers-alter-check-cache');
  const entry = findEntry(thread.memory, name);
  if (entry === 0) throw errors.unknownServer(cutName(name));
  yield* pause(thread, 'servers-alter-compare');
  const cached = cloneEntry(thread.memory, entry);
  const changes: ServerOptions = Object.fromEntries(
    Object.entries(options).filter(([option, value]) => value !== cached[option as keyof ServerOptions]),
  );
  try {
    yield* pause(thread, 'servers-alter-open-table');
    context.usedTables = true;
    const row = yield* findServerRow(context, cached.name);
    if (!row) throw errors.unknownServer(cutName(name));
    yield* pause(thread, 'servers-alter-write-row');
    yield* saveServerRow(context, { ...row, ...changes });
    yield* swapAndReload(context, { ...cached, ...changes });
  } finally {
    yield* flush(context, 'alter', name);
  }
}

/** The reload runs even if the swap fails, and its own failure is ignored. */
function* swapAndReload({ server, thread }: Context, altered: ServerDefinition): Task {
  try {
    yield* pause(thread, 'servers-alter-swap-entry');
    if (isFaulty(thread, 'alterSwapEntry')) throw errors.outOfResources();
    linkEntry(thread.memory, allocateEntry(thread.memory, altered));
  } finally {
    yield* pause(thread, 'servers-alter-reload');
    emptyCache(thread.memory);
    yield* addRows(server, thread);
  }
}

/** MariaDB: `drop_server`. */
export function* dropRemoteServer(context: Context, { name, ifExists }: StatementOf<'drop-server'>): Task<Answer> {
  const dropped = yield* underServersLock(context.thread, 'drop', drop(context, name));
  if (!dropped && !ifExists) throw errors.unknownServer(cutName(name));
  return { affectedRows: Number(dropped) };
}

/** Returns whether both the entry and the row were there. */
function* drop(context: Context, name: string): Task<boolean> {
  const { thread } = context;
  yield* pause(thread, 'servers-drop-remove-entry');
  if (!unlinkEntry(thread.memory, name)) return false;
  yield* pause(thread, 'servers-drop-open-table');
  context.usedTables = true;
  if (isFaulty(thread, 'dropOpenTable')) throw errors.cannotOpen('servers');
  try {
    yield* pause(thread, 'servers-drop-delete-row');
    if (isFaulty(thread, 'dropDeleteRow')) throw errors.writeFailed();
    return yield* deleteServerRow(context, name);
  } finally {
    yield* flush(context, 'drop', name);
  }
}
