// Who a connection is, and its two snapshots. No counter invalidates them: only a login, SET ROLE and USE take them anew.
import type { Account } from '../../sql/event-tree';
import type { Memory } from '../../threads/memory';
import { grantCache } from './cache';
import { databaseLevel, globalLevel, type Identity, type Level, NOTHING } from './levels';

export interface Snapshot extends Level {
  /** `grant_version` when it was taken. */
  version: number;
}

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
  const { value, version } = grantCache.read(memory);
  return { ...snapshotOf(database === null ? NOTHING : databaseLevel(value, identity, database), version), database };
}

export function takeSnapshots(memory: Memory, identity: Identity, database: string | null): Rights {
  const { account, host, role } = identity;
  const { value, version } = grantCache.read(memory);
  const globalSnapshot = snapshotOf(globalLevel(value, identity), version);
  return { account, host, role, globalSnapshot, databaseSnapshot: snapshotDatabase(memory, identity, database) };
}

/** A definer's privileges are read afresh for each use. PUBLIC counts, and roles do not. */
export function definerRights(memory: Memory, account: Account): Rights {
  const identity = { account, host: account.host, role: null };
  const { value, version } = grantCache.read(memory);
  return {
    ...identity,
    globalSnapshot: { ...globalLevel(value, identity), version },
    databaseSnapshot: { ...NOTHING, version, database: null },
  };
}

/** The snapshot for the current database, and the cache for any other. */
export function databaseLevelFor(memory: Memory, rights: Rights, database: string): Level {
  const { databaseSnapshot } = rights;
  return databaseSnapshot.database === database
    ? databaseSnapshot
    : databaseLevel(grantCache.read(memory).value, rights, database);
}
