// The tables `seq_1_to_100` and `seq_0_to_100_step_5`, which exist in every database and hold no data.

import { addIntegers, type Integer, toInteger, UNSIGNED_BIGINT } from '../../types/integer';
import { errors, unsupported } from '../errors';
import type { ValueRange } from '../plan/ranges';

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
  ranges: ValueRange[],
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
