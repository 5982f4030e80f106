/** The invariants of a live server at rest: after a stop, or after recovery. */

import { holdsOf } from '../../latches/holds';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { readCells } from '../../latches/wait-array';
import { listTables } from '../../server/catalog/catalog';
import { tableLockHolders } from '../../server/mdl/table-lock';
import { peekGrants } from '../../server/privileges/peek';
import { listEvents } from '../../server/scheduler/status';
import { lockState } from '../../server/servers/lock';
import { peekServers } from '../../server/servers/servers';
import type { Server } from '../../server/session/server';
import { rowLockHolders } from '../../storage/lock/row-locks';
import { checkTable } from '../../storage/row/check';
import type { Memory } from '../../threads/memory';
import { runAlone } from '../../threads/thread';
import { acknowledgedOrders, differences, readOrders } from './compare';
import { readControl } from './control';
import { attachLive, type LiveHandle } from './handle';
import { ledgersOf } from './ledger';
import { rolesOf } from './roles';

export interface LiveVerdict {
  readonly violations: string[];
  /** In `live.orders`; 0 if a held latch or a damaged table kept it from being read. */
  readonly rows: number;
  readonly acknowledgedRows: number;
  /** The changes that were in flight at the last crash. */
  readonly inDoubt: number;
  /** The console may have changed `live.orders`, so the table was not held against the ledger. */
  readonly ledgerSkipped: boolean;
}

function leftHeld(handle: LiveHandle, memory: Memory): string[] {
  const { writer, readers } = lockState(memory);
  const ids = rolesOf(handle.setup).map(({ id }) => id);
  const holders = ids.filter((id) => holdsOf(memory, id).length > 0);
  return [
    ...(areAllLatchesFree(memory) ? [] : ['A latch is still taken.']),
    ...holders.map((id) => `Thread ${id} still lists a latch as held.`),
    ...rowLockHolders(memory).map((id) => `Thread ${id} still holds row locks.`),
    ...readCells(memory).map(({ thread }) => `Thread ${thread} still has a cell in the wait array.`),
    ...tableLockHolders(memory).map((id) => `Thread ${id} still holds the table lock.`),
    ...[...readers, ...(writer === null ? [] : [writer])].map((id) => `Thread ${id} still holds the lock on servers.`),
  ];
}

function damagedTables(server: Server): string[] {
  const { thread, catalog } = server;
  const listed = [...runAlone(thread, listTables(server)), ...catalog.mysqlTables.values()];
  const tables = listed.flatMap(({ database, name, table, chunks }) => [
    { name: `${database}.${name}`, table },
    ...(chunks ? [{ name: `The long values of ${database}.${name}`, table: chunks }] : []),
  ]);
  return [{ name: 'The catalog', table: catalog.systemTable }, ...tables].flatMap(({ name, table }) => {
    const fault = runAlone(thread, checkTable(thread, table));
    return fault === null ? [] : [`${name}: ${fault}`];
  });
}

/** Only an edit of the system tables by hand may set a cache apart from its table. */
function staleCaches(server: Server): string[] {
  const textOf = (value: unknown): string =>
    JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? String(each) : each));
  const grants = peekGrants(server);
  const servers = peekServers(server);
  const unqueued = runAlone(server.thread, listEvents(server)).filter(({ next }) => next === null);
  return [
    ...(textOf(grants.disk) === textOf(grants.cache) ? [] : ['The grant cache differs from the grant tables.']),
    ...(textOf(servers.table) === textOf(servers.cache) ? [] : ['The servers cache differs from mysql.servers.']),
    ...unqueued.map(({ database, name }) => `The event ${database}.${name} is not in the queue.`),
  ];
}

export function checkLive(handle: LiveHandle): LiveVerdict {
  const server = attachLive(handle, 0);
  const ledgers = ledgersOf(handle);
  const ledgerSkipped = readControl(handle, 'consoleOrderWrites') > 0;
  const facts = {
    acknowledgedRows: acknowledgedOrders(ledgers).length,
    inDoubt: readControl(handle, 'inDoubt'),
    ledgerSkipped,
  };
  // Reading on would wait for a latch that nobody will release, or follow links that lead anywhere.
  const held = leftHeld(handle, server.memory);
  const unreadable = held.length > 0 ? held : damagedTables(server);
  if (unreadable.length > 0) return { violations: unreadable, rows: 0, ...facts };

  const { rows, failure } = readOrders(server);
  const violations = readControl(handle, 'consoleWrites') > 0 ? [] : staleCaches(server);
  if (!ledgerSkipped) violations.push(...(failure ? [`live.orders: ${failure}`] : differences(ledgers, rows)));
  return { violations, rows: rows.length, ...facts };
}
