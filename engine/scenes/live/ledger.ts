/**
 * `live.orders`, the table that the workloads change, and what its clients believe: the rows that the server has
 * acknowledged, and the change that each has in flight.
 *
 * A client owns its rows, which lie in numbered slots, and counts what it has added to each hot row. Client 0 is the
 * hourly event. A change is written down before its statement is sent, as the new contents of slots and counts, so that
 * entering it twice does no harm, and a client may be killed at any instant. Every change alters at least one of the
 * client's own rows, and those tell after a crash whether it happened.
 */
import type { Answer } from '../../server/answer';
import { CONTROL, type LiveHandle, type LiveSetup } from './handle';

export interface Order {
  readonly id: number;
  readonly customer: number;
  readonly n: number;
}

/** The ids of the rows that all connections update. */
export const HOT_IDS = [1, 2, 3, 4];
/** The row that the hourly event counts its runs in. */
export const EVENT_ROW_ID = 5;
export const OWN_ID_FIRST = 10;
export const CUSTOMERS = 1000;

export const CREATE_ORDERS = `CREATE TABLE live.orders (
  id INT PRIMARY KEY, customer INT NOT NULL, n INT NOT NULL, note VARCHAR(120) NOT NULL, KEY by_customer (customer))`;
export const SELECT_ORDERS = 'SELECT id, customer, n, note FROM live.orders';

/** Its length varies, so that a change of customer resizes the record. */
export function noteOf(customer: number): string {
  return `for customer ${customer}`.padEnd(55 + (customer % 40), '.');
}

export function insertOf(orders: readonly Order[]): string {
  const values = orders.map(({ id, customer, n }) => `(${id}, ${customer}, ${n}, '${noteOf(customer)}')`);
  return `INSERT INTO live.orders VALUES ${values.join(', ')}`;
}

/** Rows are compared as text. */
export function textOf({ id, customer, n }: Order): string {
  return [id, customer, n, noteOf(customer)].join(', ');
}

export function textsOf({ rows = [] }: Answer): string[] {
  return rows.map((row) => row.join(', '));
}

export const ROWS_PER_CHANGE_MAX = 8;
export const EVENT_CLIENT = 0;

export interface Change {
  /** Null empties the slot. */
  readonly rows: readonly { readonly slot: number; readonly order: Order | null }[];
  /** The hot rows that it adds one to. */
  readonly hotIds?: readonly number[];
}

const STATE = { atRest: 0, inFlight: 1, acknowledged: 2 } as const;
const ORDER_WORDS = 3;
const CHANGED_ROW_WORDS = 1 + ORDER_WORDS;
const AT = {
  state: 0,
  rowCount: 1,
  changedCount: 2,
  hot: 3,
  changedHot: 3 + HOT_IDS.length,
  changedRows: 3 + 2 * HOT_IDS.length,
  slots: 3 + 2 * HOT_IDS.length + ROWS_PER_CHANGE_MAX * CHANGED_ROW_WORDS,
} as const;

export const slotsPerClient = ({ rowsMax = 3000, connections }: LiveSetup): number => Math.floor(rowsMax / connections);
const wordsPerClient = (setup: LiveSetup): number => AT.slots + slotsPerClient(setup) * ORDER_WORDS;
export const controlWords = (setup: LiveSetup): number =>
  CONTROL.ledger + (setup.connections + 1) * wordsPerClient(setup);

export class Ledger {
  readonly slots: number;
  private readonly words: Int32Array;

  constructor(
    { setup, control }: Omit<LiveHandle, 'memory'>,
    readonly client: number,
  ) {
    const start = CONTROL.ledger + client * wordsPerClient(setup);
    this.words = control.subarray(start, start + wordsPerClient(setup));
    this.slots = slotsPerClient(setup);
  }

  orderIn(slot: number): Order | null {
    return this.read(AT.slots + slot * ORDER_WORDS);
  }

  orders(): Order[] {
    return Array.from({ length: this.slots }, (_, slot) => this.orderIn(slot) ?? []).flat();
  }

  /** It only steers the workload, so a crash may leave it a little off. */
  get rowCount(): number {
    return this.words[AT.rowCount];
  }

  addedTo(hotId: number): number {
    return this.words[AT.hot + HOT_IDS.indexOf(hotId)];
  }

  begin({ rows, hotIds = [] }: Change): void {
    const { words } = this;
    rows.forEach(({ slot, order }, i) => {
      words.set([slot, order?.id ?? 0, order?.customer ?? 0, order?.n ?? 0], AT.changedRows + i * CHANGED_ROW_WORDS);
    });
    words[AT.changedCount] = rows.length;
    words.set(
      HOT_IDS.map((id) => this.addedTo(id) + Number(hotIds.includes(id))),
      AT.changedHot,
    );
    Atomics.store(words, AT.state, STATE.inFlight);
  }

  acknowledge(): void {
    const { words } = this;
    Atomics.store(words, AT.state, STATE.acknowledged);
    for (let i = 0; i < words[AT.changedCount]; i++) {
      const changed = AT.changedRows + i * CHANGED_ROW_WORDS;
      const slot = AT.slots + words[changed] * ORDER_WORDS;
      words[AT.rowCount] += Math.sign(words[changed + 1]) - Math.sign(words[slot]);
      words.copyWithin(slot, changed + 1, changed + CHANGED_ROW_WORDS);
    }
    words.copyWithin(AT.hot, AT.changedHot, AT.changedRows);
    Atomics.store(words, AT.state, STATE.atRest);
  }

  abandon(): void {
    Atomics.store(this.words, AT.state, STATE.atRest);
  }

  /** For a client that was killed while it entered an acknowledged change. */
  finishEntering(): void {
    if (this.words[AT.state] === STATE.acknowledged) this.acknowledge();
    this.words[AT.rowCount] = this.orders().length;
  }

  /** The own rows of the change that has had no answer. Empty if there is none. */
  inFlight(): { id: number; before: Order | null; after: Order | null }[] {
    const { words } = this;
    return Array.from({ length: words[AT.state] === STATE.inFlight ? words[AT.changedCount] : 0 }, (_, i) => {
      const changed = AT.changedRows + i * CHANGED_ROW_WORDS;
      const [before, after] = [this.orderIn(words[changed]), this.read(changed + 1)];
      return { id: (before ?? after)?.id ?? 0, before, after };
    });
  }

  private read(at: number): Order | null {
    const { words } = this;
    return words[at] === 0 ? null : { id: words[at], customer: words[at + 1], n: words[at + 2] };
  }
}

export function ledgersOf(handle: Omit<LiveHandle, 'memory'>): Ledger[] {
  return Array.from({ length: handle.setup.connections + 1 }, (_, client) => new Ledger(handle, client));
}
