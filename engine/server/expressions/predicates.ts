// Operators whose result is true (1), false (0) or unknown (NULL). MariaDB: `Item_bool_func`.

import type { ComparisonOperator, LogicOperator } from '../../sql/expression-tree';
import { matchesPattern, readPattern } from '../../types/collations';
import { asCondition, asText } from './convert';
import { agreedCollation, agreedDomain, asShown, type Domain } from './domain';
import type { Planner } from './operand';
import { combined, type Evaluate, integerOperand, mapped, NO_ROW, type Operand, once, perExecution } from './operand';

const HOLDS: Record<ComparisonOperator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '<=>': (order) => order === 0,
  '<>': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

export function comparison(planner: Planner, operator: ComparisonOperator, operands: Operand[]): Operand {
  const { type, read, compare } = agreedDomain(planner, operands, operator);
  const [left, right] = operands.map((operand) => {
    const value = read(type === 'decimal' ? asShown(operand) : operand);
    return operand.constant ? once(value) : value;
  });
  const holds = HOLDS[operator];
  return integerOperand((row, execution) => {
    const a = left(row, execution);
    if (a === null && operator !== '<=>') return null;
    const b = right(row, execution);
    if (a === null || b === null) return operator === '<=>' ? Number(a === b) : null;
    return holds(compare(a, b)) ? 1 : 0;
  });
}

export function between(planner: Planner, operands: Operand[]): Operand {
  const { type, read, compare } = agreedDomain(planner, operands, 'between');
  const [subject, low, high] = operands.map((operand) =>
    operand.constant && type === 'datetime' ? once(read(operand)) : read(operand),
  );
  return integerOperand((row, execution) => {
    const value = subject(row, execution);
    if (value === null) return null;
    const from = low(row, execution);
    const to = high(row, execution);
    if ((from !== null && compare(value, from) < 0) || (to !== null && compare(value, to) > 0)) return 0;
    return from === null || to === null ? null : 1;
  });
}

/** The subject meets each candidate in the domain of that pair, and is read once for each domain. */
export function membership(planner: Planner, [subject, ...candidates]: Operand[]): Operand {
  const groups = new Map<string, { domain: Domain; members: Operand[] }>();
  for (const candidate of candidates) {
    const domain = agreedDomain(planner, [subject, candidate], 'in');
    const key = domain.collation?.name ?? domain.type;
    const group = groups.get(key) ?? { domain, members: [] };
    group.members.push(candidate);
    groups.set(key, group);
  }
  const fixed = groups.size === 1 && candidates.every(({ constant }) => constant);
  const tests = [...groups.values()].map(({ domain, members }) =>
    fixed ? searching(planner, domain, subject, members) : trying(domain, subject, members),
  );
  return anyDecides(tests, true);
}

function trying({ read, compare }: Domain, subject: Operand, candidates: Operand[]): Evaluate<boolean> {
  const [value, ...others] = [subject, ...candidates].map(read);
  return (row, execution) => {
    const wanted = value(row, execution);
    if (wanted === null) return null;
    let unknown = false;
    for (const other of others) {
      const candidate = other(row, execution);
      if (candidate !== null && compare(wanted, candidate) === 0) return true;
      unknown ||= candidate === null;
    }
    return unknown ? null : false;
  };
}

/** A list of constants is sorted once, and then searched by halving. */
function searching(
  planner: Planner,
  { read, compare }: Domain,
  subject: Operand,
  candidates: Operand[],
): Evaluate<boolean> {
  const members = candidates.map(read);
  const sortedIn = perExecution((execution) =>
    members
      .map((member) => member(NO_ROW, execution))
      .filter((value) => value !== null)
      .sort(compare),
  );
  planner.atStart(sortedIn);
  return mapped(read(subject), (wanted, execution) => {
    const known = sortedIn(execution);
    for (let low = 0, high = known.length; low < high; ) {
      const middle = (low + high) >> 1;
      const order = compare(wanted, known[middle]);
      if (order === 0) return true;
      if (order < 0) high = middle;
      else low = middle + 1;
    }
    return known.length < members.length ? null : false;
  });
}

export function like(planner: Planner, [subject, pattern]: Operand[], escapeCharacter: string): Operand {
  const { collation } = agreedCollation(planner, [subject, pattern], 'like');
  const parts = mapped(asText(pattern, collation.charset), (text) => readPattern(text, collation, escapeCharacter));
  return integerOperand(
    combined(asText(subject, collation.charset), pattern.constant ? once(parts) : parts, (text, wanted) =>
      Number(matchesPattern(text, wanted, collation)),
    ),
  );
}

export function truthTest(test: 'NULL' | 'TRUE' | 'FALSE', operand: Operand): Operand {
  const value = test === 'NULL' ? operand.evaluate : asCondition(operand);
  const wanted = test === 'NULL' ? null : test === 'TRUE';
  return integerOperand((row, execution) => (value(row, execution) === wanted ? 1 : 0));
}

export function not(operand: Operand): Operand {
  return integerOperand(mapped(asCondition(operand), (holds) => (holds ? 0 : 1)));
}

export function logic(operator: LogicOperator, operands: Operand[]): Operand {
  const conditions = operands.map((operand) => asCondition(operand));
  if (operator === 'XOR') {
    return integerOperand((row, execution) => {
      const values = conditions.map((condition) => condition(row, execution));
      return values.includes(null) ? null : values.filter(Boolean).length % 2;
    });
  }
  return anyDecides(conditions, operator === 'OR');
}

/** The decisive answer as soon as one condition gives it: true for OR, false for AND. */
function anyDecides(conditions: Evaluate<boolean>[], decisive: boolean): Operand {
  return integerOperand((row, execution) => {
    let unknown = false;
    for (const condition of conditions) {
      const holds = condition(row, execution);
      if (holds === decisive) return decisive ? 1 : 0;
      unknown ||= holds === null;
    }
    return unknown ? null : decisive ? 0 : 1;
  });
}
