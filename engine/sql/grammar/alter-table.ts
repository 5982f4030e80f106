// ALTER TABLE, and CREATE INDEX and DROP INDEX, which are read as forms of it. MariaDB: `alter_list_item`.
import type {
  ColumnPosition,
  ExtraAlteration,
  ParsedAlteration,
  ParsedAlterTable,
  ParsedKey,
  TableElement,
} from '../parsed-schema-tree';
import type { Statements } from '../statement-tree';
import { column } from './columns';
import { anyOperand } from './expressions';
import { keyKindIn, keyMethod, keyOptions, keyOrConstraint, keyParts } from './keys';
import { count, definedName, definedTable, ifExists, ifNotExists, labelOrDefault, name, tableName } from './names';
import { orderings } from './nesting';
import { assigned, clauses, lockWait, tableOptionRun } from './options';
import { partition, partitionCount, partitioning, partitionList } from './partitions';
import {
  accept,
  action,
  after,
  type Choices,
  choice,
  chooser,
  commaList,
  type Found,
  fail,
  here,
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import { elements, forgivingList, placeIf } from './schema';

type Node<Alteration> = Alteration extends unknown ? Omit<Alteration, 'phrase' | 'offset'> : never;

/** Makes the reader of an alteration that the engine lacks. It is called by its leading words, unless given others. */
const extra =
  (read: (phrase: string) => Node<ExtraAlteration>, called?: string) =>
  ({ text: phrase, offset }: Found): ExtraAlteration => ({ ...read(phrase), phrase: called ?? phrase, offset });

const target = (): { ifExists: boolean; name: string } => ({ ifExists: ifExists(), name: definedName() });

// Columns and keys.

const position = (): ColumnPosition | undefined =>
  after('FIRST', (): ColumnPosition => 'first') ?? after('AFTER', () => ({ after: definedName() }));

function addColumns({ offset }: Found): TableElement[] {
  const mayExist = ifNotExists();
  return when(
    () => wordAt(1) === '(',
    () => elements().map((element) => ({ ...element, ifNotExists: mayExist })),
    (): TableElement[] => [
      { kind: 'add-column', ifNotExists: mayExist, column: column(), position: position(), offset },
    ],
  );
}

function modifyColumn(): Node<ExtraAlteration> {
  const change = { ifExists: ifExists(), column: column(), position: position() };
  return { kind: 'change-column', name: change.column.name, ...change };
}

function alterColumn(): Node<ExtraAlteration> {
  const named = target();
  return choice<Node<ExtraAlteration>>({
    'SET DEFAULT': () => ({ kind: 'set-default', ...named, value: anyOperand() }),
    'DROP DEFAULT': () => ({ kind: 'set-default', ...named }),
    'SET VISIBLE|INVISIBLE': ({ text }) => ({ kind: 'set-column-visible', ...named, isOn: text === 'SET VISIBLE' }),
  });
}

function dropColumn(): Node<ExtraAlteration> {
  const named = target();
  accept('RESTRICT|CASCADE');
  return { kind: 'drop-column', ...named };
}

const renamed = (kind: 'rename-column' | 'rename-key') =>
  extra(() => ({ kind, ...target(), to: words('TO') && definedName() }));

// VISIBLE, ENFORCED and DROP CHECK are MySQL's.
const COLUMNS_AND_KEYS: Choices<ParsedAlteration | ParsedAlteration[]> = {
  ADD: (found) => keyOrConstraint() ?? addColumns(found),
  'ADD COLUMN': addColumns,
  'MODIFY [COLUMN]': extra(modifyColumn, 'MODIFY'),
  'CHANGE [COLUMN]': extra(
    () => ({ kind: 'change-column', ...target(), column: column(), position: position() }),
    'CHANGE',
  ),
  'ALTER [COLUMN]': extra(alterColumn, 'ALTER COLUMN'),
  'ALTER KEY|INDEX': extra(() => ({
    kind: 'set-key-visible',
    ...target(),
    isOn: /^(NOT|VISIBLE)/.test((accept('VISIBLE|INVISIBLE') ?? words('[NOT] IGNORED')).text),
  })),
  'ALTER CHECK|CONSTRAINT': extra(() => ({
    kind: 'set-enforced',
    ...target(),
    isOn: words('[NOT] ENFORCED').text === 'ENFORCED',
  })),
  'DROP [COLUMN]': extra(dropColumn, 'DROP COLUMN'),
  'DROP KEY|INDEX': () => ({ kind: 'drop-key', ...target() }),
  'DROP [CONSTRAINT] PRIMARY KEY': () => ({ kind: 'drop-key', ifExists: false, name: 'PRIMARY' }),
  'DROP FOREIGN KEY': extra(() => ({ kind: 'drop-foreign-key', ...target() })),
  'DROP CONSTRAINT|CHECK': extra(() => ({ kind: 'drop-constraint', ...target() })),
  'DROP PERIOD [IF EXISTS] FOR': extra(
    (phrase) => ({ kind: 'drop-period', ifExists: phrase.includes('EXISTS'), name: name() }),
    'DROP PERIOD',
  ),
  'RENAME COLUMN': renamed('rename-column'),
  'RENAME KEY|INDEX': renamed('rename-key'),
};

// The table as a whole.

const convert = extra(
  () => ({ kind: 'convert', charset: labelOrDefault(), collation: after('COLLATE', labelOrDefault) }),
  'CONVERT',
);

const MANNER: Choices<ExtraAlteration> = {
  'ALGORITHM|LOCK': extra((word) => ({
    kind: word === 'LOCK' ? 'lock' : 'algorithm',
    value: assigned(() => accept('DEFAULT')?.text ?? action(name)),
  })),
};

const WHOLE_TABLE: Choices<ParsedAlteration> = {
  ...MANNER,
  FORCE: () => ({ kind: 'rebuild', options: {} }),
  'RENAME [TO|AS|=]': extra(() => ({ kind: 'rename-table', to: tableName() }), 'RENAME'),
  'CONVERT TO CHARSET': convert,
  'CONVERT TO CHARACTER|CHAR SET': convert,
  'ORDER BY': extra(() => ({ kind: 'order-rows', orderBy: orderings() })),
  'ADD|DROP SYSTEM VERSIONING': extra((phrase) => ({ kind: 'set-versioning', isOn: phrase.startsWith('ADD') })),
  'ENABLE|DISABLE KEYS': extra((phrase) => ({ kind: 'set-keys-enabled', isOn: phrase.startsWith('ENABLE') })),
  'DISCARD TABLESPACE': extra(() => ({ kind: 'discard-tablespace' })),
  'IMPORT TABLESPACE': extra(() => ({ kind: 'import-tablespace' })),
};

// Partitions.

const unlogged = (): unknown => accept('NO_WRITE_TO_BINLOG|LOCAL');

const partitionNames = (): string[] | undefined => (accept('ALL') ? undefined : commaList(name));

const REPARTITION: Choices<ExtraAlteration> = {
  'PARTITION BY': (found) => extra(() => ({ kind: 'partition', partitioning: partitioning(found.offset) }))(found),
  'REMOVE PARTITIONING': extra(() => ({ kind: 'remove-partitioning' })),
};

const PARTITIONS: Choices<ExtraAlteration> = {
  ...REPARTITION,
  'ADD PARTITION': extra(() => {
    ifNotExists();
    unlogged();
    return {
      kind: 'partitions',
      count: after('PARTITIONS', partitionCount),
      into: when(() => wordAt(1) === '(', partitionList),
    };
  }),
  'DROP PARTITION': extra(() => {
    ifExists();
    return { kind: 'partitions', names: commaList(name) };
  }),
  'REBUILD|OPTIMIZE|ANALYZE|CHECK|REPAIR|TRUNCATE PARTITION': extra(() => {
    unlogged();
    const names = partitionNames();
    clauses(() => accept('QUICK|FAST|MEDIUM|EXTENDED|CHANGED|USE_FRM') ?? accept('FOR UPGRADE'));
    return { kind: 'partitions', names };
  }),
  'COALESCE PARTITION': extra(() => {
    unlogged();
    return { kind: 'partitions', count: count() };
  }),
  'REORGANIZE PARTITION': extra(() => {
    unlogged();
    const names = when(
      () => !/^(EOF|;)$/.test(wordAt(1)),
      () => commaList(name),
    );
    return { kind: 'partitions', names, into: names && words('INTO') && partitionList() };
  }),
  'EXCHANGE PARTITION': extra(() => ({
    kind: 'partitions',
    names: [name()],
    table: words('WITH TABLE') && tableName(),
  })),
  'CONVERT PARTITION': extra(() => ({ kind: 'partitions', names: [name()], table: words('TO TABLE') && tableName() })),
  'CONVERT TABLE': extra(() => ({ kind: 'partitions', table: tableName(), into: [words('TO') && partition()] })),
};

// Statements.

function newOptions(): ParsedAlteration {
  const start = here();
  const options = tableOptionRun();
  action(() => here() === start && fail('ADD, DROP, FORCE or a table option'));
  return { kind: 'rebuild', options };
}

const ofPartitions = rule(
  'partitionAlteration',
  chooser<ParsedAlteration | undefined>(PARTITIONS, () => undefined),
);

const ofTheRest = rule('alteration', chooser({ ...COLUMNS_AND_KEYS, ...WHOLE_TABLE }, newOptions));

/** It needs no comma before it. */
const repartition = chooser<ParsedAlteration[]>(
  Object.fromEntries(Object.entries(REPARTITION).map(([phrase, read]) => [phrase, (found) => [read(found)]])),
  () => [],
);

const alterations = (): ParsedAlteration[] => forgivingList(() => ofPartitions() ?? ofTheRest());

function alterTable(head: Found): ParsedAlterTable {
  const start = { ifExists: accept('IF EXISTS'), table: definedTable(), wait: lockWait() };
  const listed = when(() => !/^(EOF|;)$/.test(wordAt(1)), alterations) ?? [];
  // ONLINE means LOCK=NONE.
  if (head.text.includes('ONLINE')) listed.push({ kind: 'lock', value: 'NONE', phrase: 'LOCK', offset: head.offset });
  return { kind: 'alter-table', ignore: placeIf(head, 'IGNORE'), ...start, alterations: listed.concat(repartition()) };
}

const manner = chooser<ParsedAlteration | undefined>(MANNER, () => undefined);

function createIndex(head: Found): ParsedAlterTable {
  const mayExist = ifNotExists();
  const keyName = definedName();
  const method = keyMethod();
  const table = words('ON') && definedTable();
  const [parts, wait, options] = [keyParts(), lockWait(), method.concat(keyOptions())];
  const key: ParsedKey = { kind: keyKindIn(head.text), name: keyName, parts, options, offset: head.offset };
  if (head.text.includes('REPLACE')) unmodelled('CREATE OR REPLACE INDEX', head.offset);
  const alterations: ParsedAlteration[] = [{ kind: 'add-key', key, ifNotExists: mayExist }, ...clauses(manner)];
  return { kind: 'alter-table', table, wait, alterations, isIndexStatement: true };
}

function dropIndex(): ParsedAlterTable {
  const drop: ParsedAlteration = { kind: 'drop-key', ...target() };
  const table = words('ON') && tableName();
  return {
    kind: 'alter-table',
    table,
    wait: lockWait(),
    alterations: [drop, ...clauses(manner)],
    isIndexStatement: true,
  };
}

export const alterTableStatements: Statements = {
  'ALTER [ONLINE] [IGNORE] TABLE': alterTable,
  'ALTER IGNORE ONLINE TABLE': alterTable,
  'CREATE [OR REPLACE] [UNIQUE|FULLTEXT|SPATIAL] INDEX': createIndex,
  'DROP INDEX': dropIndex,
};
