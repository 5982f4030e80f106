// CREATE, DROP, RENAME and TRUNCATE TABLE, and the statements on databases and sequences.
import {
  keysDeclaredOn,
  type NamedOption,
  type ParsedCreateTable,
  type SchemaStatement,
  type TableElement,
} from '../parsed-schema-tree';
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { column } from './columns';
import { keyOrConstraint } from './keys';
import { definedName, definedTable, ifExists, ifNotExists, name, tableName, tableNames } from './names';
import { isSubqueryNext, query } from './nesting';
import { clauses, databaseOptions, flag, lockWait, numeral, optionWith, tableOptions } from './options';
import { partitioning } from './partitions';
import { QUERY_STARTS } from './rows';
import {
  accept,
  action,
  after,
  bracketed,
  type Choices,
  chooser,
  commaList,
  type Found,
  fail,
  forgiving,
  here,
  isLenient,
  isNameAt,
  rule,
  skipUntil,
  when,
  wordAt,
  words,
} from './rules';

/** Where a statement's leading words include the word. */
export const placeIf = (head: Found, word: string): Found | undefined => (head.text.includes(word) ? head : undefined);

// Tables.

/** A lenient reading leaves out an item that it cannot read, and whatever is left over after one. */
export function forgivingList<Item>(item: () => Item | Item[]): Item[] {
  return commaList(() => {
    const read = forgiving(item) ?? [];
    when(isLenient, () => skipUntil(','));
    return read;
  }).flat() as Item[];
}

function element(): TableElement {
  const offset = here();
  const asColumn = (): TableElement => {
    action(() => isNameAt(1) || isLenient() || fail('a column or a key'));
    return { kind: 'add-column', column: column(), ifNotExists: false, offset };
  };
  return keyOrConstraint() ?? asColumn();
}

export const elements = (): TableElement[] => bracketed(() => forgivingList(element));

function sorted(listed: TableElement[]): Pick<ParsedCreateTable, 'columns' | 'keys' | 'checks' | 'periods'> {
  return {
    columns: listed.flatMap((each) => (each.kind === 'add-column' ? each.column : [])),
    keys: listed.flatMap((each) =>
      each.kind === 'add-column' ? keysDeclaredOn(each.column) : each.kind === 'add-key' ? each.key : [],
    ),
    checks: listed.flatMap((each) => (each.kind === 'add-check' ? each.check : [])),
    periods: listed.flatMap((each) => (each.kind === 'add-period' ? each.period : [])),
  };
}

const likeTable = ({ offset }: Found): ParsedCreateTable['like'] => ({ table: tableName(), offset });

function selection(): ParsedCreateTable['select'] {
  const offset = here();
  const onDuplicate = accept('IGNORE|REPLACE')?.text as 'IGNORE' | 'REPLACE' | undefined;
  accept('AS');
  return { query: query(), onDuplicate, offset };
}

const isSelectionNext = (): boolean => QUERY_STARTS.has(wordAt(1)) || /^(IGNORE|REPLACE|AS)$/.test(wordAt(1));

type TableBody = Omit<ParsedCreateTable, 'kind' | 'table' | 'ifNotExists'>;

const tableBody = rule('tableBody', (): TableBody => {
  const listed = when(() => wordAt(1) === '(' && !isSubqueryNext(), elements) ?? [];
  const body = {
    ...sorted(listed),
    options: tableOptions(),
    partitioning: forgiving(() => after('PARTITION BY', ({ offset }) => partitioning(offset))),
    select: forgiving(() => when(isSelectionNext, selection)),
  };
  action(() => listed.length === 0 && !body.select && wordAt(1) !== 'EOF' && wordAt(1) !== ';' && fail("'('"));
  return body;
});

function createTable(head: Found): ParsedCreateTable {
  const start = { ifNotExists: ifNotExists(), table: definedTable() };
  const like =
    after('LIKE', likeTable) ??
    when(
      () => wordAt(1) === '(' && wordAt(2) === 'LIKE',
      () => bracketed(() => likeTable(words('LIKE'))),
    );
  return {
    kind: 'create-table',
    orReplace: placeIf(head, 'REPLACE'),
    temporary: placeIf(head, 'TEMPORARY'),
    ...start,
    ...(like ? { ...sorted([]), options: {}, like } : tableBody()),
  };
}

