// Values are compared in a domain: the one type that all of them are read as, and its order.
import { compareTimes, type WallTime, ZERO_TIME } from '../../time/wall-time';
import type { Collation } from '../../types/collations';
import { compareDecimals, roundDecimal } from '../../types/decimal';
import { compareNumbers } from '../../types/numbers';
import { errors } from '../errors';
import type { Context } from '../session/context';
import { commonCollation } from './common-collation';
import { asDecimal, asDouble, asInteger, asText, asTimeReading, isText } from './convert';
import { type Evaluate, mapped, type Operand, type Value } from './operand';

export interface Domain {
  type: Exclude<Operand['type'], 'null'>;
  collation?: Collation;
  read(operand: Operand): Evaluate<Value>;
  compare(a: Value, b: Value): number;
}

export function domainOf(context: Context, operands: Operand[], operation: string): Domain {
  const known = operands.filter(({ type }) => type !== 'null');
  const has = (type: Operand['type']): boolean => known.some((operand) => operand.type === type);
  if (has('datetime'))
    return { type: 'datetime', read: (operand) => asComparableTime(context, operand), compare: compareTimes };
  if (known.every(({ type }) => type === 'string')) {
    const { collation } = commonCollation(context, known, operation);
    return {
      type: 'string',
      collation,
      read: (operand) => asText(operand, collation.charset),
      compare: collation.compare,
    };
  }
  const hasText = known.some(isText);
  // An integer and a text are compared exactly, but only as a pair.
  if (has('double') || (hasText && (has('decimal') || operands.length > 2))) {
    return { type: 'double', read: (operand) => asDouble(context, operand), compare: compareNumbers };
  }
  if (!hasText && !has('decimal'))
    return { type: 'integer', read: (operand) => asInteger(context, operand), compare: compareNumbers };
  return { type: 'decimal', read: (operand) => asDecimal(context, operand), compare: compareDecimals };
}

/** A decimal without the digits that it carries but does not show. */
export function asShown(operand: Operand): Operand {
  if (operand.type !== 'decimal') return operand;
  return { ...operand, evaluate: mapped(operand.evaluate, (value) => roundDecimal(value, operand.scale)) };
}

/** Orders one operand's own values, NULL first. */
export function orderOf(context: Context, operand: Operand): (a: Value | null, b: Value | null) => number {
  const { compare } = domainOf(context, [operand], 'sort');
  return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
}

/** What is no time compares as the zero date. */
export function asComparableTime({ diagnostics }: Context, operand: Operand): Evaluate<WallTime> {
  if (operand.type === 'datetime') return operand.evaluate;
  return mapped(asTimeReading(operand), ({ parsed, text }) => {
    if (!parsed || parsed.truncated)
      diagnostics.warn(errors.truncatedValue(parsed?.hasClock === false ? 'date' : 'datetime', text()));
    return parsed?.time ?? ZERO_TIME;
  });
}
