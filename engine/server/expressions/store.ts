// The bridge between expressions and column types. `columnOperand` reads a column's stored bytes as an operand, and
// `storer` turns an operand into stored bytes. MariaDB is in strict mode, so what does not fit is an error.

import type { Zone } from '../../time/zone';
import { UTF8MB4 } from '../../types/charsets';
import type { Reading, Storing, TypeDescription, ValueProblem } from '../../types/column-type';
import { collationOf, sqlRulesOf } from '../../types/registry';
import { type Cell, errors, type SqlError } from '../errors';
import { asNumeric, asText } from './convert';
import type { Execution, Slot } from './operand';
import { type Evaluate, integerOperand, mapped, type Operand, perExecution } from './operand';

/** A column that values are stored in. */
export interface Destination {
  readonly type: TypeDescription;
  readonly compact: boolean;
  storingIn(execution: Execution): Storing;
}

export function destinationOf(type: TypeDescription, compact: boolean, names: Omit<Cell, 'row'>): Destination {
  const storingIn = perExecution(({ context, diagnostics }): Storing => {
    const refusal = (problem: ValueProblem): SqlError => errorOf(problem, { ...names, row: diagnostics.row });
    return { zone: context.connection.zone, note: (problem) => diagnostics.note(refusal(problem)), refusal };
  });
  return { type, compact, storingIn };
}

/** MariaDB: `Item_field`. */
export function columnOperand(type: TypeDescription, { table, column }: Slot): Operand {
  function decoded<Result>(read: (bytes: Uint8Array, zone: Zone) => Result): Evaluate<Result> {
    return (row, { context }) => {
      const field = row[table]?.[column];
      return field instanceof Uint8Array ? read(field, context.connection.zone) : null;
    };
  }
  const { reading } = sqlRulesOf(type);
  switch (reading.type) {
    case 'integer':
      return integerOperand(decoded(reading.read), reading.unsigned);
    case 'decimal':
      return { type: 'decimal', scale: reading.scale, evaluate: decoded(reading.read) };
    case 'double':
      return { type: 'double', evaluate: decoded(reading.read) };
    case 'datetime':
      return { type: 'datetime', scale: reading.scale, isDate: reading.isDate, evaluate: decoded(reading.read) };
    case 'string': {
      const { collation, read } = reading;
      return { type: 'string', collation, derivation: 'IMPLICIT', isColumn: true, evaluate: decoded(read) };
    }
  }
}

/** MariaDB: `Item::save_in_field`. */
export function storer({ type, compact, storingIn }: Destination, given: Operand): Evaluate<Uint8Array> {
  const rules = sqlRulesOf(type);
  const { fromText, fromInteger, fromDecimal, fromDouble, fromTime } = rules.coercion(compact);
  const operand = isMeantAsNumber(given, rules.reading) ? asNumeric(given) : given;
  if (operand.type === 'integer' && fromInteger)
    return mapped(operand.evaluate, (value, execution) => fromInteger(value, storingIn(execution)));
  if (operand.type === 'decimal' && fromDecimal)
    return mapped(operand.evaluate, (value, execution) => fromDecimal(value, storingIn(execution), operand.scale));
  if (operand.type === 'double' && fromDouble)
    return mapped(operand.evaluate, (value, execution) => fromDouble(value, storingIn(execution)));
  if (operand.type === 'datetime' && fromTime)
    return mapped(operand.evaluate, (time, execution) => fromTime(time, storingIn(execution), operand));
  const charset = (operand.type === 'string' ? operand.collation : collationOf(type))?.charset ?? UTF8MB4;
  return mapped(asText(operand, charset), (text, execution) => fromText(text, storingIn(execution), charset));
}

/** A time or a hexadecimal literal goes into a numeric column as its number, and into any other as it is. */
function isMeantAsNumber(operand: Operand, column: Reading): boolean {
  if (column.type === 'string' || column.type === 'datetime') return false;
  return operand.type === 'datetime' || (operand.type === 'string' && operand.numeric?.type === 'integer');
}

function errorOf(problem: ValueProblem, cell: Cell): SqlError {
  switch (problem.kind) {
    case 'out-of-range':
      return errors.outOfRange(cell);
    case 'truncated':
      return errors.dataTruncated(cell);
    case 'too-long':
      return errors.dataTooLong(cell);
    case 'bad-value':
      return problem.expected === 'datetime'
        ? errors.badTimeFor(problem.shown, cell)
        : errors.badValueFor(problem.expected, problem.shown, cell);
  }
}
