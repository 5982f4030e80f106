// What follows FROM: tables, derived tables and the joins between them.

import type { IndexHint, Join, NamedTable, TableExpression } from '../parsed-tree';
import { name, nameList, tableName, text } from './names';
import { anyExpression, isSubqueryNext, subquery, tighterThan } from './nesting';
import { PRECEDENCE } from './operators';
import {
  accept,
  after,
  ascend,
  bracketed,
  choice,
  chooser,
  commaList,
  consume,
  descend,
  each,
  expecting,
  type Found,
  fail,
  here,
  isAt,
  isLenient,
  isNameAt,
  rule,
  skipUntil,
  unmodelled,
  when,
  whilst,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

/** WINDOW is not reserved, but it cannot be a table's alias. */
const isAliasNext = (): boolean => isNameAt(1) && wordAt(1) !== 'WINDOW';

export const tableAlias = (): string | undefined => after('AS|=', name) ?? when(isAliasNext, name);

const requiredAlias = (): string => {
  accept('AS|=');
  return name();
};

export const partitions = (): unknown =>
  after('PARTITION', ({ offset }) => [unmodelled('PARTITION', offset), nameList()]);

/** A word may say whether it is a time or a transaction's id. TIMESTAMP before a string is part of the literal. */
export function historyPoint(): void {
  if (wordAt(1) === 'TRANSACTION' || !isAt(2, T.Text)) accept('TRANSACTION|TIMESTAMP');
  tighterThan(PRECEDENCE.predicate);
}

function systemTime({ offset }: Found): void {
  unmodelled('FOR SYSTEM_TIME', offset);
  choice<unknown>({
    ALL: () => {},
    'AS OF': historyPoint,
    FROM: () => [historyPoint(), words('TO'), historyPoint()],
    BETWEEN: () => [historyPoint(), words('AND'), historyPoint()],
  });
}

const indexName = (): string => accept('PRIMARY')?.text ?? name();

function indexHint({ text: phrase, offset }: Found): IndexHint {
  const verb = phrase.split(' ')[0] as IndexHint['verb'];
  const purpose = after('FOR', () => accept('JOIN') ?? words('ORDER|GROUP BY', 'JOIN, ORDER BY or GROUP BY'))?.text;
  const indexes = verb === 'USE' && accept('( )') ? [] : bracketed(() => commaList(indexName));
  return { verb, purpose: purpose as IndexHint['purpose'], indexes, offset };
}

function namedTable(): NamedTable {
  const { database, name: own } = tableName();
  partitions();
  after('FOR SYSTEM_TIME', systemTime);
  const table: NamedTable = { database, name: own, alias: tableAlias(), hints: undefined };
  each('USE|FORCE|IGNORE INDEX|KEY', (found) => {
    table.hints ??= [];
    table.hints.push(indexHint(found));
  });
  return table;
}

function jsonPath(): void {
  if (isAt(1, T.Introducer)) consume(T.Introducer);
  text();
}

/** Its type is loosely checked. */
function jsonColumn(): string[] {
  if (accept('NESTED PATH')) {
    jsonPath();
    return jsonColumns();
  }
  const column = name();
  if (accept('FOR ORDINALITY')) return [column];
  skipUntil('PATH', ',');
  words('PATH');
  jsonPath();
  each('NULL|ERROR|DEFAULT', ({ text: word }) => {
    if (word === 'DEFAULT') tighterThan(PRECEDENCE.sign);
    words('ON EMPTY|ERROR');
  });
  return [column];
}

const jsonColumns: () => string[] = rule('jsonColumns', (): string[] => {
  const depth = descend('columns');
  words('COLUMNS|FIELDS', 'COLUMNS');
  const columns = bracketed(() => commaList(jsonColumn));
  ascend(depth);
  return columns.flat();
});

function jsonTable({ offset }: Found): TableExpression {
  const document = anyExpression();
  words(',');
  jsonPath();
  const columns = jsonColumns();
  words(')');
  return { kind: 'json-table', document, columns, alias: tableAlias() ?? '', offset };
}

function derived(): TableExpression {
  const offset = here();
  const query = subquery();
  after('FOR SYSTEM_TIME', systemTime);
  return {
    kind: 'derived',
    query,
    alias: requiredAlias(),
    columns: when(() => isLenient() && wordAt(1) === '(', nameList),
    offset,
  };
}

/** The escape of ODBC, as in `{OJ a LEFT JOIN b ON c}`. */
function escaped(): TableExpression {
  name();
  const table = tableList();
  words('}');
  return table;
}

const unbracketed = chooser<TableExpression>({ 'JSON_TABLE (': jsonTable, '{': escaped }, namedTable);

const inBrackets = (): TableExpression => when(isSubqueryNext, derived, () => bracketed(tableList));

const factor = rule('factor', (): TableExpression => {
  expecting('a table');
  return when(() => wordAt(1) === '(', inBrackets, unbracketed);
});

const JOIN_WORDS = new Set(['JOIN', 'INNER', 'CROSS', 'STRAIGHT_JOIN', 'LEFT', 'RIGHT', 'NATURAL']);

const isJoinNext = (): boolean => JOIN_WORDS.has(wordAt(1));

const joinOf =
  (type: Join['type']) =>
  ({ text: phrase, offset }: Found) => ({ type, isNatural: phrase.startsWith('NATURAL'), offset });

const joinWords = chooser({
  '[NATURAL] [INNER] JOIN': joinOf('inner'),
  'CROSS JOIN': joinOf('inner'),
  '[NATURAL] STRAIGHT_JOIN': joinOf('straight'),
  '[NATURAL] LEFT [OUTER] JOIN': joinOf('left'),
  '[NATURAL] RIGHT [OUTER] JOIN': joinOf('right'),
});

/**
 * A join that has no condition takes only the first table on its right: `a JOIN b JOIN c ON d` means
 * `(a JOIN b) JOIN c ON d`. MariaDB: `st_select_lex::add_cross_joined_table`.
 */
function leftmost(join: Join, first: TableExpression): TableExpression {
  const top = join.right;
  let lowest = top;
  while (lowest.kind === 'join' && lowest !== first && lowest.left !== first) lowest = lowest.left;
  if (lowest.kind !== 'join' || lowest === first) return join;
  lowest.left = { ...join, right: first };
  return top;
}

/** Joins nest to the right for as long as they owe a condition, as in `a JOIN b JOIN c ON d ON e`. */
const joinedTo: (left: TableExpression) => TableExpression = rule('join', (left: TableExpression): TableExpression => {
  descend('joins');
  const { type, isNatural, offset } = joinWords();
  const first = factor();
  const join: Join = { kind: 'join', type, left, right: first, isNatural, offset };
  if (isNatural) return join;
  join.right = joinsAfter(first);
  join.on = after('ON', anyExpression);
  if (!join.on) join.using = after('USING', nameList);
  if (join.on || join.using) return join;
  return type === 'left' || type === 'right' ? fail('ON or USING') : leftmost(join, first);
});

function joinsAfter(first: TableExpression): TableExpression {
  let table = first;
  whilst(isJoinNext, () => {
    table = joinedTo(table);
  });
  return table;
}

// Each join counts as a level until the list ends, since it makes the tree one deeper.
export const tableList: () => TableExpression = rule('tableList', (): TableExpression => {
  const depth = descend('joins');
  let left = joinsAfter(factor());
  each(',', ({ offset }) => {
    descend('joins');
    left = { kind: 'join', type: 'inner', left, right: joinsAfter(factor()), isNatural: false, offset };
  });
  ascend(depth);
  return left;
});
