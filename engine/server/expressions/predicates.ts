// Operators whose result is true (1), false (0) or unknown (NULL).
import type { ComparisonOperator, LogicOperator } from '../../sql/expression-tree';
import { matchesPattern, readPattern } from '../../types/collations';
import type { Context } from '../session/context';
import { commonCollation } from './common-collation';
import { asCondition, asText } from './convert';
import { asShown, type Domain, domainOf } from './domain';
import { combined, type Evaluate, integerOperand, mapped, NO_ROW, type Operand, once } from './operand';

const HOLDS: Record<ComparisonOperator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<=>': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function comparison(context: Context, operator: ComparisonOperator, operands: Operand[]): Operand {
  const { type, read, compare } = domainOf(context, operands, operator);
  const [left, right] = operands.map((operand) => {
    const value = read(type === 'decimal' ? asShown(operand) : operand);
    return operand.constant ? once(value) : value;
  });
  const holds = HOLDS[operator];
  return integerOperand((row) => {
    const a = left(row);
    if (a === null && operator !== '<=>') return null;
    const b = right(row);
    if (a === null || b === null) return operator === '<=>' ? Number(a === b) : null;
    return holds(compare(a, b)) ? 1 : 0;
  });
}

export function between(context: Context, operands: Operand[]): Operand {
  const { type, read, compare } = domainOf(context, operands, 'between');
  const [subject, low, high] = operands.map((operand) =>
    operand.constant && type === 'datetime' ? once(read(operand)) : read(operand),
  );
  return integerOperand((row) => {
    const value = subject(row);
    if (value === null) return null;
    const from = low(row);
    const to = high(row);
    if ((from !== null && compare(value, from) < 0) || (to !== null && compare(value, to) > 0)) return 0;
    return from === null || to === null ? null : 1;
  });
}

/** The subject meets each candidate in the domain of that pair, and is read once for each domain. */
export function membership(context: Context, [subject, ...candidates]: Operand[]): Operand {
  const groups = new Map<string, { domain: Domain; members: Operand[] }>();
  for (const candidate of candidates) {
    const domain = domainOf(context, [subject, candidate], 'in');
    const key = domain.collation?.name ?? domain.type;
    const group = groups.get(key) ?? { domain, members: [] };
    group.members.push(candidate);
    groups.set(key, group);
  }
  const fixed = groups.size === 1 && candidates.every(({ constant }) => constant);
  const tests = [...groups.values()].map(({ domain, members }) =>
    (fixed ? searching : trying)(domain, subject, members),
  );
  return anyDecides(tests, true);
}

function trying({ read, compare }: Domain, subject: Operand, candidates: Operand[]): Evaluate<boolean> {
  const [value, ...others] = [subject, ...candidates].map(read);
  return (row) => {
    const wanted = value(row);
    if (wanted === null) return null;
    let unknown = false;
    for (const other of others) {
      const candidate = other(row);
      if (candidate !== null && compare(wanted, candidate) === 0) return true;
      unknown ||= candidate === null;
    }
    return unknown ? null : false;
  };
}

/** A list of constants is sorted once, and then searched by halving. */
function searching({ read, compare }: Domain, subject: Operand, candidates: Operand[]): Evaluate<boolean> {
  const all = candidates.map((candidate) => read(candidate)(NO_ROW));
  const known = all.filter((value) => value !== null).sort(compare);
  return mapped(read(subject), (wanted) => {
    for (let low = 0, high = known.length; low < high; ) {
      const middle = (low + high) >> 1;
      const order = compare(wanted, known[middle]);
      if (order === 0) return true;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return known.length < all.length ? null : false;
  });
}

export function like(context: Context, [subject, pattern]: Operand[], escapeCharacter: string): Operand {
  const { collation } = commonCollation(context, [subject, pattern], 'like');
  const parts = mapped(asText(pattern, collation.charset), (text) => readPattern(text, collation, escapeCharacter));
  return integerOperand(
    combined(asText(subject, collation.charset), pattern.constant ? once(parts) : parts, (text, wanted) =>
      Number(matchesPattern(text, wanted, collation)),
    ),
  );
}

export function truthTest(context: Context, test: 'NULL' | 'TRUE' | 'FALSE', operand: Operand): Operand {
  const value = test === 'NULL' ? operand.evaluate : asCondition(context, operand);
  const wanted = test === 'NULL' ? null : test === 'TRUE';
  return integerOperand((row) => (value(row) === wanted ? 1 : 0));
}

export function not(context: Context, operand: Operand): Operand {
  return integerOperand(mapped(asCondition(context, operand), (holds) => (holds ? 0 : 1)));
}

export function logic(context: Context, operator: LogicOperator, operands: Operand[]): Operand {
  const conditions = operands.map((operand) => asCondition(context, operand));
  if (operator === 'XOR') {
    return integerOperand((row) => {
      const values = conditions.map((condition) => condition(row));
      return values.includes(null) ? null : values.filter(Boolean).length % 2;
    });
  }
  return anyDecides(conditions, operator === 'OR');
}

/** The decisive answer as soon as one condition gives it: true for OR, false for AND. */
function anyDecides(conditions: Evaluate<boolean>[], decisive: boolean): Operand {
  return integerOperand((row) => {
    let unknown = false;
    for (const condition of conditions) {
      const holds = condition(row);
      if (holds === decisive) return decisive ? 1 : 0;
      unknown ||= holds === null;
    }
    return unknown ? null : decisive ? 0 : 1;
  });
}
