// Adding an interval to a time. MariaDB: `Item_date_add_interval`.

import {
  addInterval,
  type Interval,
  type IntervalUnit,
  intervalOf,
  isCompound,
  movesClock,
  parseInterval,
} from '../../time/interval';
import { FRACTION_DIGITS_MAX, formatDate, formatTime } from '../../time/wall-time';
import { unitsAt } from '../../types/decimal';
import { errors } from '../errors';
import { asCalendarTime, asDecimal, asInteger, asText, asTimeReading } from './convert';
import type { Planner } from './operand';
import { type Evaluate, mapped, type Operand, scaleOf, silent, textOperand } from './operand';

/** `time + INTERVAL amount unit`. A DATETIME gives a DATETIME; anything else gives text, a date alone if that will do. */
export function shift(planner: Planner, operator: '+' | '-', unit: IntervalUnit, [time, amount]: Operand[]): Operand {
  const start = asCalendarTime(time);
  const step = asInterval(unit, amount);
  const stepDigits = unit.endsWith('MICROSECOND')
    ? FRACTION_DIGITS_MAX
    : unit === 'SECOND'
      ? fractionDigitsOf(amount)
      : 0;

  const shifted: typeof start = (row, execution) => {
    const from = start(row, execution);
    const interval = from && step(row, execution);
    if (!from || !interval) return null;
    const to = addInterval(from.time, interval, operator === '+' ? 1 : -1);
    if (!to) return execution.diagnostics.warn(errors.timeOverflow());
    return { ...from, time: to, fractionDigits: Math.max(from.fractionDigits, stepDigits) };
  };

  if (time.type === 'datetime') {
    return {
      type: 'datetime',
      scale: Math.max(time.scale, stepDigits),
      isDate: time.isDate && !movesClock(unit),
      evaluate: mapped(shifted, (result) => result.time),
    };
  }
  const text = mapped(shifted, (result) =>
    result.hasClock || movesClock(unit) ? formatTime(result.time, result.fractionDigits) : formatDate(result.time),
  );
  const numeric: Operand = { type: 'double', evaluate: mapped(text, (value) => Number(value.replace(/[-: ]/g, ''))) };
  return { ...textOperand(text), numeric, fractionDigits: Math.max(timeScaleOf(planner, time), stepDigits) };
}

/** The digits that a number of seconds may have after its point. */
export function fractionDigitsOf(seconds: Operand): number {
  const inexact = seconds.type === 'string' || seconds.type === 'double';
  return inexact ? FRACTION_DIGITS_MAX : Math.min(scaleOf(seconds), FRACTION_DIGITS_MAX);
}

/** A constant text shows as many digits of a second as it has; other text may have six. */
export function timeScaleOf(planner: Planner, time: Operand): number {
  if (time.type !== 'string') return fractionDigitsOf(time);
  if (!time.constant) return time.fractionDigits ?? FRACTION_DIGITS_MAX;
  return planner.decide(silent(mapped(asTimeReading(time), ({ parsed }) => parsed?.fractionDigits ?? 0))) ?? 0;
}

export function asInterval(unit: IntervalUnit, amount: Operand): Evaluate<Interval> {
  if (isCompound(unit)) return mapped(asText(amount), (text) => parseInterval(unit, text));
  if (unit !== 'SECOND') return mapped(asInteger(amount), (count) => intervalOf(unit, [Number(count)]));
  return mapped(asDecimal(amount), (seconds) =>
    intervalOf(
      'SECOND_MICROSECOND',
      [unitsAt(seconds, 0), unitsAt(seconds, FRACTION_DIGITS_MAX) % 1_000_000n].map(Number),
    ),
  );
}
