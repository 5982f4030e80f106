// An operand read as another type, with MariaDB's warnings for what is lost on the way.
// MariaDB: `Item::val_str`, `val_int`, `val_real` and `val_decimal`.
import { type ParsedTime, parseTime, parseTimeNumber } from '../../time/parse-time';
import { formatDate, formatFraction, formatTime, isOnCalendar, timeToNumber } from '../../time/wall-time';
import { type Charset, convertText, UTF8MB4 } from '../../types/charsets';
import { type Decimal, formatDecimal, parseDecimal, roundDecimal, wholeDecimal } from '../../types/decimal';
import {
  formatDouble,
  type Integer,
  LEADING_INTEGER,
  LEADING_NUMBER,
  leadingNumber,
  roundHalfEven,
  toInteger,
} from '../../types/numbers';
import { errors } from '../errors';
import { type Evaluate, integerOperand, mapped, type NumericOperand, type Operand } from './operand';

/** What the six digits of hhmmss multiply a date by. */
const CLOCK_DIGITS = 1e6;

/** As the client sees it, unless another character set is asked for. */
export function asText(operand: Operand, charset: Charset = UTF8MB4): Evaluate<string> {
  switch (operand.type) {
    case 'null':
      return operand.evaluate;
    case 'integer':
      return mapped(operand.evaluate, String);
    case 'decimal':
      return mapped(operand.evaluate, (value) => formatDecimal(roundDecimal(value, operand.scale)));
    case 'double':
      return mapped(operand.evaluate, formatDouble);
    case 'datetime':
      return mapped(operand.evaluate, (time) => (operand.isDate ? formatDate(time) : formatTime(time, operand.scale)));
    case 'string': {
      const from = operand.collation.charset;
      return from === charset ? operand.evaluate : mapped(operand.evaluate, (text) => convertText(text, from, charset));
    }
  }
}

/** The kind of number that arithmetic takes an operand for. */
export function asNumeric(operand: Operand): NumericOperand {
  if (operand.type === 'null') return { type: 'double', evaluate: operand.evaluate };
  if (operand.type === 'string') {
    const finite = (digits: string): number => Math.max(-Number.MAX_VALUE, Math.min(Number.MAX_VALUE, Number(digits)));
    return operand.numeric ?? { type: 'double', evaluate: mapped(digitsOf(operand, 'DOUBLE'), finite) };
  }
  if (operand.type !== 'datetime') return operand;
  const { scale, isDate } = operand;
  if (isDate) return integerOperand(mapped(operand.evaluate, (time) => timeToNumber(time) / CLOCK_DIGITS));
  if (scale === 0) return integerOperand(mapped(operand.evaluate, timeToNumber));
  const evaluate = mapped(operand.evaluate, (time) =>
    parseDecimal(timeToNumber(time) + formatFraction(time.microsecond, scale)),
  );
  return { type: 'decimal', scale, evaluate };
}

export function asDouble(operand: Operand): Evaluate<number> {
  const number = asNumeric(operand);
  if (number.type === 'decimal') return mapped(number.evaluate, (value) => Number(formatDecimal(value)));
  return number.type === 'integer' ? mapped(number.evaluate, Number) : number.evaluate;
}

export function asDecimal(operand: Operand): Evaluate<Decimal> {
  if (isText(operand)) return mapped(digitsOf(operand, 'DECIMAL'), parseDecimal);
  const number = asNumeric(operand);
  if (number.type === 'double') return mapped(number.evaluate, (value) => parseDecimal(String(value)));
  return number.type === 'integer' ? mapped(number.evaluate, wholeDecimal) : number.evaluate;
}

/** Numbers are rounded, but text is cut at its point. */
export function asInteger(operand: Operand): Evaluate<Integer> {
  if (isText(operand)) return mapped(digitsOf(operand, 'INTEGER'), (digits) => toInteger(parseDecimal(digits).units));
  const number = asNumeric(operand);
  if (number.type === 'double') return mapped(number.evaluate, (value) => toInteger(BigInt(roundHalfEven(value))));
  if (number.type === 'decimal') return mapped(number.evaluate, (value) => toInteger(roundDecimal(value, 0).units));
  return number.evaluate;
}

export function asCondition(operand: Operand): Evaluate<boolean> {
  if (operand.type === 'string' && operand.isColumn) {
    return mapped(asDecimal(operand), ({ units }) => units !== 0n);
  }
  const value = operand.type === 'integer' ? operand.evaluate : asDouble(operand);
  return mapped(value, (number) => number !== 0);
}

/** A value that may be a time, with its text for messages. */
export interface TimeReading {
  parsed: ParsedTime | null;
  text(): string;
}

export function asTimeReading(operand: Operand): Evaluate<TimeReading> {
  if (operand.type === 'datetime') {
    const fractionDigits = operand.scale;
    return mapped(operand.evaluate, (time) => ({
      parsed: { time, hasClock: !operand.isDate, fractionDigits, truncated: false },
      text: () => (operand.isDate ? formatDate(time) : formatTime(time, fractionDigits)),
    }));
  }
  const parse = operand.type === 'string' ? parseTime : parseTimeNumber;
  return mapped(asText(operand), (text) => ({ parsed: parse(text), text: () => text }));
}

/** A time to count from. Anything else is NULL, with a warning. */
export function asCalendarTime(operand: Operand): Evaluate<ParsedTime> {
  return mapped(asTimeReading(operand), ({ parsed, text }, { diagnostics }) => {
    if (!parsed || !isOnCalendar(parsed.time)) return diagnostics.warn(errors.badTime(text()));
    if (parsed.truncated) diagnostics.warn(errors.truncatedValue(parsed.hasClock ? 'datetime' : 'date', text()));
    return parsed;
  });
}

export function isText(operand: Operand): boolean {
  return operand.type === 'string' && !operand.numeric;
}

/** The number that a text starts with, or 0. */
function digitsOf(operand: Operand, type: 'INTEGER' | 'DECIMAL' | 'DOUBLE'): Evaluate<string> {
  return mapped(asText(operand), (text, { diagnostics }) => {
    const found = leadingNumber(text, type === 'INTEGER' ? LEADING_INTEGER : LEADING_NUMBER);
    if (!found || found.rest === 'text') diagnostics.warn(errors.truncatedValue(type, text));
    else if (found.rest === 'spaces') diagnostics.note(errors.truncatedValue(type, text));
    return found?.number ?? '0';
  });
}
