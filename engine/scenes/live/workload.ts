/** Chooses a connection's next statement, and knows what the server must answer. */
import type { Random } from '../../threads/random';
import type { Workload } from './choices';
import { CONTROL, type LiveHandle } from './handle';
import {
  type Change,
  CUSTOMERS,
  HOT_IDS,
  insertOf,
  type Ledger,
  ledgersOf,
  noteOf,
  type Order,
  OWN_ID_FIRST,
  ROWS_PER_CHANGE_MAX,
  SELECT_ORDERS,
  textOf,
} from './ledger';

export interface Plan {
  readonly sql: string;
  readonly change?: Change;
  /** The rows that it must return. */
  readonly rows?: readonly string[];
  /** The code of the error that it must fail with. */
  readonly failsWith?: number;
}

type Kind = 'resize' | 'resizeMany' | 'update' | 'hot' | 'read' | 'range' | 'byCustomer' | 'failing' | 'side';

/** How many of a hundred statements are of each kind. */
const MIXES: Record<Workload, Partial<Record<Kind, number>>> = {
  ascending: { resize: 86, hot: 8, read: 5, side: 1 },
  random: { resize: 70, update: 14, hot: 8, read: 7, side: 1 },
  'read-mostly': { resize: 12, update: 2, hot: 4, read: 66, range: 15, side: 1 },
  mixed: { resize: 22, resizeMany: 20, update: 14, hot: 14, read: 10, range: 5, byCustomer: 7, failing: 5, side: 3 },
};

/** The table swings between these shares of its greatest size. */
const FILL = { low: 0.15, high: 0.8 } as const;
const ASCENDING_KEYS = 2_000_000_000;
const RANGE_ROWS = 20;
const DUPLICATE_KEY = 1062;

type Owned = { slot: number; order: Order };

export class Planner {
  readonly ledger: Ledger;
  private readonly ledgers: Ledger[];
  private readonly kinds: Kind[];
  private readonly isAscending: boolean;

  constructor(
    private readonly handle: Omit<LiveHandle, 'memory'>,
    client: number,
    private readonly random: Random,
  ) {
    const { workload } = handle.setup;
    this.ledgers = ledgersOf(handle);
    this.ledger = this.ledgers[client];
    this.kinds = Object.entries(MIXES[workload]).flatMap(([kind, share]) => Array(share).fill(kind));
    this.isAscending = workload === 'ascending';
  }

  /** Null is a turn at the side table. */
  next(): Plan | null {
    const { random } = this;
    const kind = this.kinds[random(this.kinds.length)];
    const [own] = this.someOwned(1);
    if (!own) return this.insert(1);
    const { slot, order } = own;
    switch (kind) {
      case 'resize':
        return this.resize(1);
      case 'resizeMany':
        return this.resize(2 + random(ROWS_PER_CHANGE_MAX - 1));
      case 'update': {
        const customer = random(CUSTOMERS);
        return {
          sql: `UPDATE live.orders SET customer = ${customer}, note = '${noteOf(customer)}', n = n + 1 WHERE id = ${order.id}`,
          change: { rows: [{ slot, order: { id: order.id, customer, n: order.n + 1 } }] },
        };
      }
      case 'hot':
        return this.hot(own);
      case 'read':
        return { sql: `${SELECT_ORDERS} WHERE id = ${order.id}`, rows: [textOf(order)] };
      case 'range':
        return {
          sql: `SELECT COUNT(*), SUM(n) FROM live.orders WHERE id BETWEEN ${order.id} AND ${order.id + RANGE_ROWS}`,
        };
      case 'byCustomer':
        return {
          sql: `${SELECT_ORDERS} WHERE customer = ${order.customer} AND id + 0 = ${order.id}`,
          rows: [textOf(order)],
        };
      case 'failing': {
        const undone = this.newOrders(1 + random(ROWS_PER_CHANGE_MAX)).map((each) => each.order);
        return { sql: insertOf([...undone, order]), failsWith: DUPLICATE_KEY };
      }
      case 'side':
        return null;
    }
  }

  /** There must be an empty slot. */
  insert(count: number): Plan & { change: Change } {
    const rows = this.newOrders(count);
    return { sql: insertOf(rows.map(({ order }) => order)), change: { rows } };
  }

  /** Rows are locked in the order of their keys, up or down, so two of these can each hold what the other wants. */
  private hot({ slot, order }: Owned): Plan {
    const { random } = this;
    const hotIds = [...new Set(Array.from({ length: 1 + random(3) }, () => HOT_IDS[random(HOT_IDS.length)]))];
    const direction = random(2) ? 'DESC' : 'ASC';
    return {
      sql: `UPDATE live.orders SET n = n + 1 WHERE id IN (${[...hotIds, order.id].join(', ')}) ORDER BY id ${direction}`,
      change: { rows: [{ slot, order: { ...order, n: order.n + 1 } }], hotIds },
    };
  }

  private resize(count: number): Plan {
    const { ledger } = this;
    const grows = this.isAscending ? ledger.rowCount < ledger.slots / 2 : this.random(8) > 0 !== this.isShrinking();
    if (grows && ledger.rowCount < ledger.slots) return this.insert(count);
    const gone = this.isAscending ? this.oldest(ROWS_PER_CHANGE_MAX) : this.someOwned(count);
    const ids = gone.map(({ order }) => order.id);
    return {
      sql: `DELETE FROM live.orders WHERE id ${ids.length > 1 ? `IN (${ids.join(', ')})` : `= ${ids[0]}`}`,
      change: { rows: gone.map(({ slot }) => ({ slot, order: null })) },
    };
  }

  /** All connections turn together, or their swings would cancel out. */
  private isShrinking(): boolean {
    const { control, setup } = this.handle;
    const fill = this.ledgers.reduce((sum, each) => sum + each.rowCount, 0) / (this.ledger.slots * setup.connections);
    if (fill < FILL.low || fill > FILL.high) Atomics.store(control, CONTROL.isShrinking, Number(fill > FILL.high));
    return Atomics.load(control, CONTROL.isShrinking) === 1;
  }

  /** The first slots that are full, or empty, from a random one on. */
  private someSlots(count: number, areFull: boolean): number[] {
    const { ledger } = this;
    const found: number[] = [];
    for (let i = 0, first = this.random(ledger.slots); i < ledger.slots && found.length < count; i++) {
      const slot = (first + i) % ledger.slots;
      if ((ledger.orderIn(slot) !== null) === areFull) found.push(slot);
    }
    return found;
  }

  private someOwned(count: number): Owned[] {
    return this.someSlots(count, true).flatMap((slot) => {
      const order = this.ledger.orderIn(slot);
      return order ? [{ slot, order }] : [];
    });
  }

  private oldest(count: number): Owned[] {
    return this.someOwned(this.ledger.slots)
      .sort((a, b) => a.order.id - b.order.id)
      .slice(0, count);
  }

  /** The connections' keys interleave, so that every page has rows of them all. */
  private newOrders(count: number): Owned[] {
    const { control, setup } = this.handle;
    return this.someSlots(count, false).map((slot) => {
      const key = this.isAscending
        ? (Atomics.add(control, CONTROL.ascendingKey, 1) >>> 0) % ASCENDING_KEYS
        : slot * setup.connections + this.ledger.client - 1;
      return { slot, order: { id: OWN_ID_FIRST + key, customer: this.random(CUSTOMERS), n: 0 } };
    });
  }
}
