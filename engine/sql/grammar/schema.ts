import type {
  Alteration,
  AlterTable,
  CollationClause,
  ColumnClause,
  CreateTable,
  KeyClause,
  TableOptions,
} from '../schema-tree';
import type { Statements } from '../statement-tree';
import { operand } from './expressions';
import { count, ifExists, ifNotExists, label, name, tableName, tableNames, text } from './names';
import { accept, after, atLeastOne, bracketed, commaList, consume, many, option, or, rule, words } from './rules';
import * as T from './tokens';

/** Each type that a column can have, by each of its names. */
const TYPE_NAMES: Record<string, string> = {
  TINYINT: 'TINYINT',
  SMALLINT: 'SMALLINT',
  MEDIUMINT: 'MEDIUMINT',
  INT: 'INT',
  INTEGER: 'INT',
  BIGINT: 'BIGINT',
  BOOL: 'BOOL',
  BOOLEAN: 'BOOL',
  CHAR: 'CHAR',
  VARCHAR: 'VARCHAR',
  BINARY: 'BINARY',
  VARBINARY: 'VARBINARY',
  DATETIME: 'DATETIME',
};

const TYPES = Object.keys(TYPE_NAMES).join('|');

const createTable = rule('createTable', (): CreateTable => {
  const mayExist = ifNotExists();
  const table = tableName();
  words('(');
  const parts = commaList(() =>
    or<KeyClause | ColumnClause>(1, {
      ERR_MSG: 'a column or a key',
      DEF: [{ ALT: key }, { ALT: column }],
    }),
  );
  words(')');
  const options: TableOptions = {};
  many(1, () => {
    accept(',');
    Object.assign(options, tableOption());
  });
  const columns = parts.filter((part) => 'type' in part);
  const keys = parts.flatMap((part) => {
    if ('kind' in part) return [part];
    return part.key ? [{ kind: part.key, columns: [part.name] }] : [];
  });
  return { kind: 'create-table', table, ifNotExists: mayExist, columns, keys, options };
});

const column = rule('column', (): ColumnClause => {
  const columnName = name();
  const { text: spelling, offset } = words(TYPES, 'a column type');
  const type = TYPE_NAMES[spelling];
  const size = or(1, [{ ALT: length }, { ALT: () => undefined, GATE: () => !type.startsWith('VAR') }]);
  const column: ColumnClause = { name: columnName, type, length: size, offset };
  many(1, () => {
    Object.assign(column, attribute(type), column.key === 'primary' && { key: 'primary' });
  });
  return column;
});

const length = (): number => bracketed(count);

const attribute = rule('attribute', (type: string): Partial<ColumnClause> => {
  const isInteger = (): boolean => type.endsWith('INT');
  const isText = (): boolean => type.endsWith('CHAR');
  return or<Partial<ColumnClause>>(1, {
    ERR_MSG: `an attribute that ${type} can have`,
    DEF: [
      { ALT: () => words('UNSIGNED') && { unsigned: true }, GATE: isInteger },
      { ALT: () => words('SIGNED') && { unsigned: false }, GATE: isInteger },
      { ALT: () => words('BINARY') && { binary: true }, GATE: isText },
      { ALT: collationOption, GATE: isText },
      { ALT: () => words('NOT NULL') && { nullable: false } },
      { ALT: () => words('NULL') && { nullable: true } },
      { ALT: () => words('DEFAULT') && { default: operand() } },
      { ALT: () => words('AUTO_INCREMENT') && { autoIncrement: true } },
      { ALT: () => words('COMMENT') && { comment: text() } },
      { ALT: () => words('KEY|INDEX') && { key: 'primary' } },
      { ALT: () => words('PRIMARY KEY|INDEX') && { key: 'primary' } },
      { ALT: () => ({ key: uniqueKey() }) },
    ],
  });
});

const uniqueKey = rule('uniqueKey', (): 'unique' => {
  words('UNIQUE');
  accept('KEY|INDEX');
  return 'unique';
});

const keyHead = rule('keyHead', (): Omit<KeyClause, 'columns'> => {
  const constraint = after('CONSTRAINT', () => option(2, name));
  const kind = or<KeyClause['kind']>(1, [
    { ALT: () => words('PRIMARY KEY|INDEX') && 'primary' },
    { ALT: uniqueKey },
    { ALT: () => words('KEY|INDEX') && 'plain' },
  ]);
  return { kind, name: constraint };
});

const key = rule('key', (): KeyClause => {
  const head = keyHead();
  return { kind: head.kind, name: option(1, name) ?? head.name, columns: keyColumns() };
});

const keyColumns = rule('keyColumns', (): string[] => {
  words('(');
  const columns = commaList(() => {
    const column = name();
    accept('ASC');
    return column;
  });
  words(')');
  return columns;
});

