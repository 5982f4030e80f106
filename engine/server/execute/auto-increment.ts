// AUTO_INCREMENT values for one INSERT. They are reserved from the table's counter in batches, and what the statement
// does not use is lost: that is where the gaps come from. The first batch of a VALUES list has a value for every row;
// the batches of a SELECT, whose length is unknown, have 1, 2, 4 and so on.

import type { Field, Row, Transaction } from '../../storage/handler';
import { advanceAutoIncrement } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import type { Counting } from '../../types/column-type';
import { addIntegers, type Integer, toInteger, UNSIGNED_BIGINT } from '../../types/numbers';
import { sqlRulesOf } from '../../types/registry';
import type { CatalogTable } from '../catalog/catalog';
import type { SqlError } from '../errors';
import { errors } from '../errors';
import type { Execution } from '../expressions/operand';
import type { Context } from '../session/context';

const BATCH_MAX = 65_535;

/** MariaDB: `handler::update_auto_increment`. */
export class AutoIncrement {
  /** The first generated value that got into the table: the new LAST_INSERT_ID(). */
  private firstInserted?: Integer;
  private next: Integer = 0;
  private reservedEnd: Integer = 0;
  private batches = 0;
  /** Rows that the last batch was sized for and that are yet to come, whether or not they take a value. */
  private rowsLeft = 0;
  private highestInserted: Integer = 0;
  private current: { value: Integer; generated: boolean } = { value: 0, generated: false };

  constructor(
    private readonly context: Context,
    private readonly found: CatalogTable,
    private readonly column: number,
    private readonly counting: Counting,
    private readonly rowCount?: number,
  ) {}

  /** Gives the row a value if it has NULL or 0. */
  *fill(row: Field[]): Task {
    const field = row[this.column];
    let value = field ? this.counting.decode(field) : 0;
    const generated = value === 0;
    if (generated) {
      if (this.next >= this.reservedEnd) yield* this.reserve();
      value = this.next;
      if (value > this.counting.max) throw this.exhausted();
      row[this.column] = this.counting.encode(value);
    }
    if (value >= this.next) this.next = addIntegers(value, 1);
    this.current = { value, generated };
  }

  /** The row that was last filled is in the table. */
  inserted(): void {
    const { value, generated } = this.current;
    if (generated) this.firstInserted ??= value;
    if (value > this.highestInserted) this.highestInserted = value;
    if (this.rowsLeft > 0) this.rowsLeft--;
  }

  /** The statement was undone to be run again, and its rows will get new values. */
  startOver(): void {
    this.firstInserted = undefined;
  }

  /** A rollback lowers neither the counter nor LAST_INSERT_ID(), so this runs however the statement ends. */
  *finish(): Task {
    const { context, found } = this;
    if (this.firstInserted !== undefined) context.connection.lastInsertId = this.firstInserted;
    if (this.highestInserted >= this.reservedEnd)
      yield* advanceAutoIncrement(context.transaction, found.table, () => BigInt(this.highestInserted));
  }

  private exhausted(): SqlError {
    const { database, name: table, definition } = this.found;
    const { row } = this.context.diagnostics;
    return errors.counterExhausted({ database, table, column: definition.columns[this.column].name, row });
  }

  private *reserve(): Task {
    if (this.rowsLeft === 0)
      this.rowsLeft = (this.batches === 0 && this.rowCount) || Math.min(2 ** this.batches, BATCH_MAX);
    this.batches++;
    const { context, found } = this;
    yield* advanceAutoIncrement(context.transaction, found.table, (last) => {
      if (last >= this.next) this.next = toInteger(last + 1n);
      if (this.next > this.counting.max) return last;
      this.reservedEnd = addIntegers(this.next, this.rowsLeft);
      return BigInt(this.reservedEnd > UNSIGNED_BIGINT.max ? UNSIGNED_BIGINT.max : addIntegers(this.reservedEnd, -1));
    });
  }
}

/** Nothing if the table has no such column. `rowCount` is known for a VALUES list. */
export function counterFor(found: CatalogTable, { context }: Execution, rowCount?: number): AutoIncrement | undefined {
  const column = found.definition.columns.findIndex(({ autoIncrement }) => autoIncrement);
  const counting = column >= 0 && sqlRulesOf(found.definition.columns[column].type).counting;
  return counting ? new AutoIncrement(context, found, column, counting, rowCount) : undefined;
}

/** An UPDATE has given the column a value, which the counter must not give out later. */
export function* keepCounterAhead(transaction: Transaction, found: CatalogTable, column: number, row: Row): Task {
  const { counting } = sqlRulesOf(found.definition.columns[column].type);
  const field = row[column];
  if (field && counting) yield* advanceAutoIncrement(transaction, found.table, () => BigInt(counting.decode(field)));
}
