// The grant tables of the `mysql` database, which are the lasting copy of all accounts and grants. No check reads them:
// they are loaded into the cache at start-up and by FLUSH PRIVILEGES. Accounts have no column for a password.

import { createMutex } from '../../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { idOfName } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import { ROOT } from '../accounts';
import type { CatalogUser } from '../catalog/catalog';
import type { SystemTable } from '../catalog/mysql-tables';
import { defineSystemTable, readSystemRows, type ValuesOf, withIgnoredKey } from '../catalog/mysql-tables';
import { oneOf, type SystemColumn, seconds, someOf, text, withDefault } from '../catalog/system-columns';
import { BIT, MASK, union } from './bits';
import type { AccountGrant, GrantRows, TableGrant } from './cache';
import { replaceGrantCache } from './cache';

const DATABASE_FLAGS = {
  Select_priv: BIT.SELECT,
  Insert_priv: BIT.INSERT,
  Update_priv: BIT.UPDATE,
  Delete_priv: BIT.DELETE,
  Create_priv: BIT.CREATE,
  Drop_priv: BIT.DROP,
  Grant_priv: BIT.GRANT,
  References_priv: BIT.REFERENCES,
  Index_priv: BIT.INDEX,
  Alter_priv: BIT.ALTER,
  Create_tmp_table_priv: BIT['CREATE TEMPORARY TABLES'],
  Lock_tables_priv: BIT['LOCK TABLES'],
  Create_view_priv: BIT['CREATE VIEW'],
  Show_view_priv: BIT['SHOW VIEW'],
  Create_routine_priv: BIT['CREATE ROUTINE'],
  Alter_routine_priv: BIT['ALTER ROUTINE'],
  Execute_priv: BIT.EXECUTE,
  Event_priv: BIT.EVENT,
  Trigger_priv: BIT.TRIGGER,
  Delete_history_priv: BIT['DELETE HISTORY'],
};
type Flag = keyof typeof DATABASE_FLAGS;

const SET_MEMBERS = Object.entries({
  Select: BIT.SELECT,
  Insert: BIT.INSERT,
  Update: BIT.UPDATE,
  Delete: BIT.DELETE,
  Create: BIT.CREATE,
  Drop: BIT.DROP,
  Grant: BIT.GRANT,
  References: BIT.REFERENCES,
  Index: BIT.INDEX,
  Alter: BIT.ALTER,
  'Create View': BIT['CREATE VIEW'],
  'Show view': BIT['SHOW VIEW'],
  Trigger: BIT.TRIGGER,
  'Delete versioning rows': BIT['DELETE HISTORY'],
});

const membersOf = (bits: bigint): string[] => SET_MEMBERS.filter(([, bit]) => bits & bit).map(([member]) => member);

/** A SET column, read and written as bits. */
function privilegeSet(mask: bigint): SystemColumn<bigint> {
  const { definition, encode, decode } = someOf(membersOf(mask));
  return {
    definition,
    encode: (bits) => encode(membersOf(bits)),
    decode(field) {
      const held = decode(field);
      return union(SET_MEMBERS.filter(([member]) => held.includes(member)).map(([, bit]) => bit));
    },
  };
}

function eachFlag<Value>(make: (bit: bigint) => Value): Record<Flag, Value> {
  return Object.fromEntries(Object.entries(DATABASE_FLAGS).map(([flag, bit]) => [flag, make(bit)])) as Record<
    Flag,
    Value
  >;
}

export const flagsOf = (bits: bigint): Record<Flag, 'N' | 'Y'> => eachFlag((bit) => (bits & bit ? 'Y' : 'N'));

export function bitsOfFlags(row: Record<Flag, string>): bigint {
  return union(Object.entries(DATABASE_FLAGS).map(([flag, bit]) => (row[flag as Flag] === 'Y' ? bit : 0n)));
}

const Host = text(255, 'bin');
const User = text(128, 'bin');
const name = text(64, 'bin');
const flagColumn = oneOf(['N', 'Y']);
const Timestamp = withDefault(seconds('timestamp'), { kind: 'now' });
const Column_priv = privilegeSet(MASK.column);

export function accountRow({ user, host, bits, defaultRole }: AccountGrant): Record<'Host' | 'User' | 'Priv', string> {
  const Priv = JSON.stringify({
    access: bits,
    default_role: defaultRole ?? undefined,
    is_role: host === '' || undefined,
  });
  return { Host: host, User: user, Priv };
}

