/**
 * The values that a WHERE clause leaves possible for one column. The answer may be too wide but never too narrow,
 * because the clause is still applied to every row that is read. MariaDB: `SEL_ARG`.
 *
 * A set of values is a list of sorted ranges that do not overlap. NULL is the lowest value, as it is in an index.
 */

import type { ComparisonOperator, Expression } from '../../sql/expression-tree';
import { assert } from '../../threads/assert';
import { BINARY, UTF8MB4 } from '../../types/charsets';
import { readPattern } from '../../types/collations';
import { ceilDecimal, compareDecimals, floorDecimal } from '../../types/decimal';
import { addIntegers, type Integer, toInteger } from '../../types/numbers';
import type { Value } from '../../types/value';
import { asDecimal, asText } from '../expressions/convert';
import { asComparableTime, asShown, domainOf, orderOf } from '../expressions/domain';
import type { Execution } from '../expressions/operand';
import { createExecution, NO_ROW, type Operand } from '../expressions/operand';
import type { Condition } from './plan';

export interface ValueBound {
  value: Value | null;
  inclusive: boolean;
}

/** A missing bound leaves that side open. */
export interface ValueRange {
  low?: ValueBound;
  high?: ValueBound;
}

type Order = (a: Value | null, b: Value | null) => number;

export const EVERYTHING: ValueRange[] = [{}];
export const ABOVE_NULL: ValueBound = { value: null, inclusive: false };

export function point(value: Value | null): ValueRange {
  const bound = { value, inclusive: true };
  return { low: bound, high: bound };
}

export function isPoint(order: Order, { low, high }: ValueRange): boolean {
  return Boolean(low?.inclusive && high?.inclusive && order(low.value, high.value) === 0);
}

export function isEverything(ranges: ValueRange[]): boolean {
  return ranges.length === 1 && !ranges[0].low && !ranges[0].high;
}

function union(order: Order, ranges: ValueRange[]): ValueRange[] {
  const merged: ValueRange[] = [];
  for (const range of ranges.toSorted((a, b) => compareBounds(order, a.low, b.low, -1))) {
    const last = merged.at(-1);
    if (!last || isEmpty(order, { low: range.low, high: last.high })) merged.push({ ...range });
    else if (compareBounds(order, range.high, last.high, 1) > 0) last.high = range.high;
  }
  return merged;
}

export function intersection(order: Order, a: ValueRange[], b: ValueRange[]): ValueRange[] {
  const common: ValueRange[] = [];
  for (let i = 0, j = 0; i < a.length && j < b.length; ) {
    const low = compareBounds(order, a[i].low, b[j].low, -1) > 0 ? a[i].low : b[j].low;
    const high = compareBounds(order, a[i].high, b[j].high, 1) < 0 ? a[i++].high : b[j++].high;
    if (!isEmpty(order, { low, high })) common.push({ low, high });
  }
  return common;
}

/** `outward` is -1 for low bounds and 1 for high ones: the way in which a missing or an inclusive bound lies further. */
function compareBounds(order: Order, a: ValueBound | undefined, b: ValueBound | undefined, outward: number): number {
  if (!a || !b) return outward * (Number(!a) - Number(!b));
  return order(a.value, b.value) || outward * (Number(a.inclusive) - Number(b.inclusive));
}

function isEmpty(order: Order, { low, high }: ValueRange): boolean {
  if (!low || !high) return false;
  const distance = order(low.value, high.value);
  return distance > 0 || (distance === 0 && !(low.inclusive && high.inclusive));
}

const MIRRORED: Partial<Record<ComparisonOperator, ComparisonOperator>> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
};
const OPPOSITE: Partial<Record<ComparisonOperator, ComparisonOperator>> = {
  '=': '<>',
  '<>': '=',
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
};
const NOT_NULL: ValueRange[] = [{ low: ABOVE_NULL }];

/** The column's values that lie nearest to a constant, from below and from above. They are one if it can equal it. */
interface Neighbours {
  floor: Value;
  ceiling: Value;
}

