// The grants and a connection's snapshots as plain data, for pictures.

import type { Account } from '../../sql/event-tree';
import { isRole, joinAccount } from '../accounts';
import type { GrantRows } from '../grants/cache';
import { listRows, readGrantCache } from '../grants/cache';
import { bitsOf } from '../grants/levels';
import { takeSnapshots } from '../grants/rights';
import { readGrantTables } from '../grants/tables';
import type { Connection } from '../session/connection';
import type { Server } from '../session/server';
import { peek } from '../session/server';

/** From the widest to the narrowest. */
export const GRANT_LEVELS = ['global', 'database', 'table', 'column'] as const;

export interface GrantRow {
  level: (typeof GRANT_LEVELS)[number];
  /** `user@host`, a role's name, or PUBLIC. */
  grantee: string;
  database: string | null;
  table: string | null;
  column: string | null;
  bits: bigint;
}

export interface GrantsState {
  version: number;
  disk: GrantRow[];
  cache: GrantRow[];
  /** `from` holds `role`. */
  roles: { from: string; role: string; admin: boolean }[];
  accounts: { name: string; isRole: boolean; defaultRole: string | null }[];
}

export interface ConnectionState {
  account: string;
  role: string | null;
  database: string | null;
  globalBits: bigint;
  databaseBits: bigint;
  /** `grant_version` when each snapshot was taken. */
  globalVersion: number;
  databaseVersion: number;
}

function rowOf(owner: Account, bits: number, ...path: string[]): GrantRow {
  const [database = null, table = null, column = null] = path;
  return { level: GRANT_LEVELS[path.length], grantee: joinAccount(owner), database, table, column, bits: BigInt(bits) };
}

/** Only rows that grant something, in an order that does not depend on where they were read from. */
function rowsOf({ accounts, databases, tables }: GrantRows): GrantRow[] {
  const keyOf = ({ grantee, database, table, column }: GrantRow): string =>
    [grantee, database, table, column].join('\0');
  return [
    ...accounts.map((grant) => rowOf(grant, grant.bits)),
    ...databases.map((grant) => rowOf(grant, grant.bits, grant.database)),
    ...tables.flatMap((grant) => [
      rowOf(grant, grant.bits, grant.database, grant.table),
      ...grant.columns.map(({ name, bits }) => rowOf(grant, bits, grant.database, grant.table, name)),
    ]),
  ]
    .filter(({ bits }) => bits)
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
}

export function peekGrants(server: Server): GrantsState {
  const { grants, version } = readGrantCache(server.memory);
  const cache = listRows(grants);
  return {
    version,
    disk: rowsOf(peek(server, readGrantTables)),
    cache: rowsOf(cache),
    roles: cache.roles.map((grant) => ({ from: joinAccount(grant), role: grant.role, admin: grant.admin })),
    accounts: cache.accounts.map((each) => ({
      name: joinAccount(each),
      isRole: isRole(each),
      defaultRole: each.defaultRole,
    })),
  };
}

export function peekConnection({
  account,
  role,
  database,
  globalSnapshot,
  databaseSnapshot,
}: Connection): ConnectionState {
  return {
    account: joinAccount(account),
    role,
    database,
    globalBits: bitsOf(globalSnapshot),
    databaseBits: databaseSnapshot.database === database ? bitsOf(databaseSnapshot) : 0n,
    globalVersion: globalSnapshot.version,
    databaseVersion: databaseSnapshot.version,
  };
}

/** The snapshots that hold something else than they would if they were taken now. */
export function staleSnapshots({ memory }: Server, connection: Connection): ('global' | 'database')[] {
  const { globalSnapshot, databaseSnapshot } = takeSnapshots(memory, connection, connection.database);
  const [held, fresh] = [connection, { ...connection, globalSnapshot, databaseSnapshot }].map(peekConnection);
  return (['global', 'database'] as const).filter((level) => held[`${level}Bits`] !== fresh[`${level}Bits`]);
}
