// One statement's changes to accounts and grants. Each goes to its table at once and to a draft of the cache, which is
// published when the statement ends, even in an error. New bits start from the table's row, so a direct edit of that
// row is adopted.
import type { Account } from '../../../sql/event-tree';
import type { Task } from '../../../threads/thread';
import { isRole, isSameAccount, joinAccount } from '../../accounts';
import type { QualifiedName } from '../../catalog/definition';
import { isSameName } from '../../catalog/definition';
import { deleteSystemRows, readSystemRows, saveSystemRow } from '../../catalog/mysql-tables';
import { union } from '../../grants/bits';
import {
  type AccountGrant,
  accountKey,
  type ColumnGrant,
  type DatabaseGrant,
  type Grants,
  grantCache,
  grantsOf,
  ownedBy,
  type RoleGrant,
  type TableGrant,
} from '../../grants/cache';
import { RowIndex } from '../../grants/row-index';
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

/** What tells the rows of each list apart. */
interface Keys {
  accounts: Account;
  databases: Omit<DatabaseGrant, 'bits'>;
  tables: Omit<TableGrant, 'bits' | 'columns'>;
  roles: Omit<RoleGrant, 'admin'>;
}

const INDEXES: { [List in keyof Keys]: RowIndex<Keys[List]> } = {
  accounts: new RowIndex(accountKey),
  databases: new RowIndex((row) => JSON.stringify([row.user, row.host, row.database])),
  tables: new RowIndex((row) => JSON.stringify([row.user, row.host, row.database, row.table])),
  roles: new RowIndex((row) => JSON.stringify([row.user, row.host, row.role])),
};

export class GrantEditor {
  /** The lists that this editor has copied. Nobody else has them yet, so it may change them in place. */
  private readonly copies: { [List in keyof Keys]?: Keys[List][] } = {};

  constructor(
    readonly context: Context,
    public grants: Grants,
  ) {}

  /** Null removes the row. */
  private put<List extends keyof Keys>(
    list: List,
    key: Keys[List],
    row: (Keys[List] & Grants[List][number]) | null,
  ): void {
    const lists: { [Each in keyof Keys]: readonly Keys[Each][] } = this.grants;
    const copy: Keys[List][] | undefined = this.copies[list];
    const current: readonly Keys[List][] = lists[list];
    let rows = copy === current ? copy : [...current];
    const [place = rows.length] = INDEXES[list].placesIn(rows, key);
    if (row) rows[place] = row;
    else rows = rows.toSpliced(place, 1);
    Object.assign(this.copies, { [list]: rows });
    this.draft({ [list]: rows });
  }

  private draft(changes: Partial<Grants>): void {
    this.grants = { ...this.grants, ...changes };
  }

  *saveAccount(account: AccountGrant): Task {
    yield* saveSystemRow(this.context, ACCOUNTS, [account.host, account.user], accountRow(account));
    this.put('accounts', account, account);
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
    this.put('databases', { user, host, database }, bits ? { user, host, database, bits: Number(bits) } : null);
  }

  cachedTable({ user, host }: Account, { database, name }: QualifiedName): TableGrant | undefined {
    const { tables } = this.grants;
    return INDEXES.tables.placesIn(tables, { user, host, database, table: name }).map((place) => tables[place])[0];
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
    this.put('tables', on, bits || Column_priv ? { ...on, bits: Number(bits), columns } : null);
  }

  *saveRole({ user, host }: Account, role: string, admin: boolean): Task {
    const row = { Host: host, User: user, Role: role, Admin_option: admin ? 'Y' : 'N' } as const;
    yield* saveSystemRow(this.context, ROLE_GRANTS, [host, user, role], row);
    const grant = { user, host, role, admin };
    this.put('roles', grant, grant);
  }

  *removeRoles(isGone: (grant: RoleGrant) => boolean): Task {
    for (const { user, host, role } of this.grants.roles.filter(isGone))
      yield* deleteSystemRows(this.context, ROLE_GRANTS, [host, user, role]);
    this.draft({ roles: this.grants.roles.filter((grant) => !isGone(grant)) });
  }

  /** The databases for which the tables have a row of the account's. */
  private *storedDatabases({ user, host }: Account): Task<Set<string>> {
    const rows = [
      ...(yield* readSystemRows(this.context, DATABASE_GRANTS, [host])),
      ...(yield* readSystemRows(this.context, TABLE_GRANTS, [host])),
      ...(yield* readSystemRows(this.context, COLUMN_GRANTS, [host])),
    ];
    return new Set(rows.filter(({ User }) => User === user).map(({ Db }) => Db));
  }

  /** A row that was left behind for a name counts like an account, whether in a table or in the cache. */
  *knows(account: Account): Task<boolean> {
    const { accounts, databases, tables } = this.grants;
    const isCached = [accounts, databases, tables].some((rows) => ownedBy<Account>(rows, account).length > 0);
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
    const isKept = (grant: Account): boolean => !isSameAccount(grant, account);
    this.draft({ databases: this.grants.databases.filter(isKept), tables: this.grants.tables.filter(isKept) });
    yield* this.removeRoles((grant) => !isKept(grant));
  }

  *removeAccount(account: Account): Task {
    yield* this.clear(account);
    if (isRole(account)) yield* this.removeRoles(({ role }) => role === account.user);
    yield* deleteSystemRows(this.context, ACCOUNTS, [account.host, account.user]);
    this.draft({ accounts: this.grants.accounts.filter((each) => !isSameAccount(each, account)) });
  }
}

function* editAndPublish(context: Context, edit: (editor: GrantEditor) => Task): Task {
  const before = grantsOf(context.thread);
  const editor = new GrantEditor(context, before);
  try {
    yield* edit(editor);
  } finally {
    if (editor.grants !== before) grantCache.update(context.thread.memory, () => editor.grants);
  }
}

/** Raises `grant_version` once, if anything was written. */
export function* editGrants(context: Context, edit: (editor: GrantEditor) => Task): Task<{ affectedRows: 0 }> {
  context.usedTables = true;
  yield* underGrantMutex(context.thread, editAndPublish(context, edit));
  return { affectedRows: 0 };
}
