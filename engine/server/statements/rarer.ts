// The statements beyond those that make a table and work on its rows. A first visit to the app draws before it has them.
import type { Statement } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import type { Context } from '../context';
import { createAccounts, dropAccounts } from './accounts';
import { alterTable } from './alter-table';
import { dropDatabase } from './databases';
import { alterEvent, createEvent, dropEvent } from './events';
import { flushPrivileges } from './flush';
import { grant, revoke, revokeAll } from './grants';
import { maintainTables } from './maintenance';
import { changeRoles, setDefaultRole, setRole } from './roles';
import { evaluate } from './select';
import { alterServer, createServer, dropServer } from './servers';
import { set } from './set';
import { showDatabases, showTables, showVariables, showWarnings } from './show';
import { showCreateEvent, showEvents } from './show-events';
import { showGrants } from './show-grants';
import { showColumns, showCreateTable } from './show-table';
import { dropTables, truncate } from './tables';
import { createView, dropViews } from './views';

type CommonKind = 'select' | 'insert' | 'update' | 'delete' | 'create-table' | 'create-database' | 'use';

export type RunRarer = typeof runRarer;

export function* runRarer(context: Context, statement: Exclude<Statement, { kind: CommonKind }>): Task<Answer> {
  switch (statement.kind) {
    case 'create-view':
      return yield* createView(context, statement);
    case 'drop-view':
      return yield* dropViews(context, statement);
    case 'create-accounts':
      return yield* createAccounts(context, statement);
    case 'drop-accounts':
      return yield* dropAccounts(context, statement);
    case 'grant':
      return yield* grant(context, statement);
    case 'revoke':
      return yield* revoke(context, statement);
    case 'revoke-all':
      return yield* revokeAll(context, statement);
    case 'grant-role':
    case 'revoke-role':
      return yield* changeRoles(context, statement);
    case 'set-role':
      return setRole(context, statement);
    case 'set-default-role':
      return yield* setDefaultRole(context, statement);
    case 'show-grants':
      return showGrants(context, statement);
    case 'alter-table':
      return yield* alterTable(context, statement);
    case 'drop-table':
      return yield* dropTables(context, statement);
    case 'truncate':
      return yield* truncate(context, statement);
    case 'check':
    case 'optimize':
    case 'analyze':
      return yield* maintainTables(context, statement);
    case 'drop-database':
      return yield* dropDatabase(context, statement);
    case 'set':
      return yield* set(context, statement);
    case 'do':
      return evaluate(context, statement);
    case 'create-event':
      return yield* createEvent(context, statement);
    case 'alter-event':
      return yield* alterEvent(context, statement);
    case 'drop-event':
      return yield* dropEvent(context, statement);
    case 'create-server':
      return yield* createServer(context, statement);
    case 'alter-server':
      return yield* alterServer(context, statement);
    case 'drop-server':
      return yield* dropServer(context, statement);
    case 'flush-privileges':
      return yield* flushPrivileges(context);
    case 'show-events':
      return yield* showEvents(context, statement);
    case 'show-create-event':
      return yield* showCreateEvent(context, statement);
    case 'show-databases':
      return yield* showDatabases(context, statement);
    case 'show-tables':
      return yield* showTables(context, statement);
    case 'show-columns':
      return yield* showColumns(context, statement);
    case 'show-create-table':
      return yield* showCreateTable(context, statement);
    case 'show-variables':
      return showVariables(context, statement);
    case 'show-warnings':
      return showWarnings(context);
  }
}
