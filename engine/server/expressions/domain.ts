// Values are compared in a domain: the one type that all of them are read as, and its order.

import { compareTimes, type WallTime, ZERO_TIME } from '../../time/wall-time';
import { BINARY, UTF8MB4 } from '../../types/charsets';
import { type Collation, DEFAULT_COLLATION } from '../../types/collations';
import { compareDecimals, roundDecimal } from '../../types/decimal';
import { compareNumbers } from '../../types/numbers';
import type { Collated, Value } from '../../types/value';
import { DERIVATIONS } from '../../types/value';
import { errors } from '../errors';
import { asDecimal, asDouble, asInteger, asText, asTimeReading, isText } from './convert';
import type { Planner } from './operand';
import { type Evaluate, mapped, type Operand, silent } from './operand';

/** MariaDB: `Arg_comparator`. */
export interface Domain {
  type: Exclude<Operand['type'], 'null'>;
  collation?: Collation;
  read(operand: Operand): Evaluate<Value>;
  compare(a: Value, b: Value): number;
}

export function domainOf(operands: Operand[]): Domain {
  const known = operands.filter(({ type }) => type !== 'null');
  const has = (type: Operand['type']): boolean => known.some((operand) => operand.type === type);
  if (has('datetime')) return { type: 'datetime', read: asComparableTime, compare: compareTimes };
  if (known.every(({ type }) => type === 'string')) {
    const { collation } = commonCollation(known);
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
    return { type: 'double', read: asDouble, compare: compareNumbers };
  }
  if (!hasText && !has('decimal')) return { type: 'integer', read: asInteger, compare: compareNumbers };
  return { type: 'decimal', read: asDecimal, compare: compareDecimals };
}

/** The same, once the operands' collations are known to go together. `operation` is for the error. */
export function agreedDomain(planner: Planner, operands: Operand[], operation: string): Domain {
  const domain = domainOf(operands);
  if (domain.type === 'string') agreedCollation(planner, operands, operation);
  return domain;
}

/** A decimal without the digits that it carries but does not show. */
export function asShown(operand: Operand): Operand {
  if (operand.type !== 'decimal') return operand;
  return { ...operand, evaluate: mapped(operand.evaluate, (value) => roundDecimal(value, operand.scale)) };
}

/** Orders one operand's own values, NULL first. */
export function orderOf(operand: Operand): (a: Value | null, b: Value | null) => number {
  const { compare } = domainOf([operand]);
  return (a, b) => (a === null || b === null ? Number(b === null) - Number(a === null) : compare(a, b));
}

/** What is no time compares as the zero date. */
export function asComparableTime(operand: Operand): Evaluate<WallTime> {
  if (operand.type === 'datetime') return operand.evaluate;
  return mapped(asTimeReading(operand), ({ parsed, text }, { diagnostics }) => {
    if (!parsed || parsed.truncated)
      diagnostics.warn(errors.truncatedValue(parsed?.hasClock === false ? 'date' : 'datetime', text()));
    return parsed?.time ?? ZERO_TIME;
  });
}

const OF_NUMBERS: Collated = { collation: DEFAULT_COLLATION, derivation: 'NUMERIC' };

function commonCollation(operands: Operand[]): Collated {
  const strings = operands.filter((operand) => operand.type === 'string');
  return strings.reduce<Collated>((a, b) => (rank(b) < rank(a) ? b : a), OF_NUMBERS);
}

/** The collation under which an operation takes all its operands. MariaDB: `agg_item_collations`. */
export function agreedCollation(planner: Planner, operands: Operand[], operation: string): Collated {
  const strings = operands.filter((operand) => operand.type === 'string');
  const { collation, derivation } = commonCollation(strings);
  const { charset } = collation;
  const { foreign } = charset;
  const misfit = strings.find((operand) => {
    if (operand.derivation === 'EXPLICIT') return operand.collation !== collation;
    if (!operand.constant || !foreign) return false;
    return planner.decide(silent(mapped(asText(operand, charset), (text) => foreign.test(text))));
  });
  if (misfit) {
    const winner = strings.find((operand) => operand.collation === collation);
    const [a, b] = strings.filter((operand) => operand === winner || operand === misfit).map(describe);
    throw errors.collationMix(a, b, operation);
  }
  return { collation, derivation };
}

/** The firmer derivation wins; among equals binary, then Unicode, then a `_bin` collation. */
function rank({ collation, derivation }: Collated): number {
  const charset = collation.charset === BINARY ? 0 : collation.charset === UTF8MB4 ? 1 : 2;
  return DERIVATIONS.indexOf(derivation) * 100 + charset * 10 + (collation.name.endsWith('_bin') ? 0 : 1);
}

const describe = ({ collation, derivation }: Collated): string => `${collation.name},${derivation}`;
