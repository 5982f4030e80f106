// One statement's changes to accounts and grants. Each goes to its table at once and to a draft of the cache, which is
// published when the statement ends, even in an error. New bits start from the table's row, so a direct edit of that
// row is adopted.

import type { Account } from '../../../sql/event-tree';
import type { Task } from '../../../threads/thread';
import { isRole, joinAccount } from '../../accounts';
import type { QualifiedName } from '../../catalog/definition';
import { isSameName } from '../../catalog/definition';
import { deleteSystemRows, readSystemRows, readThroughIgnoredKey, saveSystemRow } from '../../catalog/mysql-tables';
import { union } from '../../grants/bits';
import {
  type AccountGrant,
  type ColumnGrant,
  GrantDraft,
  type Grants,
  grantsOfRole,
  ownedBy,
  type RoleGrant,
  type TableGrant,
} from '../../grants/cache';
import {
  ACCOUNTS,
  accountRow,
  bitsOfFlags,
  COLUMN_GRANTS,
  DATABASE_GRANTS,
  flagsOf,
  ROLE_GRANTS,
  TABLE_GRANTS,
  underGrantMutex,
} from '../../grants/tables';
import type { Context } from '../../session/context';

/** Null removes the row. */
function replaced<Row>(rows: readonly Row[], isOld: (row: Row) => boolean, row: Row | null): Row[] {
  const at = rows.findIndex(isOld);
  return rows.toSpliced(at < 0 ? rows.length : at, 1, ...(row ? [row] : []));
}

const tableKey = ({ user, host }: Account, { database, name }: QualifiedName): string[] => [host, database, user, name];

export class GrantEditor {
  constructor(
    readonly context: Context,
    private readonly draft: GrantDraft,
  ) {}

  /** With the changes so far. */
  get grants(): Grants {
    return this.draft.grants;
  }

  *saveAccount(account: AccountGrant): Task {
    yield* saveSystemRow(this.context, ACCOUNTS, [account.host, account.user], accountRow(account));
    this.draft.put('accounts', account);
  }

  /** Undefined if the table has no such row. */
  *databaseBits({ user, host }: Account, database: string): Task<bigint | undefined> {
    return (yield* readSystemRows(this.context, DATABASE_GRANTS, [host, database, user])).map(bitsOfFlags)[0];
  }

  *saveDatabase({ user, host }: Account, database: string, bits: bigint): Task {
    const key = [host, database, user];
    if (bits)
      yield* saveSystemRow(this.context, DATABASE_GRANTS, key, {
        Host: host,
        Db: database,
        User: user,
        ...flagsOf(bits),
      });
    else yield* deleteSystemRows(this.context, DATABASE_GRANTS, key);
    if (bits) this.draft.put('databases', { user, host, database, bits: Number(bits) });
    else this.draft.remove('databases', { user, host, database });
  }

  cachedTable({ user, host }: Account, { database, name }: QualifiedName): TableGrant | undefined {
    return this.grants.tables.get({ user, host, database, table: name });
  }

  /** Undefined if the table has no such row. */
  *tableBits(account: Account, table: QualifiedName): Task<bigint | undefined> {
    return (yield* readSystemRows(this.context, TABLE_GRANTS, tableKey(account, table)))[0]?.Table_priv;
  }