function dropTables(head: Found): SchemaStatement {
  const drop = { ifExists: ifExists(), tables: tableNames(), wait: lockWait() };
  // MariaDB reads these words and does nothing with them.
  accept('RESTRICT|CASCADE');
  return { kind: 'drop-table', temporary: placeIf(head, 'TEMPORARY'), ...drop };
}

const renameTables = ({ offset }: Found): SchemaStatement => ({
  kind: 'rename-tables',
  ifExists: ifExists(),
  renames: commaList(() => ({ from: tableName(), wait: lockWait(), to: words('TO') && tableName() })),
  offset,
});

// Databases.

const isDatabaseNameNext = (): boolean => isNameAt(1) && !(wordAt(1) === 'COMMENT' && /^(=|Text)$/.test(wordAt(2)));

function alterDatabase({ offset }: Found): ParsedStatement {
  const named = when(isDatabaseNameNext, name);
  const start = here();
  const upgrade = after('UPGRADE DATA DIRECTORY NAME', () => unsupported('ALTER DATABASE', offset));
  const options = databaseOptions();
  action(() => here() === start && fail('a database option'));
  return upgrade ?? { kind: 'alter-database', name: named, options, offset };
}

// Sequences.

const signedNumeral = (): string => `${accept('+|-')?.text ?? ''}${action(numeral)}`;

const amount = optionWith(signedNumeral);

const SETTINGS: Choices<NamedOption | undefined> = {
  'MINVALUE|MAXVALUE|CACHE': amount,
  'INCREMENT [BY]': (found) => amount({ ...found, text: 'INCREMENT' }),
  'START [WITH]': (found) => amount({ ...found, text: 'START' }),
  'NO MINVALUE|MAXVALUE': (found) => flag({ ...found, text: found.text.replace(' ', '') }),
  'NOMINVALUE|NOMAXVALUE|NOCACHE|CYCLE|NOCYCLE': flag,
};

const restart = (found: Found): NamedOption =>
  when(
    () => found.text !== 'RESTART' || /^(Digits|[-+=])$/.test(wordAt(1)),
    () => amount({ ...found, text: 'RESTART' }),
  ) ?? flag(found);

const sequenceSetting = chooser(SETTINGS, () => undefined);

const alteredSetting = chooser({ ...SETTINGS, 'RESTART [WITH]': restart }, () => undefined);

const createSequence = ({ text: phrase, offset }: Found): SchemaStatement => ({
  kind: 'create-sequence',
  orReplace: phrase.includes('REPLACE'),
  isTemporary: phrase.includes('TEMPORARY'),
  ifNotExists: ifNotExists(),
  sequence: tableName(),
  settings: clauses(sequenceSetting),
  options: tableOptions(),
  offset,
});

function alterSequence({ offset }: Found): SchemaStatement {
  const change = { ifExists: ifExists(), sequence: tableName(), settings: clauses(alteredSetting) };
  action(() => change.settings.length === 0 && fail('something to alter'));
  return { kind: 'alter-sequence', ...change, offset };
}

export const schemaStatements: Statements = {
  'CREATE [OR REPLACE] [TEMPORARY] TABLE': createTable,
  'DROP [TEMPORARY] TABLE|TABLES': dropTables,
  'RENAME TABLE|TABLES': renameTables,
  'TRUNCATE [TABLE]': () => ({ kind: 'truncate', table: tableName(), wait: lockWait() }),
  'CREATE [OR REPLACE] DATABASE|SCHEMA': (head) => ({
    kind: 'create-database',
    orReplace: placeIf(head, 'REPLACE'),
    ifNotExists: ifNotExists(),
    name: definedName(),
    options: databaseOptions(),
  }),
  'ALTER DATABASE|SCHEMA': alterDatabase,
  'DROP DATABASE|SCHEMA': () => ({ kind: 'drop-database', ifExists: ifExists(), name: name() }),
  'CREATE [OR REPLACE] [TEMPORARY] SEQUENCE': createSequence,
  'ALTER SEQUENCE': alterSequence,
  'DROP [TEMPORARY] SEQUENCE': ({ text: phrase, offset }) => ({
    kind: 'drop-sequence',
    isTemporary: phrase.includes('TEMPORARY'),
    ifExists: ifExists(),
    sequences: tableNames(),
    offset,
  }),
};
