// The statements that read and change rows, and EXPLAIN of one.

import type { ColumnPath, TableName } from '../expression-tree';
import type {
  Explain,
  ParsedAssignment,
  ParsedDelete,
  ParsedInsert,
  ParsedUpdate,
  Returning,
  RowStatement,
} from '../parsed-tree';
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { anyValue } from './expressions';
import { atName, characterSet, columnPath, count, label, name, tableName, text } from './names';
import { anyExpression, isSubqueryNext, limit, orderBy, plainLimit, query, tighterThan } from './nesting';
import { PRECEDENCE } from './operators';
import { fileFormat, items, queryFrom, valueRows } from './queries';
import {
  accept,
  action,
  after,
  bracketed,
  bracketedList,
  choice,
  chooser,
  commaList,
  each,
  type Found,
  fail,
  here,
  isAt,
  isLenient,
  isNameAt,
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import { historyPoint, partitions, tableAlias, tableList } from './tables';
import * as T from './tokens';

/** These words matter only to engines that lock whole tables. */
const priority = (head: Found, options: string): unknown =>
  after(options, ({ text: option, offset }) => unmodelled(`${head.text} ${option}`, offset));

const assignments = rule('assignments', (): ParsedAssignment[] =>
  commaList(() => ({ column: columnPath(), value: words('=|:=', "'='") && anyValue() })),
);

const returning = (): Returning | undefined => after('RETURNING', ({ offset }) => ({ items: items(), offset }));

const where = (): ParsedUpdate['where'] => after('WHERE', anyExpression);

/** `t.*` stands for every column. */
function insertedColumn(): ColumnPath {
  if (wordAt(2) !== '.' || wordAt(3) !== '*') return columnPath();
  unmodelled('* in a list of columns', here());
  const table = name();
  words('. *');
  return { table, name: '*' };
}

type Rows = Pick<ParsedInsert, 'columns' | 'source'>;

function assignedRow(): Rows {
  const assigned = assignments();
  return action(() => ({
    columns: assigned.map(({ column }) => column),
    source: { kind: 'values', rows: [assigned.map(({ value }) => value)] },
  }));
}

/** With more clauses after them, the rows are the start of a query. */
function listedRows({ offset }: Found): Rows['source'] {
  const rows = valueRows();
  const goesOn = /^(UNION|INTERSECT|EXCEPT|ORDER|LIMIT|OFFSET|FETCH)$/.test(wordAt(1));
  return goesOn ? queryFrom({ kind: 'value-table', rows, orderBy: [], offset }) : { kind: 'values', rows };
}

const source = chooser<Rows['source']>({ 'VALUES|VALUE': listedRows }, () => {
  action(() => QUERY_STARTS.has(wordAt(1)) || fail('VALUES, SELECT or SET'));
  return query();
});

const insertedRows = chooser<Rows>({ SET: assignedRow }, () => ({
  columns: wordAt(1) === '(' && !isSubqueryNext() ? bracketedList(insertedColumn) : [],
  source: source(),
}));

const upsert = ({ offset }: Found): ParsedInsert['onDuplicate'] => ({ assignments: assignments(), offset });

function insert(head: Found): ParsedInsert {
  const isInsert = head.text === 'INSERT';
  priority(head, isInsert ? 'LOW_PRIORITY|DELAYED|HIGH_PRIORITY' : 'LOW_PRIORITY|DELAYED');
  const ignore = isInsert ? accept('IGNORE') : undefined;
  accept('INTO');
  const table = tableName();
  partitions();
  const { columns, source: rows } = insertedRows();
  return {
    kind: 'insert',
    table,
    columns,
    source: rows,
    replaces: isInsert ? undefined : head,
    ignore,
    onDuplicate: isInsert ? after('ON DUPLICATE KEY UPDATE', upsert) : undefined,
    returning: returning(),
  };
}

function portion({ offset }: Found): void {
  unmodelled('FOR PORTION OF', offset);
  name();
  words('FROM');
  tighterThan(PRECEDENCE.predicate);
  words('TO');
  tighterThan(PRECEDENCE.predicate);
}

function update(head: Found): ParsedUpdate {
  priority(head, 'LOW_PRIORITY');
  const ignore = accept('IGNORE');
  const table = tableList();
  after('FOR PORTION OF', (found) => [portion(found), tableAlias()]);
  words('SET');
  return {
    kind: 'update',
    ignore,
    table,
    assignments: assignments(),
    where: where(),
    orderBy: orderBy(),
    limit: plainLimit(),
  };
}

function deletedTable(): TableName {
  const first = name();
  const second = wordAt(2) === '*' ? undefined : after('.', name);
  accept('. *');
  return second === undefined ? { name: first } : { database: first, name: second };
}

type Deletion = Omit<ParsedDelete, 'kind'>;

/** `a, b FROM tables` or, after FROM, `a, b USING tables`. */
function fromSeveral(word: 'FROM' | 'USING'): Deletion {
  const targets = { offset: here(), tables: commaList(deletedTable) };
  words(word);
  return { targets, table: tableList(), where: where(), orderBy: [] };
}

function fromOne(): Deletion {
  const table = { ...tableName(), alias: when(isLenient, tableAlias) };
  partitions();
  after('FOR PORTION OF', portion);
  return {
    table,
    where: where(),
    orderBy: orderBy(),
    limit: plainLimit(),
    returning: returning(),
  };
}

function isTargetListNext(): boolean {
  const end = wordAt(2) === '.' && wordAt(3) !== '*' ? 4 : 2;
  return [',', '.', 'USING'].includes(wordAt(end));
}

const deletion = chooser<Deletion>({ FROM: () => when(isTargetListNext, () => fromSeveral('USING'), fromOne) }, () => {
  action(() => isNameAt(1) || fail('FROM'));
  return fromSeveral('FROM');
});

function remove(head: Found): ParsedDelete {
  let ignore: Found | undefined;
  each('LOW_PRIORITY|QUICK|IGNORE', (option) => {
    if (option.text === 'IGNORE') ignore = option;
    else unmodelled(`${head.text} ${option.text}`, option.offset);
  });
  return { kind: 'delete', ignore, ...deletion() };
}

const CHANGES = { 'INSERT|REPLACE': insert, UPDATE: update, DELETE: remove };

/** A query may begin with a bracket, so it is read from its first token, and is not a row in the table of statements. */
export const QUERY_STARTS = new Set(['SELECT', 'WITH', 'VALUES', '(']);

export const wholeQuery = (): RowStatement => query(true);

const explained = rule('explained', chooser<RowStatement>(CHANGES, wholeQuery));

const isExplainableAt = (ahead: number): boolean =>
  QUERY_STARTS.has(wordAt(ahead)) || /^(INSERT|REPLACE|UPDATE|DELETE)$/.test(wordAt(ahead));

function explain({ text: phrase, offset }: Found): Explain {
  const older = phrase === 'ANALYZE' ? undefined : (accept('EXTENDED [ALL]') ?? accept('PARTITIONS'));
  const named = older?.text.split(' ')[0] ?? after('FORMAT =', label)?.toUpperCase();
  return {
    kind: 'explain',
    analyzes: phrase === 'ANALYZE',
    format: named ?? 'TRADITIONAL',
    statement: explained(),
    offset,
  };
}

function describe(): ParsedStatement {
  const table = tableName();
  if (isNameAt(1) || isAt(1, T.Text)) {
    unmodelled('DESCRIBE of one column', here());
    label();
  }
  return { kind: 'show-columns', table };
}

const isExplainOptionNext = (): boolean =>
  (wordAt(1) === 'FORMAT' && wordAt(2) === '=') ||
  (/^(EXTENDED|PARTITIONS)$/.test(wordAt(1)) && (isExplainableAt(2) || wordAt(2) === 'ALL'));

function load({ text: phrase, offset }: Found): ParsedStatement {
  words('[LOW_PRIORITY|CONCURRENT] [LOCAL] INFILE');
  text();
  words('[REPLACE|IGNORE] INTO TABLE');
  tableName();
  partitions();
  characterSet();
  after('ROWS IDENTIFIED BY', text);
  fileFormat();
  after('IGNORE', () => [count(), words('LINES|ROWS')]);
  if (wordAt(1) === '(') bracketedList(() => (isAt(1, T.AtName) ? atName() : columnPath()));
  after('SET', assignments);
  return unsupported(phrase, offset);
}

function handlerRead(): void {
  if (!accept('FIRST|NEXT')) {
    name();
    if (!accept('FIRST|NEXT|PREV|LAST') && words('=|<|<=|>|>=')) bracketed(() => commaList(anyValue));
  }
  where();
  limit();
}

function handler({ offset }: Found): ParsedStatement {
  tableName();
  choice<unknown>({ OPEN: tableAlias, READ: handlerRead, CLOSE: () => {} });
  return unsupported('HANDLER', offset);
}

export const rowStatements: Statements = {
  ...CHANGES,
  'DELETE HISTORY FROM': ({ offset }) => {
    tableName();
    partitions();
    after('BEFORE SYSTEM_TIME', historyPoint);
    return unsupported('DELETE HISTORY', offset);
  },
  'EXPLAIN|DESCRIBE|DESC': (head) => (isExplainableAt(1) || isExplainOptionNext() ? explain(head) : describe()),
  'EXPLAIN|DESCRIBE|DESC [FORMAT = JSON] FOR CONNECTION': ({ offset }) =>
    anyExpression() && unsupported('EXPLAIN FOR CONNECTION', offset),
  ANALYZE: explain,
  'LOAD DATA|XML': load,
  HANDLER: handler,
};
