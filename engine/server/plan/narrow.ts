// The values that a WHERE clause leaves possible for one column. The answer may be too wide but never too narrow,
// because the clause is still applied to every row that is read.
import type { ComparisonOperator, Expression } from '../../sql/expression-tree';
import { BINARY, UTF8MB4 } from '../../types/charsets';
import { readPattern } from '../../types/collations';
import { ceilDecimal, compareDecimals, floorDecimal } from '../../types/decimal';
import { addIntegers, type Integer, toInteger } from '../../types/numbers';
import { compile, type Scope } from '../expressions/compile';
import { asDecimal, asText } from '../expressions/convert';
import { asComparableTime, asShown, domainOf, orderOf } from '../expressions/domain';
import { NO_ROW, type Operand, type Value } from '../expressions/operand';
import type { Context } from '../session/context';
import { ABOVE_NULL, EVERYTHING, intersection, point, union, type ValueRange } from './ranges';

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

export function possibleValues(scope: Scope, where: Expression, column: Operand): ValueRange[] {
  const { context } = scope;
  const order = orderOf(context, column);
  const isColumn = (part: Expression): boolean => part.kind === 'column' && scope.column(part.path) === column;

  function compared(operator: ComparisonOperator, other: Expression, peers: Operand[] = []): ValueRange[] {
    const constant = compile(scope, other);
    if (!constant.constant) return EVERYTHING;
    if (constant.evaluate(NO_ROW) === null) return operator === '<=>' ? [point(null)] : [];
    const neighbours = neighboursOf(scope, column, constant, peers);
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
        const peers = [second, third].map((bound) => compile(scope, bound));
        return intersection(order, compared('>=', second, peers), compared('<=', third, peers));
      }
      case 'in': {
        const points = condition.operands.slice(1).flatMap((candidate) => compared('=', candidate));
        return union(order, points);
      }
      case 'is':
        return condition.test === 'NULL' ? [point(null)] : NOT_NULL;
      case 'like':
        return startingLike(scope, column, compile(scope, second), condition.escape);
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

  return context.diagnostics.silently(() => narrow(where));
}

/** Nothing if the comparison does not follow the column's own order, as when text is compared with a number. */
function neighboursOf(
  { context }: Scope,
  column: Operand,
  constant: Operand,
  peers: Operand[],
): Neighbours | undefined {
  const domain = domainOf(context, [column, ...(peers.length > 0 ? peers : [constant])], '=');
  if (column.type === 'string') {
    const text = domain.collation === column.collation ? domain.read(constant)(NO_ROW) : null;
    return text === null ? undefined : { floor: text, ceiling: text };
  }
  if (column.type === 'datetime') {
    const time = asComparableTime(context, constant)(NO_ROW);
    return time?.microsecond === 0 ? { floor: time, ceiling: time } : undefined;
  }
  return domain.type === 'datetime' ? undefined : integerNeighbours(context, constant, domain.type === 'double');
}

/** Nothing if rounding, to a double or to the digits shown, may make the constant equal an integer that it is not. */
function integerNeighbours(context: Context, constant: Operand, asDoubles: boolean): Neighbours | undefined {
  const [number, shown] = [constant, asShown(constant)].map((operand) => asDecimal(context, operand)(NO_ROW));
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
function startingLike({ context }: Scope, column: Operand, pattern: Operand, escapeCharacter: string): ValueRange[] {
  if (column.type !== 'string' || !pattern.constant || pattern.type !== 'string') return NOT_NULL;
  const { collation } = column;
  if (domainOf(context, [column, pattern], 'like').collation !== collation) return NOT_NULL;
  const { prefix } = readPattern(asText(pattern, collation.charset)(NO_ROW) ?? '', collation, escapeCharacter);
  if (prefix === '') return NOT_NULL;
  const highest = collation.charset !== UTF8MB4 ? '\xff' : collation.name.endsWith('_bin') ? '\u{10ffff}' : '\uffff';
  const filled = (filler: string) => ({ value: prefix + filler.repeat(FILLER_LENGTH), inclusive: true });
  return [{ low: filled(collation.charset === BINARY ? '' : '\0'), high: filled(highest) }];
}
