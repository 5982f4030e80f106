// From an expression's value to a column's stored bytes, in strict mode: what does not fit is an error.
import type { Field } from '../../storage/handler';
import { dayExists, fromWallSeconds } from '../../time/wall-time';
import { toInstant } from '../../time/zone';
import {
  BINARY,
  type Charset,
  characterCount,
  convertText,
  escapeBytes,
  sliceCharacters,
  UTF8MB4,
} from '../../types/charsets';
import {
  type ColumnType,
  encodeInteger,
  encodeTime,
  type IntegerType,
  type StringType,
  stringEncoder,
} from '../../types/column-type';
import { formatDecimal, parseDecimal, roundDecimal } from '../../types/decimal';
import { formatDouble, type Integer, integerRange, isWithin, leadingNumber, toInteger } from '../../types/numbers';
import { isSameName } from '../catalog/definition';
import { collationNamed } from '../catalog/find-collation';
import { type Cell, errors } from '../errors';
import type { Context } from '../session/context';
import { asInteger, asText, asTimeReading } from './convert';
import { type Evaluate, type InputRow, mapped, type Operand } from './operand';

export interface Destination<Type extends ColumnType = ColumnType> {
  type: Type;
  compact: boolean;
  /** Asked only when there is something to report. */
  cell(): Cell;
}

const BAD_BYTES_SHOWN = 6;

export function storer(context: Context, destination: Destination, operand: Operand): (row: InputRow) => Field {
  const { type, cell } = destination;
  if (type.kind === 'integer') return integerStorer(context, { ...destination, type }, operand);
  if (type.kind === 'string' && type.members)
    return (type.isSet ? setStorer : memberStorer)(type.members, cell, operand);
  if (type.kind === 'string') return stringStorer(context, { ...destination, type }, operand);
  return mapped(asTimeReading(operand), ({ parsed, text }) => {
    if (!parsed || parsed.truncated || !dayExists(parsed.time)) throw errors.badTimeFor(text(), cell());
    if (operand.type === 'string' && /\.\d{7,}\s*$/.test(text()))
      context.diagnostics.note(errors.dataTruncated(cell()));
    if (!type.isTimestamp) return encodeTime(parsed.time);
    const instant = toInstant(context.connection.zone, parsed.time);
    if (instant === null) throw errors.badTimeFor(text(), cell());
    return encodeTime(fromWallSeconds(instant));
  });
}

/** A member is given by its name in any case, or by its number from 1. */
function memberStorer(members: readonly string[], cell: () => Cell, operand: Operand): Evaluate<Uint8Array> {
  return mapped(asText(operand), (text) => {
    const member = members.find((each) => isSameName(each, text.trimEnd())) ?? members[Number(text) - 1];
    if (member === undefined) throw errors.dataTruncated(cell());
    return UTF8MB4.encode(member);
  });
}

/** Members are given in any case and order, with commas between, or as a number with a bit for each. */
function setStorer(members: readonly string[], cell: () => Cell, operand: Operand): Evaluate<Uint8Array> {
  return mapped(asText(operand), (text) => {
    const isNumber = /^\d+$/.test(text) && Number(text) < 2 ** members.length;
    const named = isNumber
      ? members.filter((_, i) => Number(text) & (1 << i))
      : text.trimEnd().split(',').filter(Boolean);
    if (named.some((name) => !members.some((member) => isSameName(member, name)))) throw errors.dataTruncated(cell());
    return UTF8MB4.encode(members.filter((member) => named.some((name) => isSameName(member, name))).join(','));
  });
}

function integerStorer(
  context: Context,
  { type, cell }: Destination<IntegerType>,
  operand: Operand,
): Evaluate<Uint8Array> {
  const range = integerRange(type.bytes, type.unsigned);

  function encode(value: Integer): Uint8Array {
    if (!isWithin(range, value)) throw errors.outOfRange(cell());
    return encodeInteger(value, type.bytes, type.unsigned);
  }

  if (operand.type === 'decimal') {
    // Even a negative fraction that would round to 0 is out of an unsigned column's range.
    return mapped(operand.evaluate, (value) =>
      encode(type.unsigned && value.units < 0n ? -1 : toInteger(roundDecimal(value, 0).units)),
    );
  }
  if (operand.type !== 'string' || operand.numeric?.type === 'integer')
    return mapped(asInteger(context, operand), encode);
  return mapped(asText(operand), (text) => {
    const found = leadingNumber(text);
    if (!found) throw errors.badValueFor('integer', text, cell());
    const field = encode(toInteger(roundDecimal(parseDecimal(found.number), 0).units));
    if (found.rest === 'text') throw errors.dataTruncated(cell());
    if (found.rest === 'spaces') context.diagnostics.note(errors.dataTruncated(cell()));
    return field;
  });
}

function stringStorer(
  { diagnostics }: Context,
  { type, compact, cell }: Destination<StringType>,
  operand: Operand,
): Evaluate<Uint8Array> {
  const { charset } = collationNamed(type.collation);
  const encode = stringEncoder(type, compact);
  const from = operand.type === 'string' ? operand.collation.charset : charset;
  const value = textToStore(operand, from, type.length);
  let last: { text: string; field: Uint8Array } | undefined;

  return mapped(value, (given) => {
    if (given === last?.text) return last.field;
    const text = from === charset ? given : converted(given, from, charset, type.length, cell);
    if (text.length <= type.length || characterCount(text) <= type.length) {
      last = { text: given, field: encode(text) };
      return last.field;
    }
    if (charset === BINARY || /[^\t-\r ]/.test(sliceCharacters(text, type.length))) throw errors.dataTooLong(cell());
    if (type.varying) diagnostics.note(errors.dataTruncated(cell()));
    return encode(sliceCharacters(text, 0, type.length));
  });
}

/** A quotient is stored with all the digits that it carries, and a double with as many as fit. */
function textToStore(operand: Operand, charset: Charset, length: number): Evaluate<string> {
  if (operand.type === 'decimal') return mapped(operand.evaluate, formatDecimal);
  if (operand.type !== 'double') return asText(operand, charset);
  return mapped(operand.evaluate, (value) => {
    const text = formatDouble(value);
    const point = text.indexOf('.');
    if (text.length <= length || point < 0 || text.includes('e')) return text;
    return formatDouble(Number(value.toFixed(Math.max(0, length - point - 1))));
  });
}

/** Fails if one of the first `length` characters has no place in the column's character set. */
function converted(given: string, from: Charset, to: Charset, length: number, cell: () => Cell): string {
  const text = convertText(given, from, to);
  const malformed = from === BINARY && to === UTF8MB4 && convertText(text, to, from) !== given;
  const at = malformed ? text.indexOf('\ufffd') : to.foreign ? text.search(to.foreign) : -1;
  if (at < 0 || at >= length) return text;
  const rest = from.encode(given).subarray(UTF8MB4.encode(text.slice(0, at)).length);
  const shown = escapeBytes(rest.subarray(0, BAD_BYTES_SHOWN)) + (rest.length > BAD_BYTES_SHOWN ? '...' : '');
  throw errors.badValueFor('string', shown, cell());
}