/** MariaDB: `Item::get_mm_tree`. */
export function possibleValues(where: Condition | undefined, column: Operand, running: Execution): ValueRange[] {
  if (!where) return EVERYTHING;
  // Constants are read here without their warnings, so what is remembered of them must not reach the real run.
  const execution = createExecution(running.context, running.parameters);
  const order = orderOf(column);
  const { parts } = where;
  function operandOf(part: Expression): Operand {
    const operand = parts.get(part);
    assert(operand, 'a part of a condition was not compiled');
    return operand;
  }
  const isColumn = (part: Expression): boolean => part.kind === 'column' && operandOf(part) === column;

  function compared(operator: ComparisonOperator, other: Expression, peers: Operand[] = []): ValueRange[] {
    const constant = operandOf(other);
    if (!constant.constant) return EVERYTHING;
    if (constant.evaluate(NO_ROW, execution) === null) return operator === '<=>' ? [point(null)] : [];
    const neighbours = neighboursOf(column, constant, peers, execution);
    return neighbours ? rangesAround(operator, neighbours, column.type === 'integer') : NOT_NULL;
  }

  function narrow(condition: Expression): ValueRange[] {
    if (!('operands' in condition)) return EVERYTHING;
    const [first, second, third] = condition.operands;
    if (condition.kind === 'logic' && condition.operator !== 'XOR') {
      const parts = condition.operands.map(narrow);
      return condition.operator === 'OR'
        ? union(order, parts.flat())
        : parts.reduce((a, b) => intersection(order, a, b));
    }
    if (condition.kind === 'not') return narrowOpposite(first);
    if (condition.kind === 'comparison' && isColumn(second)) {
      return compared(MIRRORED[condition.operator] ?? condition.operator, first);
    }
    if (!first || !isColumn(first)) return EVERYTHING;
    switch (condition.kind) {
      case 'comparison':
        return compared(condition.operator, second);
      case 'between': {
        const peers = [second, third].map(operandOf);
        return intersection(order, compared('>=', second, peers), compared('<=', third, peers));
      }
      case 'in': {
        const points = condition.operands.slice(1).flatMap((candidate) => compared('=', candidate));
        return union(order, points);
      }
      case 'is':
        return condition.test === 'NULL' ? [point(null)] : NOT_NULL;
      case 'like':
        return startingLike(column, operandOf(second), condition.escape, execution);
      default:
        return EVERYTHING;
    }
  }

  function narrowOpposite(condition: Expression): ValueRange[] {
    if (condition.kind === 'is' && condition.test === 'NULL' && isColumn(condition.operands[0])) return NOT_NULL;
    if (condition.kind !== 'comparison') return EVERYTHING;
    const operator = OPPOSITE[condition.operator];
    return operator ? narrow({ ...condition, operator }) : EVERYTHING;
  }

  return execution.diagnostics.silently(() => narrow(where.expression));
}

/** Nothing if the comparison does not follow the column's own order, as when text is compared with a number. */
function neighboursOf(
  column: Operand,
  constant: Operand,
  peers: Operand[],
  execution: Execution,
): Neighbours | undefined {
  const domain = domainOf([column, ...(peers.length > 0 ? peers : [constant])]);
  if (column.type === 'string') {
    const text = domain.collation === column.collation ? domain.read(constant)(NO_ROW, execution) : null;
    return text === null ? undefined : { floor: text, ceiling: text };
  }
  if (column.type === 'datetime') {
    const time = asComparableTime(constant)(NO_ROW, execution);
    return time?.microsecond === 0 ? { floor: time, ceiling: time } : undefined;
  }
  return domain.type === 'datetime' ? undefined : integerNeighbours(constant, domain.type === 'double', execution);
}

/** Nothing if rounding, to a double or to the digits shown, may make the constant equal an integer that it is not. */
function integerNeighbours(constant: Operand, asDoubles: boolean, execution: Execution): Neighbours | undefined {
  const [number, shown] = [constant, asShown(constant)].map((operand) => asDecimal(operand)(NO_ROW, execution));
  if (!number || !shown || compareDecimals(number, shown) !== 0) return undefined;
  const [floor, ceiling] = [floorDecimal(number), ceilDecimal(number)].map(toInteger);
  const exactAsDouble = floor === ceiling ? typeof floor === 'number' : constant.type === 'double';
  return asDoubles && !exactAsDouble ? undefined : { floor, ceiling };
}

/** Bounds on integers are always inclusive. */
function rangesAround(operator: ComparisonOperator, { floor, ceiling }: Neighbours, integers: boolean): ValueRange[] {
  const at = (value: Value) => ({ value, inclusive: true });
  const beyond = (value: Value, step: number) =>
    integers ? at(addIntegers(value as Integer, step)) : { value, inclusive: false };
  const below = { low: ABOVE_NULL, high: beyond(ceiling, -1) };
  const above = { low: beyond(floor, 1) };
  switch (operator) {
    case '<':
      return [below];
    case '<=':
      return [{ low: ABOVE_NULL, high: at(floor) }];
    case '>':
      return [above];
    case '>=':
      return [{ low: at(ceiling) }];
    case '<>':
      return [below, above];
    default:
      return floor === ceiling ? [point(floor)] : [];
  }
}

/** Longer than any key, so that it sorts beyond every text that goes on with the same character. */
const FILLER_LENGTH = 3073;

/** The texts that start as the pattern does lie between its prefix filled with the lowest and the highest character. */
function startingLike(column: Operand, pattern: Operand, escapeCharacter: string, execution: Execution): ValueRange[] {
  if (column.type !== 'string' || !pattern.constant || pattern.type !== 'string') return NOT_NULL;
  const { collation } = column;
  if (domainOf([column, pattern]).collation !== collation) return NOT_NULL;
  const { prefix } = readPattern(
    asText(pattern, collation.charset)(NO_ROW, execution) ?? '',
    collation,
    escapeCharacter,
  );
  if (prefix === '') return NOT_NULL;
  const highest = collation.charset !== UTF8MB4 ? '\xff' : collation.name.endsWith('_bin') ? '\u{10ffff}' : '\uffff';
  const filled = (filler: string) => ({ value: prefix + filler.repeat(FILLER_LENGTH), inclusive: true });
  return [{ low: filled(collation.charset === BINARY ? '' : '\0'), high: filled(highest) }];
}