  /** Changes the bits of the columns named, which keep the spelling that they were first granted with. */
  *saveTable(
    account: Account,
    table: QualifiedName,
    bits: bigint,
    changed: ColumnGrant[],
    keepsEmptyRow = false,
  ): Task {
    const { context } = this;
    const { user, host } = account;
    const key = tableKey(account, table);
    const common = {
      Host: host,
      Db: table.database,
      User: user,
      Table_name: table.name,
      Timestamp: Math.floor(context.now),
    };
    let columns = this.cachedTable(account, table)?.columns ?? [];
    for (const column of changed) {
      const name = columns.find((old) => isSameName(old.name, column.name))?.name ?? column.name;
      const row = { ...common, Column_name: name, Column_priv: BigInt(column.bits) };
      if (column.bits) yield* saveSystemRow(context, COLUMN_GRANTS, [...key, name], row);
      else yield* deleteSystemRows(context, COLUMN_GRANTS, [...key, name]);
      columns = replaced(columns, (old) => old.name === name, column.bits ? { name, bits: column.bits } : null);
    }
    const Column_priv = union(columns.map((column) => BigInt(column.bits)));
    const row = { ...common, Grantor: joinAccount(context.connection), Table_priv: bits, Column_priv };
    if (bits || Column_priv || keepsEmptyRow) yield* saveSystemRow(context, TABLE_GRANTS, key, row);
    else yield* deleteSystemRows(context, TABLE_GRANTS, key);
    const on = { user, host, database: table.database, table: table.name };
    if (bits || Column_priv) this.draft.put('tables', { ...on, bits: Number(bits), columns });
    else this.draft.remove('tables', on);
  }

  *saveRole({ user, host }: Account, role: string, admin: boolean): Task {
    const row = { Host: host, User: user, Role: role, Admin_option: admin ? 'Y' : 'N' } as const;
    yield* saveSystemRow(this.context, ROLE_GRANTS, [host, user, role], row);
    this.draft.put('roles', { user, host, role, admin });
  }

  *removeRoles(grants: RoleGrant[]): Task {
    for (const { user, host, role } of grants) yield* deleteSystemRows(this.context, ROLE_GRANTS, [host, user, role]);
    for (const grant of grants) this.draft.remove('roles', grant);
  }

  /** The databases for which the tables have a row of the account's. */
  private *storedDatabases({ user, host }: Account): Task<Set<string>> {
    const rows = [
      ...(yield* readThroughIgnoredKey(this.context, DATABASE_GRANTS, [user, host])),
      ...(yield* readThroughIgnoredKey(this.context, TABLE_GRANTS, [user, host])),
      ...(yield* readThroughIgnoredKey(this.context, COLUMN_GRANTS, [user, host])),
    ];
    return new Set(rows.filter(({ User }) => User === user).map(({ Db }) => Db));
  }

  /** A row that was left behind for a name counts like an account, whether in a table or in the cache. */
  *knows(account: Account): Task<boolean> {
    const { accounts, databases, tables } = this.grants;
    const isCached =
      accounts.get(account) !== undefined ||
      ownedBy(databases, account).length > 0 ||
      ownedBy(tables, account).length > 0;
    return isCached || (yield* this.storedDatabases(account)).size > 0;
  }

  /** Takes away every role, and everything below the global level, including rows that only the tables have. */
  private *clear(account: Account): Task {
    const { context } = this;
    const { user, host } = account;
    for (const database of yield* this.storedDatabases(account)) {
      for (const table of [DATABASE_GRANTS, TABLE_GRANTS, COLUMN_GRANTS])
        yield* deleteSystemRows(context, table, [host, database, user]);
    }
    const { databases, tables, roles } = this.grants;
    for (const grant of ownedBy(databases, account)) this.draft.remove('databases', grant);
    for (const grant of ownedBy(tables, account)) this.draft.remove('tables', grant);
    yield* this.removeRoles(ownedBy(roles, account));
  }

  *removeAccount(account: Account): Task {
    yield* this.clear(account);
    if (isRole(account)) yield* this.removeRoles(grantsOfRole(this.grants, account.user));
    yield* deleteSystemRows(this.context, ACCOUNTS, [account.host, account.user]);
    this.draft.remove('accounts', account);
  }
}

function* editAndPublish(context: Context, edit: (editor: GrantEditor) => Task): Task {
  const draft = new GrantDraft(context.thread.memory);
  try {
    yield* edit(new GrantEditor(context, draft));
  } finally {
    draft.publish();
  }
}

/** Raises `grant_version` once, if anything was written. */
export function* editGrants(context: Context, edit: (editor: GrantEditor) => Task): Task<{ affectedRows: 0 }> {
  context.usedTables = true;
  yield* underGrantMutex(context.thread, editAndPublish(context, edit));
  return { affectedRows: 0 };
}