export const ACCOUNTS = defineSystemTable('global_priv', 2, { Host, User, Priv: withDefault(text(700, 'bin'), '{}') }, [
  accountRow({ ...ROOT, bits: Number(MASK.global), defaultRole: null }),
]);

/** These tables are sorted by host and database first, so an account's rows are found through this key. */
const byAccount = <Values extends { User: string; Host: string }>(table: SystemTable<Values>): SystemTable<Values> =>
  withIgnoredKey(table, ['User', 'Host']);

export const DATABASE_GRANTS = byAccount(
  defineSystemTable('db', 3, { Host, Db: name, User, ...eachFlag(() => flagColumn) }),
);
export const TABLE_GRANTS = byAccount(
  defineSystemTable('tables_priv', 4, {
    Host,
    Db: name,
    User,
    Table_name: name,
    Grantor: text(384, 'bin'),
    Timestamp,
    Table_priv: privilegeSet(MASK.table),
    Column_priv,
  }),
);
export const COLUMN_GRANTS = byAccount(
  defineSystemTable('columns_priv', 5, {
    Host,
    Db: name,
    User,
    Table_name: name,
    Column_name: name,
    Timestamp,
    Column_priv,
  }),
);
export const ROLE_GRANTS = defineSystemTable('roles_mapping', 3, { Host, User, Role: User, Admin_option: flagColumn });

export const GRANT_TABLES = [ACCOUNTS, DATABASE_GRANTS, TABLE_GRANTS, COLUMN_GRANTS, ROLE_GRANTS];

/** The text may have been edited into anything, and then grants nothing. */
function accountOf({ User: user, Host: host, Priv }: ValuesOf<typeof ACCOUNTS>): AccountGrant {
  const access = /"access"\s*:\s*(\d+)/.exec(Priv)?.[1] ?? 0;
  let defaultRole: unknown;
  try {
    defaultRole = JSON.parse(Priv)?.default_role;
  } catch {
    return { user, host, bits: 0, defaultRole: null };
  }
  return {
    user,
    host,
    bits: Number(BigInt(access) & MASK.global),
    defaultRole: typeof defaultRole === 'string' ? defaultRole : null,
  };
}

/** A table's column rows count only if its own row says that it has some. */
function* readTableGrants(user: CatalogUser): Task<TableGrant[]> {
  const grants: TableGrant[] = [];
  for (const { Host, Db, User, Table_name, Table_priv, Column_priv } of yield* readSystemRows(user, TABLE_GRANTS)) {
    const rows = Column_priv ? yield* readSystemRows(user, COLUMN_GRANTS, [Host, Db, User, Table_name]) : [];
    const columns = rows.map((row) => ({ name: row.Column_name, bits: Number(row.Column_priv) }));
    if (Table_priv || Column_priv)
      grants.push({ user: User, host: Host, database: Db, table: Table_name, bits: Number(Table_priv), columns });
  }
  return grants;
}

export function* readGrantTables(user: CatalogUser): Task<GrantRows> {
  return {
    accounts: (yield* readSystemRows(user, ACCOUNTS)).map(accountOf),
    databases: (yield* readSystemRows(user, DATABASE_GRANTS)).map((row) => ({
      user: row.User,
      host: row.Host,
      database: row.Db,
      bits: Number(bitsOfFlags(row)),
    })),
    tables: yield* readTableGrants(user),
    roles: (yield* readSystemRows(user, ROLE_GRANTS)).map((row) => ({
      user: row.User,
      host: row.Host,
      role: row.Role,
      admin: row.Admin_option === 'Y',
    })),
  };
}

const SITE = idOfName('grants');

export function createGrantMutex(thread: Thread): void {
  createMutex(thread, thread.memory.at.grantMutex, SITE);
}

/** Checks do not take it: they see the cache before a change or after it. */
export function* underGrantMutex<Result>(thread: Thread, task: Task<Result>): Task<Result> {
  const mutex = thread.memory.at.grantMutex;
  if (!enterAtOnce(thread, mutex, SITE)) yield* enterMutex(thread, mutex, SITE);
  try {
    return yield* task;
  } finally {
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
}

function* rebuild(user: CatalogUser): Task {
  replaceGrantCache(user.thread.memory, yield* readGrantTables(user));
}

/** MariaDB: `acl_reload` and `grant_reload`. */
export function reloadGrants(user: CatalogUser): Task {
  return underGrantMutex(user.thread, rebuild(user));
}
