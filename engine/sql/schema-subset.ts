// What parsed-schema-tree.ts has beyond the trees that the engine runs, each with the name by which it is refused. To
// make the engine run a feature, move its node to schema-tree.ts and delete its line. Which column types a table can
// have is for the types themselves to say.
import { DEFAULT_COLLATION } from '../types/collations';
import { BadType, type Surroundings } from '../types/column-type';
import { describeType, isStorable, typeOf } from '../types/registry';
import { ParseError } from './parse-error';
import type {
  NamedOption,
  ParsedAlteration,
  ParsedColumn,
  ParsedCreateTable,
  ParsedKey,
  SchemaStatement,
} from './parsed-schema-tree';
import type { ParsedExpression, Placed } from './parsed-tree';

interface Search {
  lacks(feature: string, place: Placed | undefined): void;
  expression(value: ParsedExpression): void;
}

const SURROUNDINGS: Surroundings = {
  encoding: () => ({ charset: DEFAULT_COLLATION.charset.name, collation: DEFAULT_COLLATION.name }),
};

/** A size that is out of range is left to CREATE TABLE, which has MariaDB's error for it. */
function searchType(search: Search, column: ParsedColumn): void {
  try {
    const type = describeType(column.type, SURROUNDINGS);
    if (!isStorable(type)) search.lacks(typeOf(type).feature ?? `the column type ${column.type.name}`, column);
  } catch (error) {
    if (!(error instanceof BadType)) throw error;
    // The grammar takes any name for a type, as MariaDB's does for the sake of plugins.
    if (error.flaw.kind === 'unknown') throw new ParseError('syntax', 'a column type', column.offset);
  }
}

function searchOptions(search: Search, owner: string, options: NamedOption[] = []): void {
  for (const option of options) {
    const { name, value } = option;
    if (name.endsWith('VERSIONING')) search.lacks('system versioning', option);
    else search.lacks(name === 'USING' ? `USING ${value} indexes` : `the ${owner} option ${name}`, option);
  }
}

function searchColumn(search: Search, column: ParsedColumn): void {
  searchType(search, column);
  if (column.default) search.expression(column.default);
  search.lacks('ON UPDATE', column.onUpdate);
  search.lacks('generated columns', column.generated);
  search.lacks('system versioning', column.rowTime);
  search.lacks('CHECK constraints', column.check);
  searchOptions(search, 'column', column.options);
}

function searchKey(search: Search, key: ParsedKey): void {
  if (key.kind === 'foreign') search.lacks('foreign keys', key);
  else if (!['primary', 'unique', 'plain'].includes(key.kind)) search.lacks(`${key.kind.toUpperCase()} indexes`, key);
  for (const part of key.parts) {
    search.lacks('indexes on an expression', part.expression);
    search.lacks('indexes on a column prefix', part.prefix);
    search.lacks('descending indexes', part.descending);
    search.lacks('periods', part.withoutOverlaps);
  }
  searchOptions(search, 'index', key.options);
}

function searchTable(search: Search, table: ParsedCreateTable): void {
  search.lacks('CREATE OR REPLACE TABLE', table.orReplace);
  search.lacks('temporary tables', table.temporary);
  for (const column of table.columns) searchColumn(search, column);
  for (const key of table.keys) searchKey(search, key);
  search.lacks('CHECK constraints', table.checks[0]);
  search.lacks('periods', table.periods[0]);
  searchOptions(search, 'table', table.options.others);
  search.lacks('partitions', table.partitioning);
  search.lacks('CREATE TABLE ... LIKE', table.like);
  search.lacks('CREATE TABLE ... SELECT', table.select);
}

function searchAlteration(search: Search, alteration: ParsedAlteration, isIndexStatement: boolean): void {
  if ('phrase' in alteration) search.lacks(`ALTER TABLE ... ${alteration.phrase}`, alteration);
  else if (alteration.kind === 'add-column') search.lacks('ALTER TABLE ... ADD COLUMN', alteration);
  else if (alteration.kind === 'add-check') search.lacks('CHECK constraints', alteration.check);
  else if (alteration.kind === 'add-period') search.lacks('periods', alteration.period);
  else if (alteration.kind === 'rebuild') searchOptions(search, 'table', alteration.options.others);
  else if (alteration.kind === 'add-key') {
    searchKey(search, alteration.key);
    if (alteration.ifNotExists && !isIndexStatement) search.lacks('ALTER TABLE ... IF NOT EXISTS', alteration.key);
  }
}

export function searchSchemaStatement(search: Search, statement: SchemaStatement): void {
  if ('wait' in statement) search.lacks('WAIT and NOWAIT', statement.wait);
  switch (statement.kind) {
    case 'create-table':
      searchTable(search, statement);
      break;
    case 'alter-table':
      search.lacks('ALTER IGNORE', statement.ignore);
      search.lacks('ALTER TABLE IF EXISTS', statement.ifExists);
      for (const each of statement.alterations) searchAlteration(search, each, statement.isIndexStatement ?? false);
      break;
    case 'drop-table':
      search.lacks('temporary tables', statement.temporary);
      break;
    case 'rename-tables':
      search.lacks('RENAME TABLE', statement);
      break;
    case 'create-database':
      search.lacks('CREATE OR REPLACE DATABASE', statement.orReplace);
      searchOptions(search, 'database', statement.options.others);
      break;
    case 'alter-database':
      search.lacks('ALTER DATABASE', statement);
      break;
    case 'create-sequence':
    case 'alter-sequence':
    case 'drop-sequence':
      search.lacks('sequences', statement);
  }
}
