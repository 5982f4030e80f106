/**
 * The invariants of a live server at rest: after a stop, or after a crash and its recovery. Among them, `live.orders`
 * must agree with the clients' ledgers.
 */

import { holdsOf } from '../../latches/holds';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { readCells } from '../../latches/wait-array';
import { listTables } from '../../server/catalog/catalog';
import { execute } from '../../server/dispatch';
import { tableLockHolders } from '../../server/mdl/table-lock';
import { peekGrants } from '../../server/privileges/peek';
import { listEvents } from '../../server/scheduler/status';
import { lockState } from '../../server/servers/lock';
import { peekServers } from '../../server/servers/servers';
import { createConnection } from '../../server/session/connection';
import type { Server } from '../../server/session/server';
import { type RecoveryEvent, recoverServer } from '../../server/start-up';
import { rowLockHolders } from '../../storage/lock/row-locks';
import { checkTable } from '../../storage/row/check';
import { deferPurge } from '../../storage/undo/purge';
import { handleOf, type Memory } from '../../threads/memory';
import { runAlone } from '../../threads/thread';
import { attachLive, CONTROL, type LiveHandle, readControl, settingsOf } from './handle';
import { HOT_IDS, type Ledger, ledgersOf, type Order, SELECT_ORDERS, textOf, textsOf } from './ledger';
import { rolesOf } from './roles';

const idOf = (row: string): number => Number.parseInt(row, 10);

/** Each row as text, or the reason why the table cannot be read. */
function readOrders(server: Server): { rows: string[]; failure?: string } {
  const root = createConnection('root', server.systemZone);
  const answer = runAlone(server.thread, execute(server, server.thread, root, SELECT_ORDERS));
  return { rows: textsOf(answer), failure: answer.error?.message };
}

/** Enters or strikes out the change that a killed client had in flight. One that is half there stays in flight. */
function settle(ledger: Ledger, rows: readonly string[]): void {
  const stored = new Map(rows.map((row) => [idOf(row), row]));
  const changed = ledger.inFlight();
  const isAll = (side: 'before' | 'after'): boolean =>
    changed.every(({ id, [side]: order }) => stored.get(id) === (order ? textOf(order) : undefined));
  if (isAll('before')) ledger.abandon();
  else if (isAll('after')) ledger.acknowledge();
}

function acknowledgedOrders(ledgers: readonly Ledger[]): Order[] {
  const hot = HOT_IDS.map((id) => ({ id, customer: 0, n: ledgers.reduce((sum, each) => sum + each.addedTo(id), 0) }));
  return [...hot, ...ledgers.flatMap((ledger) => ledger.orders())];
}

function differences(ledgers: readonly Ledger[], rows: readonly string[]): string[] {
  const found = ledgers
    .filter((ledger) => ledger.inFlight().length > 0)
    .map(({ client }) => `The last statement of client ${client} was neither answered nor found whole or absent.`);
  const expected = new Map(acknowledgedOrders(ledgers).map((order) => [order.id, textOf(order)]));
  const seen = new Set<number>();
  for (const row of rows) {
    const id = idOf(row);
    const wanted = expected.get(id);
    if (seen.has(id)) found.push(`Row ${id} is there more than once.`);
    else if (!wanted) found.push(`Row ${id} is there, but no acknowledged statement left it.`);
    else if (row !== wanted) found.push(`Row ${id} is (${row}), but was acknowledged as (${wanted}).`);
    seen.add(id);
  }
  for (const id of expected.keys()) if (!seen.has(id)) found.push(`Row ${id} was acknowledged, but is missing.`);
  return found;
}

/** Every thread of the old handle must be dead. The same roles can then run on the new one. */
export function recoverLive(handle: LiveHandle, report?: (event: RecoveryEvent, memory: Memory) => void): LiveHandle {
  const { control } = handle;
  const server = recoverServer(handle.memory, settingsOf(handle), report);
  const ledgers = ledgersOf(handle);
  for (const ledger of ledgers) ledger.finishEntering();
  const inDoubt = ledgers.filter((ledger) => ledger.inFlight().length > 0);
  const { rows } = readOrders(server);
  for (const ledger of inDoubt) settle(ledger, rows);
  Atomics.store(control, CONTROL.inDoubt, inDoubt.length);
  Atomics.store(control, CONTROL.stop, 0);
  deferPurge(server.memory);
  return { ...handle, memory: handleOf(server.memory) };
}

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