const optionalEquals = rule('optionalEquals', (): true => {
  accept('=');
  return true;
});

const optionLabel = rule('optionLabel', (): string => optionalEquals() && label());

const collationOption = rule(
  'collationOption',
  (): CollationClause =>
    or<CollationClause>(1, [
      { ALT: () => words('CHARSET') && { charset: optionLabel() } },
      { ALT: () => words('CHARACTER SET') && { charset: optionLabel() } },
      { ALT: () => words('COLLATE') && { collation: optionLabel() } },
    ]),
);

const defaultCollation = rule('defaultCollation', (): CollationClause => {
  accept('DEFAULT');
  return collationOption();
});

const tableOption = rule(
  'tableOption',
  (): TableOptions =>
    or<TableOptions>(1, {
      ERR_MSG: 'a table option',
      DEF: [
        { ALT: defaultCollation },
        { ALT: () => words('ENGINE') && { engine: optionLabel() } },
        {
          ALT: () => words('ROW_FORMAT') && optionalEquals() && rowFormat(),
        },
        {
          ALT: () => words('COMMENT') && optionalEquals() && { comment: text() },
        },
        { ALT: () => words('CONNECTION') && { connection: optionLabel() } },
        {
          ALT: () => {
            words('AUTO_INCREMENT');
            optionalEquals();
            return { autoIncrement: consume(T.Digits).image };
          },
        },
      ],
    }),
);

const rowFormat = rule(
  'rowFormat',
  (): TableOptions => ({
    rowFormat: or(1, [{ ALT: () => words('DEFAULT').text }, { ALT: name }]),
  }),
);

const createIndex = rule('createIndex', (kind: KeyClause['kind']): AlterTable => {
  const mayExist = ifNotExists();
  const keyName = name();
  words('ON');
  const table = tableName();
  const key: KeyClause = { kind, name: keyName, columns: keyColumns() };
  return {
    kind: 'alter-table',
    table,
    alterations: [{ kind: 'add-key', key, ifNotExists: mayExist }],
    isIndexStatement: true,
  };
});

const dropIndex = rule('dropIndex', (): AlterTable => {
  const alteration: Alteration = { kind: 'drop-key', ifExists: ifExists(), name: name() };
  words('ON');
  return {
    kind: 'alter-table',
    table: tableName(),
    alterations: [alteration],
    isIndexStatement: true,
  };
});

const droppedKey = rule(
  'droppedKey',
  (): Alteration =>
    or<Alteration>(1, [
      {
        ALT: () =>
          words('KEY|INDEX') && {
            kind: 'drop-key',
            ifExists: ifExists(),
            name: name(),
          },
      },
      {
        ALT: () => words('PRIMARY KEY|INDEX') && { kind: 'drop-key', ifExists: false, name: 'PRIMARY' },
      },
    ]),
);

const alterTable = rule('alterTable', (): AlterTable => {
  const table = tableName();
  return { kind: 'alter-table', table, alterations: commaList(alteration) };
});

const alteration = rule(
  'alteration',
  (): Alteration =>
    or<Alteration>(1, {
      ERR_MSG: 'ADD, DROP, FORCE or a table option',
      DEF: [
        { ALT: () => words('ADD') && { kind: 'add-key', key: key(), ifNotExists: false } },
        { ALT: () => words('DROP') && droppedKey() },
        { ALT: () => words('FORCE') && { kind: 'rebuild', options: {} } },
        {
          ALT: () => {
            const options: TableOptions = {};
            atLeastOne(1, () => Object.assign(options, tableOption()));
            return { kind: 'rebuild', options };
          },
        },
      ],
    }),
);

export const schemaStatements: Statements = {
  'CREATE DATABASE|SCHEMA': () => {
    const head = { ifNotExists: ifNotExists(), name: name() };
    const options: CollationClause = {};
    many(1, () => Object.assign(options, defaultCollation()));
    return { kind: 'create-database', ...head, options };
  },
  'DROP DATABASE|SCHEMA': () => ({ kind: 'drop-database', ifExists: ifExists(), name: name() }),
  'CREATE TABLE': () => createTable(),
  'ALTER TABLE': () => alterTable(),
  'DROP TABLE': () => ({ kind: 'drop-table', ifExists: ifExists(), tables: tableNames() }),
  'TRUNCATE [TABLE]': () => ({ kind: 'truncate', table: tableName() }),
  'CREATE [UNIQUE] INDEX|KEY': (head) => createIndex(head.text.includes('UNIQUE') ? 'unique' : 'plain'),
  'DROP INDEX|KEY': () => dropIndex(),
};
