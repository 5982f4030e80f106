// Tables that are stored nowhere, so that their rows are made for each statement: those of `information_schema`, and
// the sequences that exist in every database.
import type { Row } from '../../storage/handler';
import type { Task } from '../../threads/thread';
import { addIntegers, type Integer, toInteger, UNSIGNED_BIGINT } from '../../types/numbers';
import type { Value } from '../../types/value';
import type { ColumnDefinition } from '../catalog/definition';
import { definitionsOf, encodeRow, type SystemColumns } from '../catalog/system-columns';
import { errors, unsupported } from '../errors';
import type { Context } from '../session/context';

/** MariaDB: `ST_SCHEMA_TABLE`. */
export interface ComputedTable {
  readonly name: string;
  readonly columns: ColumnDefinition[];
  rows(context: Context): Task<Row[]>;
}

export function defineComputedTable<Values>(
  name: string,
  columns: SystemColumns<Values>,
  compute: (context: Context) => Task<NoInfer<Values>[]>,
): ComputedTable {
  return {
    name,
    columns: definitionsOf(columns),
    *rows(context) {
      return (yield* compute(context)).map((values) => encodeRow(columns, values));
    },
  };
}

/** The same, for rows that can be listed without waiting. */
export function defineListedTable<Values>(
  name: string,
  columns: SystemColumns<Values>,
  list: (context: Context) => NoInfer<Values>[],
): ComputedTable {
  // biome-ignore lint/correctness/useYield: a task that never has to wait
  return defineComputedTable<Values>(name, columns, function* (context) {
    return list(context);
  });
}

/** A table such as `seq_1_to_100` or `seq_0_to_100_step_5`. MariaDB: the SEQUENCE storage engine. */
export interface Sequence {
  low: bigint;
  high: bigint;
  step: bigint;
  /** `seq_9_to_1` has the values of `seq_1_to_9`, and gives them from the top. */
  descending: boolean;
}

/** Nothing can interrupt a statement, so one that would count for minutes is stopped. */
const ROWS_READ_MAX = 50_000_000;

export function sequenceNamed(name: string): Sequence | null {
  const match = /^seq_(\d+)_to_(\d+)(?:_step_(\d+))?$/.exec(name);
  if (!match) return null;
  const [from, to, step] = match.slice(1).map((digits) => BigInt(digits ?? 1));
  if (step === 0n) throw errors.badSequence();
  if (from > UNSIGNED_BIGINT.max || to > UNSIGNED_BIGINT.max) return null;
  return from <= to
    ? { low: from, high: to, step, descending: false }
    : { low: to, high: from, step, descending: true };
}

/** The sequence's values within ranges of integers, whose bounds are inclusive. */
export function* sequenceValues(
  { low, high, step }: Sequence,
  ranges: Partial<Record<'low' | 'high', { value: Value | null }>>[],
  backward: boolean,
): Generator<Integer> {
  const stride = toInteger(backward ? -step : step);
  let read = 0;
  for (const range of backward ? ranges.toReversed() : ranges) {
    const from = BigInt((range.low?.value as Integer | undefined) ?? low);
    const to = BigInt((range.high?.value as Integer | undefined) ?? high);
    if (to < low || range.high?.value === null) continue;
    const first = toInteger(from <= low ? low : low + ((from - low + step - 1n) / step) * step);
    const last = toInteger(low + (((to < high ? to : high) - low) / step) * step);
    for (let value = backward ? last : first; value >= first && value <= last; value = addIntegers(value, stride)) {
      if (++read > ROWS_READ_MAX) throw unsupported(`reading more than ${ROWS_READ_MAX} rows of a sequence`);
      yield value;
    }
  }
}
