// Looking a server up, by its name or through a table that names it. Nothing is ever connected to.
import type { Task, Thread } from '../../threads/thread';
import type { CatalogTable, QualifiedName } from '../catalog/catalog';
import { errors } from '../errors';
import { findTable } from '../session/names';
import type { Server } from '../session/server';
import { cloneEntry, findEntry } from './cache';
import { underServersLock } from './lock';
import { registerTable, releaseTables, reuseTable } from './open-tables';
import { pause } from './steps';
import { cutName, type ServerDefinition } from './table';

function* search(thread: Thread, name: string): Task<ServerDefinition | null> {
  yield* pause(thread, 'servers-lookup-search');
  const entry = findEntry(thread.memory, name);
  if (entry === 0) return null;
  yield* pause(thread, 'servers-lookup-clone');
  return cloneEntry(thread.memory, entry);
}

/** The clone outlives the entry, and never sees a change to it. */
export function* lookUpServer(_server: Server, thread: Thread, name: string): Task<ServerDefinition | null> {
  return name === '' ? null : yield* underServersLock(thread, 'lookup', search(thread, name));
}

/** The table is registered before the lock is released, so that no flush can miss it. */
function* searchAndRegister(thread: Thread, table: string, server: string): Task<ServerDefinition | null> {
  const clone = yield* search(thread, server);
  if (clone) registerTable(thread, { table, server, clone });
  return clone;
}

/** Empty if the table's connection string names none. */
export const serverNamedBy = ({ definition }: CatalogTable): string => (definition.connection ?? '').split(/[/\\]/)[0];

/** Leaves the table in use. Its server is looked up unless the thread still has the table open. */
export function* openRemoteTable({ catalog }: Server, thread: Thread, name: QualifiedName): Task<ServerDefinition> {
  const found = yield* findTable({ thread, catalog }, name);
  if (!found) throw errors.noSuchTable(name.database, name.name);
  const table = `${name.database}.${name.name}`;
  const server = serverNamedBy(found);
  if (server === '') throw errors.namesNoServer(table);
  const clone =
    reuseTable(thread, table, server) ??
    (yield* underServersLock(thread, 'lookup', searchAndRegister(thread, table, server)));
  if (!clone) throw errors.unknownServer(cutName(server));
  return { ...clone };
}

/** The thread's tables stay open, unless a flush is waiting for them. */
export function* releaseRemoteTables(thread: Thread): Task {
  yield* pause(thread, 'servers-release-tables');
  releaseTables(thread);
}
