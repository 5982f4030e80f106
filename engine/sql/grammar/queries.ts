// Queries: SELECT and VALUES, the set operations that combine them, and the clauses around the whole.

import type {
  CommonTable,
  Into,
  Locking,
  ParsedItem,
  ParsedSelect,
  ParsedValue,
  Query,
  QueryClauses,
  SetOperand,
} from '../parsed-tree';
import { windowDefinition } from './calls';
import { anyValue } from './expressions';
import { atName, byteString, characterSet, localVariable, looseCount, name, nameList, tableName, text } from './names';
import { anyExpression, defineQuery, limit, orderBy, orderings, subquery } from './nesting';
import {
  accept,
  action,
  after,
  afterInMysql,
  ascend,
  bracketedList,
  chooser,
  commaList,
  descend,
  each,
  expecting,
  type Found,
  here,
  isAt,
  isNameAt,
  peek,
  rule,
  textFrom,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import { tableList } from './tables';
import * as T from './tokens';

/** A query takes more of the stack than an expression does. */
const QUERIES_MAX = 64;

// The list of results.

const isDotStarAt = (ahead: number): boolean =>
  peek(2).image === '.' && peek(ahead).image === '.' && peek(ahead + 1).image === '*';

function allOfTable(): ParsedItem {
  const first = name();
  words('.');
  if (accept('*')) return { kind: 'all', table: { name: first } };
  const second = name();
  words('. *');
  return { kind: 'all', table: { database: first, name: second } };
}

const isLabelNext = (): boolean => isNameAt(1) || isAt(1, T.Text);

const resultName = (): string => (isAt(1, T.Text) ? text() : name());

function computed(): ParsedItem {
  const start = here();
  const expression = anyExpression();
  const written = textFrom(start);
  return {
    kind: 'expression',
    expression,
    alias: after('AS', resultName) ?? when(isLabelNext, resultName),
    text: written,
  };
}

const isAllOfTableNext = (): boolean => isDotStarAt(2) || isDotStarAt(4);

const item = rule('item', (): ParsedItem => {
  expecting("an expression or '*'");
  return accept('*') ? { kind: 'all' } : when(isAllOfTableNext, allOfTable, computed);
});

export const items = (): ParsedItem[] => commaList(item);

// The clauses of a SELECT.

function separators(phrase: string): void {
  words(phrase);
  byteString();
  each(phrase, byteString);
}

/** How a file's fields and lines are written, for INTO OUTFILE and LOAD DATA. */
export function fileFormat(): void {
  after('FIELDS|COLUMNS', () => separators('[OPTIONALLY] TERMINATED|ENCLOSED|ESCAPED BY'));
  after('LINES', () => separators('STARTING|TERMINATED BY'));
}

function intoVariable(): { name: string; isUser: boolean } {
  expecting('a variable');
  return isAt(1, T.AtName) ? { name: atName(), isUser: true } : { name: localVariable(), isUser: false };
}

function into({ offset }: Found): Into {
  const kind = accept('OUTFILE|DUMPFILE');
  if (!kind) return { variables: commaList(intoVariable), offset };
  const file = text();
  if (kind.text === 'OUTFILE') {
    characterSet();
    fileFormat();
  }
  return { file, offset };
}

const intoClause = (): Into | undefined => after('INTO', into);

export const waitSeconds = (): number | undefined => (accept('NOWAIT') ? 0 : after('WAIT', looseCount));

const lockingAs =
  (mode: Locking['mode']) =>
  ({ offset }: Found): Locking => {
    afterInMysql('OF', () => commaList(tableName));
    return { mode, wait: after('SKIP LOCKED', () => 'skip-locked' as const) ?? waitSeconds(), offset };
  };

const locking = chooser<Locking | undefined>(
  { 'FOR UPDATE': lockingAs('FOR UPDATE'), 'LOCK IN SHARE MODE': lockingAs('LOCK IN SHARE MODE') },
  () => afterInMysql('FOR SHARE', lockingAs('LOCK IN SHARE MODE')),
);

const OPTIONS =
  'ALL|DISTINCT|DISTINCTROW|UNIQUE|HIGH_PRIORITY|STRAIGHT_JOIN|SQL_SMALL_RESULT|SQL_BIG_RESULT|SQL_BUFFER_RESULT|SQL_CACHE|SQL_NO_CACHE|SQL_CALC_FOUND_ROWS';

const from = chooser<ParsedSelect['from']>({ DUAL: () => undefined }, tableList);

function groupBy({ offset }: Found): ParsedSelect['groupBy'] {
  const keys = orderings();
  const totals = accept('WITH ROLLUP|CUBE');
  if (totals?.text === 'WITH CUBE') unmodelled(totals.text, totals.offset);
  return { keys, withRollup: Boolean(totals), offset };
}

const having = ({ offset }: Found): ParsedSelect['having'] => ({ condition: anyExpression(), offset });

const windows = ({ offset }: Found): ParsedSelect['windows'] => ({
  named: commaList(() => ({ name: name(), ...(words('AS') && windowDefinition()) })),
  offset,
});

/** From after the word SELECT, up to ORDER BY, which may belong to a set operation. */
function select(mayHaveInto?: boolean): ParsedSelect {
  let quantity: string | undefined;
  each(OPTIONS, ({ text: option, offset }) => {
    if (!/^(ALL|DISTINCT|UNIQUE)/.test(option)) unmodelled(`SELECT ${option}`, offset);
    else if (quantity && (quantity === 'ALL') !== (option === 'ALL')) unmodelled('ALL together with DISTINCT', offset);
    else quantity = option;
  });
  return {
    kind: 'select',
    distinct: quantity !== undefined && quantity !== 'ALL',
    items: items(),
    into: mayHaveInto ? intoClause() : undefined,
    from: after('FROM', from),
    where: after('WHERE', anyExpression),
    groupBy: after('GROUP BY', groupBy),
    having: after('HAVING', having),
    windows: after('WINDOW', windows),
    orderBy: [],
    limit: undefined,
    locking: undefined,
    with: undefined,
  };
}

export const valueRows = (): ParsedValue[][] => commaList(() => bracketedList(anyValue));

// Whole queries.

const term = rule('term', (mayHaveInto?: boolean): Query => {
  const offset = here();
  expecting('SELECT');
  return (
    after('SELECT', () => select(mayHaveInto)) ??
    after('VALUES', (): Query => ({ kind: 'value-table', rows: valueRows(), orderBy: [], offset })) ?? {
      kind: 'bracketed',
      query: subquery(),
      orderBy: [],
      offset,
    }
  );
});

const withoutBrackets = (inner: Query): Query => (inner.kind === 'bracketed' ? inner.query : inner);

/** A run of operands with the same precedence between them, or `first` if none follows. */
function combined(first: Query, operators: string, operand: () => Query): Query {
  const rest: SetOperand[] = [];
  for (let found = accept(operators); found; found = accept(operators)) {
    const operator = found.text as SetOperand['operator'];
    const keepsDuplicates = accept('ALL|DISTINCT|DISTINCTROW')?.text === 'ALL';
    rest.push({ operator, keepsDuplicates, query: withoutBrackets(operand()), offset: found.offset });
  }
  return rest.length === 0 ? first : { kind: 'set-operation', first: withoutBrackets(first), rest, orderBy: [] };
}

const intersection = (first: Query): Query => combined(first, 'INTERSECT', term);

const laterIntersection = (): Query => intersection(term());

function commonTable(): CommonTable {
  const table = { name: name(), columns: when(() => wordAt(1) === '(', nameList), query: words('AS') && subquery() };
  after('CYCLE', () => [commaList(name), words('RESTRICT')]);
  return table;
}

const withClause = ({ text: phrase, offset }: Found): QueryClauses['with'] => ({
  isRecursive: phrase.includes('RECURSIVE'),
  tables: commaList(commonTable),
  offset,
});

function procedure({ offset }: Found): void {
  unmodelled('PROCEDURE ANALYSE', offset);
  name();
  bracketedList(anyExpression);
}

/** The rest of a query whose first term has been read. */
export function queryFrom(first: Query, mayHaveInto?: boolean, named?: QueryClauses['with']): Query {
  const body = first.into ? first : combined(intersection(first), 'UNION|EXCEPT', laterIntersection);
  const order = orderBy();
  const rows = limit();
  after('PROCEDURE', procedure);
  // INTO may come before the locking clause or after it.
  const lastInto = (): Into | undefined => (mayHaveInto && !body.into ? intoClause() : undefined);
  const early = lastInto();
  const lock = locking();
  const target = early ?? lastInto();
  return action(() => {
    if (body.kind === 'bracketed' && !named && order.length === 0 && !rows && !lock && !target) return body.query;
    body.with = named;
    body.orderBy = order;
    body.limit = rows;
    body.locking = lock;
    body.into ??= target;
    return body;
  });
}

defineQuery((mayHaveInto) => {
  const depth = descend('queries', QUERIES_MAX);
  const named = after('WITH [RECURSIVE]', withClause);
  const whole = queryFrom(term(mayHaveInto), mayHaveInto, named);
  ascend(depth);
  return whole;
});
