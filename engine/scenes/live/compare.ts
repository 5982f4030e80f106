/** Holds `live.orders` against the clients' ledgers, while no thread runs. */

import { execute } from '../../server/dispatch';
import { createConnection } from '../../server/session/connection';
import type { Server } from '../../server/session/server';
import { runAlone } from '../../threads/thread';
import type { Ledger } from './ledger';
import { HOT_IDS, type Order, SELECT_ORDERS, textOf, textsOf } from './orders';

const idOf = (row: string): number => Number.parseInt(row, 10);

/** Each row as text, or the reason why the table cannot be read. */
export function readOrders(server: Server): { rows: string[]; failure?: string } {
  const root = createConnection('root', server.systemZone);
  const answer = runAlone(server.thread, execute(server, server.thread, root, SELECT_ORDERS));
  return { rows: textsOf(answer), failure: answer.error?.message };
}

/** Enters or strikes out the change that a killed client had in flight. One that is half there stays in flight. */
export function settle(ledger: Ledger, rows: readonly string[]): void {
  const stored = new Map(rows.map((row) => [idOf(row), row]));
  const changed = ledger.inFlight();
  const isAll = (side: 'before' | 'after'): boolean =>
    changed.every(({ id, [side]: order }) => stored.get(id) === (order ? textOf(order) : undefined));
  if (isAll('before')) ledger.abandon();
  else if (isAll('after')) ledger.acknowledge();
}

export function acknowledgedOrders(ledgers: readonly Ledger[]): Order[] {
  const hot = HOT_IDS.map((id) => ({ id, customer: 0, n: ledgers.reduce((sum, each) => sum + each.addedTo(id), 0) }));
  return [...hot, ...ledgers.flatMap((ledger) => ledger.orders())];
}

export function differences(ledgers: readonly Ledger[], rows: readonly string[]): string[] {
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
