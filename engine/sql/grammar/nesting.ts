// Expressions hold queries, queries hold expressions, and some statements hold statements. The rules that reach each
// other are declared here, so that their files need not import each other, with the clauses that they share.
import type { ParsedExpression, ParsedOrdering, Query, QueryClauses } from '../parsed-tree';
import type { ParsedStatement } from '../statement-tree';
import { count, localVariable } from './names';
import {
  accept,
  after,
  bracketed,
  choice,
  chooser,
  commaList,
  declareRule,
  type Found,
  here,
  isNameAt,
  or,
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';

/** Reads an operand, then operators for as long as they bind more tightly than `floor`. */
export const [tighterThan, defineExpression] = declareRule<[floor: number], ParsedExpression>('expression');

export const anyExpression = (): ParsedExpression => tighterThan(0);

/** Only a query that is a whole statement may have INTO. */
export const [query, defineQuery] = declareRule<[mayHaveInto?: boolean], Query>('query');

export const [statement, defineStatement] = declareRule<[], ParsedStatement>('statement');

export const subquery = (): Query => bracketed(query);

/** Whether the bracket that opens so many tokens ahead holds a comma of its own. */
function isListAt(open: number): boolean {
  for (let [at, depth] = [open, 0]; ; at++) {
    const word = wordAt(at);
    if (word === '(') depth++;
    if (word === ',' && depth === 1) return true;
    if (word === 'EOF' || (word === ')' && --depth === 0)) return false;
  }
}

const AFTER_BRACKETED_QUERY = new Set([
  ')',
  'UNION',
  'INTERSECT',
  'EXCEPT',
  'ORDER',
  'LIMIT',
  'OFFSET',
  'FETCH',
  'LOCK',
]);

/**
 * Whether the next token opens a query in brackets. No fixed lookahead can tell: `((SELECT 1) UNION SELECT 2)` is one,
 * and `((SELECT 1) + 2)` is not.
 */
export function isSubqueryNext(): boolean {
  let first = 1;
  while (wordAt(first) === '(') first++;
  const word = wordAt(first);
  // `VALUES(c)` is the function.
  const isValueTable = word === 'VALUES' && !(isNameAt(first + 2) && /^[.)]$/.test(wordAt(first + 3)));
  if (first === 1 || !(word === 'SELECT' || word === 'WITH' || isValueTable)) return false;
  for (let [at, depth, inner] = [first, first - 1, first - 1]; inner > 1; at++) {
    const mark = wordAt(at);
    if (mark === 'EOF') break;
    if (mark === '(') depth++;
    if (mark !== ')' || depth-- > inner) continue;
    if (!AFTER_BRACKETED_QUERY.has(wordAt(at + 1)) && wordAt(at + 2) !== 'UPDATE') return false;
    inner--;
  }
  return true;
}

/** `INTERVAL(a, b)` is a function, but `INTERVAL (a) DAY` is not. */
export const isIntervalCallAt = (ahead: number): boolean => wordAt(ahead) === '(' && isListAt(ahead);

export const orderings = rule('orderings', (): ParsedOrdering[] =>
  commaList(() => ({ expression: anyExpression(), descending: accept('ASC|DESC')?.text === 'DESC' })),
);

export const orderBy = (): ParsedOrdering[] => after('ORDER BY', orderings) ?? [];

/** A stored program may give a variable or a field of one, and a prepared statement `?`. */
const rowCount = rule('rowCount', (): number => {
  const offset = here();
  const variable = (_read: unknown): number => unmodelled('a variable in LIMIT', offset) ?? 0;
  return or(1, {
    ERR_MSG: 'a whole number',
    DEF: [{ ALT: count }, { ALT: () => variable(words('?')) }, { ALT: () => variable(localVariable()) }],
  });
});

/** What UPDATE and DELETE take: they cannot skip rows. */
export const plainLimit = (): QueryClauses['limit'] => after('LIMIT', () => ({ skip: 0, count: rowCount() }));

function rowsExamined({ offset }: Found): undefined {
  unmodelled('LIMIT ROWS EXAMINED', offset);
  rowCount();
}

function fetchFirst({ offset }: Found): undefined {
  unmodelled('FETCH', offset);
  when(() => !/^ROWS?$/.test(wordAt(1)), rowCount);
  words('ROW|ROWS');
  choice({ ONLY: () => {}, 'WITH TIES': () => {} });
}

export const limit = rule(
  'limit',
  chooser<QueryClauses['limit']>(
    {
      LIMIT: () => {
        const first = rowCount();
        const rows =
          after(',', () => ({ skip: first, count: rowCount() })) ??
          after('OFFSET', () => ({ skip: rowCount(), count: first }));
        after('ROWS EXAMINED', rowsExamined);
        return rows ?? { skip: 0, count: first };
      },
      'LIMIT ROWS EXAMINED': rowsExamined,
      OFFSET: ({ offset }) => {
        unmodelled('OFFSET without LIMIT', offset);
        rowCount();
        words('ROW|ROWS');
        return after('FETCH FIRST|NEXT', fetchFirst);
      },
      'FETCH FIRST|NEXT': fetchFirst,
    },
    () => undefined,
  ),
);
