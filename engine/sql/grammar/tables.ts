// What follows FROM: tables, derived tables and the joins between them.
import type { IndexHint, Join, NamedTable, TableExpression } from '../parsed-tree';
import { name, nameList, tableName, text } from './names';
import { anyExpression, isSubqueryNext, subquery, tighterThan } from './nesting';
import { PRECEDENCE } from './operators';
import {
  accept,
  action,
  after,
  ascend,
  bracketed,
  choice,
  chooser,
  commaList,
  consume,
  declareRule,
  descend,
  each,
  expecting,
  type Found,
  fail,
  here,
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

export const [tableList, defineTableList] = declareRule<[], TableExpression>('tableList');

/** WINDOW is not reserved, but it cannot be a table's alias. */
const isAliasNext = (): boolean => isNameAt(1) && wordAt(1) !== 'WINDOW';

export const tableAlias = (): string | undefined => after('AS|=', name) ?? when(isAliasNext, name);

const requiredAlias = (): string => {
  accept('AS|=');
  return name();
};

export const partitions = (): unknown =>
  after('PARTITION', ({ offset }) => [unmodelled('PARTITION', offset), nameList()]);

/** The word says whether the value is a time or a transaction's id. */
export function historyPoint(): void {
  when(
    () => wordAt(1) === 'TRANSACTION' || (wordAt(1) === 'TIMESTAMP' && wordAt(2) !== 'Text'),
    () => words('TRANSACTION|TIMESTAMP'),
  );
  tighterThan(PRECEDENCE.predicate);
}

const systemTime = rule('systemTime', (found: Found): void => {
  action(() => unmodelled('FOR SYSTEM_TIME', found.offset));
  choice<unknown>({
    ALL: () => {},
    'AS OF': historyPoint,
    FROM: () => [historyPoint(), words('TO'), historyPoint()],
    BETWEEN: () => [historyPoint(), words('AND'), historyPoint()],
  });
});

const PURPOSES: Record<string, IndexHint['purpose']> = { JOIN: 'JOIN', ORDER: 'ORDER BY', GROUP: 'GROUP BY' };

const indexHint = rule('indexHint', (verb: IndexHint['verb'], offset: number): IndexHint => {
  const purpose = after('FOR', () => accept('JOIN') ?? words('ORDER|GROUP BY', 'JOIN, ORDER BY or GROUP BY'));
  const index = (): string => accept('PRIMARY')?.text ?? name();
  const indexes = when(
    () => verb === 'USE' && wordAt(2) === ')',
    () => words('( )') && [],
    () => bracketed(() => commaList(index)),
  );
  return { verb, purpose: PURPOSES[purpose?.text?.split(' ')[0] ?? ''], indexes, offset };
});

function namedTable(): NamedTable {
  const { database, name: own } = tableName();
  partitions();
  after('FOR SYSTEM_TIME', systemTime);
  const table: NamedTable = { database, name: own, alias: tableAlias(), hints: undefined };
  each('USE|FORCE|IGNORE INDEX|KEY', ({ text: phrase, offset }) => {
    table.hints ??= [];
    table.hints.push(indexHint(phrase.split(' ')[0] as IndexHint['verb'], offset));
  });
  return table;
}

/** The names of the columns. Their types are a loosely checked tail. */
const jsonColumns: () => string[] = rule('jsonColumns', (): string[] => {
  const depth = descend('columns');
  words('COLUMNS');
  const columns = bracketed(() =>
    commaList(() =>
      choice({ 'NESTED PATH': () => consume(T.Text) && jsonColumns() }, () => {
        const column = name();
        choice<unknown>({ 'FOR ORDINALITY': () => {} }, () => [
          skipUntil('PATH', ','),
          words('PATH'),
          text(),
          skipUntil(','),
        ]);
        return [column];
      }),
    ),
  );
  ascend(depth);
  return action(() => columns.flat());
});

function jsonTable({ offset }: Found): TableExpression {
  const document = anyExpression();
  words(',');
  text();
  const columns = jsonColumns();
  words(')');
  return { kind: 'json-table', document, columns, alias: tableAlias() ?? '', offset };
}

function derived(): TableExpression {
  const offset = here();
  const query = subquery();
  after('FOR SYSTEM_TIME', systemTime);
  return { kind: 'derived', query, alias: requiredAlias(), offset };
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

const joinWords = chooser<Found>({
  '[INNER|CROSS] JOIN': (found) => found,
  'NATURAL [INNER] JOIN': (found) => found,
  '[NATURAL] LEFT|RIGHT [OUTER] JOIN': (found) => found,
  '[NATURAL] STRAIGHT_JOIN': (found) => found,
});

const typeOf = (phrase: string): Join['type'] =>
  phrase.includes('LEFT')
    ? 'left'
    : phrase.includes('RIGHT')
      ? 'right'
      : phrase.includes('STRAIGHT')
        ? 'straight'
        : 'inner';

/** `a JOIN (b JOIN c ON d)`, written with no brackets, turned out to mean `(a JOIN b) JOIN c ON d`. */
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
  const { text: phrase = '', offset } = joinWords();
  const first = factor();
  const join: Join = {
    kind: 'join',
    type: typeOf(phrase),
    left,
    right: first,
    isNatural: phrase.includes('NATURAL'),
    offset,
  };
  when(
    () => !join.isNatural,
    () => {
      join.right = joinsAfter(first);
      join.on = after('ON', anyExpression);
      join.using = when(
        () => !join.on,
        () => after('USING', nameList),
      );
    },
  );
  return action(() => {
    if (join.isNatural || join.on || join.using) return join;
    return join.type === 'left' || join.type === 'right' ? fail('ON or USING') : leftmost(join, first);
  });
});

function joinsAfter(first: TableExpression): TableExpression {
  let table = first;
  whilst(isJoinNext, () => {
    table = joinedTo(table);
  });
  return table;
}

// Each join counts as a level until the list ends, since it makes the tree one deeper.
defineTableList(() => {
  const depth = descend('joins');
  let left = joinsAfter(factor());
  each(',', ({ offset }) => {
    descend('joins');
    left = { kind: 'join', type: 'inner', left, right: joinsAfter(factor()), isNatural: false, offset };
  });
  ascend(depth);
  return left;
});
