// AUTO_INCREMENT values for one INSERT. They are reserved from the table's counter in batches, and what the statement
// does not use is lost: that is where the gaps come from. The first batch of a VALUES list has a value for every row;
// the batches of a SELECT, whose length is unknown, have 1, 2, 4 and so on.

import type { Field } from '../../storage/handler';
import { advanceAutoIncrement } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import type { Counting } from '../../types/column-type';
import { addIntegers, type Integer, toInteger, UNSIGNED_BIGINT } from '../../types/numbers';
import { errors } from '../errors';
import { cellOf, type Writing } from '../plan/assign';

const BATCH_MAX = 65_535;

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
    private readonly writing: Writing,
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
      if (value > this.counting.max) throw errors.counterExhausted(cellOf(this.writing, this.column));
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
    const { context, found } = this.writing;
    if (this.firstInserted !== undefined) context.connection.lastInsertId = this.firstInserted;
    if (this.highestInserted >= this.reservedEnd)
      yield* advanceAutoIncrement(context.transaction, found.table, () => BigInt(this.highestInserted));
  }

  private *reserve(): Task {
    if (this.rowsLeft === 0)
      this.rowsLeft = (this.batches === 0 && this.rowCount) || Math.min(2 ** this.batches, BATCH_MAX);
    this.batches++;
    const { context, found } = this.writing;
    yield* advanceAutoIncrement(context.transaction, found.table, (last) => {
      if (last >= this.next) this.next = toInteger(last + 1n);
      if (this.next > this.counting.max) return last;
      this.reservedEnd = addIntegers(this.next, this.rowsLeft);
      return BigInt(this.reservedEnd > UNSIGNED_BIGINT.max ? UNSIGNED_BIGINT.max : addIntegers(this.reservedEnd, -1));
    });
  }
}
