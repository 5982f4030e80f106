/** `live.orders`, the table that the workloads change. */
import type { Answer } from '../../server/answer';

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
