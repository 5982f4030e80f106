// Who a connection is, and what it may do. It holds two snapshots of the grant cache: its global privileges, and those
// on its current database. No counter invalidates them; only a login, SET ROLE and USE take them anew. Everything else
// is read from the cache each time.

import type { Account } from '../../sql/event-tree';
import type { Memory } from '../../threads/memory';
import { isInformationSchema } from '../catalog/catalog';
import type { QualifiedName } from '../catalog/definition';
import { BIT, MASK } from './bits';
import { grantsOf, readGrantCache } from './cache';
import {
  anyColumnBits,
  bitsOf,
  columnLevel,
  databaseLevel,
  globalLevel,
  grantsInside,
  type Identity,
  type Level,
  matchTable,
  NOTHING,
  tableLevel,
} from './levels';

interface Snapshot extends Level {
  /** `grant_version` when it was taken. */
  version: number;
}

/** MariaDB: `Security_context`. */
export interface Rights extends Identity {
  role: string | null;
  globalSnapshot: Snapshot;
  /** Of the current database. */
  databaseSnapshot: Snapshot & { database: string | null };
}

function snapshotOf({ supplies, rows }: Level, version: number): Snapshot {
  return { supplies: supplies.map((supply) => ({ ...supply, fromSnapshot: true })), rows, version };
}

export function snapshotDatabase(
  memory: Memory,
  identity: Identity,
  database: string | null,
): Rights['databaseSnapshot'] {
  const { grants, version } = readGrantCache(memory);
  return { ...snapshotOf(database === null ? NOTHING : databaseLevel(grants, identity, database), version), database };
}

export function takeSnapshots(memory: Memory, identity: Identity, database: string | null): Rights {
  const { account, host, role } = identity;
  const { grants, version } = readGrantCache(memory);
  const globalSnapshot = snapshotOf(globalLevel(grants, identity), version);
  return { account, host, role, globalSnapshot, databaseSnapshot: snapshotDatabase(memory, identity, database) };
}

/** A definer's privileges are read afresh for each use. PUBLIC counts, and roles do not. MariaDB: `acl_getroot`. */
export function definerRights(memory: Memory, account: Account): Rights {
  const identity = { account, host: account.host, role: null };
  const { grants, version } = readGrantCache(memory);
  return {
    ...identity,
    globalSnapshot: { ...globalLevel(grants, identity), version },
    databaseSnapshot: { ...NOTHING, version, database: null },
  };
}

/** The snapshot for the current database, and the cache for any other. */
export function databaseLevelFor(memory: Memory, rights: Rights, database: string): Level {
  const { databaseSnapshot } = rights;
  return databaseSnapshot.database === database
    ? databaseSnapshot
    : databaseLevel(grantsOf({ memory }), rights, database);
}

/** Whoever reads a list. The functions below ask the same levels as a check, but refuse nothing and tell no watcher. */
interface Viewer {
  readonly thread: { readonly memory: Memory };
  readonly connection: Rights;
}

export function bitsOnDatabase(memory: Memory, rights: Rights, database: string): bigint {
  return bitsOf(rights.globalSnapshot) | bitsOf(databaseLevelFor(memory, rights, database));
}

export function bitsOnTable(memory: Memory, rights: Rights, table: QualifiedName): bigint {
  return (
    bitsOnDatabase(memory, rights, table.database) | bitsOf(tableLevel(matchTable(grantsOf({ memory }), rights, table)))
  );
}

export function bitsOnColumn({ thread, connection }: Viewer, table: QualifiedName, column: string): bigint {
  const own = bitsOf(columnLevel(matchTable(grantsOf(thread), connection, table), column));
  return (bitsOnTable(thread.memory, connection, table) | own) & MASK.column;
}

export function seesDatabase({ thread, connection }: Viewer, database: string): boolean {
  if (isInformationSchema(database) || bitsOf(connection.globalSnapshot) & (MASK.database | BIT['SHOW DATABASES']))
    return true;
  const grants = grantsOf(thread);
  return Boolean(
    bitsOf(databaseLevel(grants, connection, database)) || bitsOf(grantsInside(grants, connection, database)),
  );
}

export function seesTable({ thread, connection }: Viewer, table: QualifiedName): boolean {
  if (bitsOnTable(thread.memory, connection, table) & MASK.table) return true;
  return anyColumnBits(matchTable(grantsOf(thread), connection, table)) !== 0n;
}
