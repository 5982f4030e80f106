// GRANT and REVOKE of privileges.

import type { Account } from '../../../sql/event-tree';
import type { PrivilegeChange } from '../../../sql/privilege-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import { PUBLIC } from '../../accounts';
import type { Answer } from '../../answer';
import type { QualifiedName } from '../../catalog/definition';
import { isSameName } from '../../catalog/definition';
import { missingTable, unsupportedColumn } from '../../catalog/mariadb-names';
import { errors, type SqlError } from '../../errors';
import { BIT, MASK } from '../../grants/bits';
import { type AccountGrant, findAccount, ownedBy } from '../../grants/cache';
import { type Granted, resolveGranted, resolveGrantee } from '../../privileges/grantees';
import { columnNamesOf } from '../../schemas/schemas';
import type { Context } from '../../session/context';
import { forEachGrantee, requireReceiver } from './accounts';
import { editGrants, type GrantEditor } from './editor';

function checkLevel({ place, bits }: Granted): void {
  if (!(bits & ~MASK[place.level])) return;
  throw place.level === 'database' ? errors.wrongUsage('DB GRANT', 'GLOBAL PRIVILEGES') : errors.illegalGrant();
}

function* checkTableExists(context: Context, table: QualifiedName, { bits, columns }: Granted): Task {
  const known = yield* columnNamesOf(context, table);
  if (!known && (columns.length > 0 || !(bits & BIT.CREATE))) throw missingTable(table);
  const lost = columns.find(({ name }) => !known?.some((each) => isSameName(each, name)));
  if (lost) throw unsupportedColumn(table, lost.name) ?? errors.unknownColumn(lost.name, table.name);
}

export function* addGrant(editor: GrantEditor, account: AccountGrant, { place, bits, columns }: Granted): Task {
  if (place.level === 'global')
    return yield* editor.saveAccount({ ...account, bits: Number(BigInt(account.bits) | bits) });
  if (place.level === 'database')
    return yield* editor.saveDatabase(
      account,
      place.database,
      ((yield* editor.databaseBits(account, place.database)) ?? 0n) | bits,
    );
  const cached = editor.cachedTable(account, place)?.columns ?? [];
  const changed = columns.map(({ name, bits }) => ({
    name,
    bits: Number(bits) | (cached.find((old) => isSameName(old.name, name))?.bits ?? 0),
  }));
  yield* editor.saveTable(account, place, ((yield* editor.tableBits(account, place)) ?? 0n) | bits, changed, true);
}

/** MariaDB: `mysql_grant`, and `mysql_table_grant` for a table or its columns. */
export function* grant(context: Context, statement: PrivilegeChange): Task<Answer> {
  const granted = resolveGranted(context, statement);
  const { place } = granted;
  checkLevel(granted);
  if (place.level === 'table') yield* checkTableExists(context, place, granted);
  return yield* forEachGrantee(context, statement.grantees, true, function* (editor, account) {
    yield* addGrant(editor, yield* requireReceiver(editor, account), granted);
  });
}

/** A bit that is revoked on a table is also taken from its columns. */
function* revokeOnTable(editor: GrantEditor, account: Account, table: QualifiedName, { bits, columns }: Granted): Task {
  const refusal = (): SqlError => errors.noTableGrant(account.user, account.host, table.name);
  const cached = editor.cachedTable(account, table);
  const stored = yield* editor.tableBits(account, table);
  if (!cached || stored === undefined) throw refusal();
  const named = (column: string): bigint => columns.find(({ name }) => isSameName(name, column))?.bits ?? 0n;
  const changed = cached.columns.map(({ name, bits: held }) => ({
    name,
    bits: Number(BigInt(held) & ~bits & ~named(name)),
  }));
  yield* editor.saveTable(account, table, stored & ~bits, changed);
  if (columns.some(({ name }) => !cached.columns.some((column) => isSameName(column.name, name)))) throw refusal();
}

export function revoke(context: Context, statement: PrivilegeChange): Task<Answer> {
  const granted = resolveGranted(context, statement);
  const { place, bits } = granted;
  checkLevel(granted);
  return forEachGrantee(context, statement.grantees, true, function* (editor, grantee) {
    const refusal = (): SqlError => errors.noGrant(grantee.user, grantee.host);
    const account = findAccount(editor.grants, grantee);
    if (!account) throw grantee === PUBLIC ? errors.invalidRole(PUBLIC.user) : refusal();
    if (place.level === 'global')
      return yield* editor.saveAccount({ ...account, bits: Number(BigInt(account.bits) & ~bits) });
    if (place.level === 'table') return yield* revokeOnTable(editor, account, place, granted);
    const stored = yield* editor.databaseBits(account, place.database);
    if (stored === undefined) throw refusal();
    yield* editor.saveDatabase(account, place.database, stored & ~bits);
  });
}

/** It goes by the cache, so a row that only the table has stays. MariaDB: `mysql_revoke_all`. */
export function revokeAll(context: Context, { grantees }: StatementOf<'revoke-all'>): Task<Answer> {
  return editGrants(context, function* (editor) {
    const accounts = grantees.map((name) => findAccount(editor.grants, resolveGrantee(context, editor.grants, name)));
    for (const account of accounts.filter((each) => each !== undefined)) {
      yield* editor.saveAccount({ ...account, bits: 0 });
      const { databases, tables } = editor.grants;
      for (const { database } of ownedBy(databases, account)) yield* editor.saveDatabase(account, database, 0n);
      for (const { database, table, columns } of ownedBy(tables, account))
        yield* editor.saveTable(
          account,
          { database, name: table },
          0n,
          columns.map(({ name }) => ({ name, bits: 0 })),
        );
      yield* editor.removeRoles(ownedBy(editor.grants.roles, account));
    }
    if (accounts.includes(undefined)) throw errors.cannotRevokeAll();
  });
}
