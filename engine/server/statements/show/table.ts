// A table's definition, as SHOW CREATE TABLE and DESCRIBE give it.

import type { TableName } from '../../../sql/expression-tree';
import { quoteName, quoteString } from '../../../sql/quoting';
import type { StatementOf } from '../../../sql/statement-tree';
import type { KeyDesign } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import { convertText, UTF8MB4 } from '../../../types/charsets';
import { collationOf, sqlRulesOf } from '../../../types/registry';
import type { Answer } from '../../answer';
import type { CatalogTable } from '../../catalog/catalog';
import { databaseExists, findTable, findView } from '../../catalog/catalog';
import type { View } from '../../catalog/definition';
import { type ColumnDefinition, PRIMARY, shownTypeOf, type TableDefinition } from '../../catalog/definition';
import { collationNamed } from '../../catalog/find-collation';
import { isMariaDbTable, missingTable } from '../../catalog/mariadb-names';
import { unsupported, withoutWideCharacters } from '../../errors';
import { bitsOnColumn } from '../../grants/rights';
import { sequenceNamed } from '../../schemas/computed';
import type { Context } from '../../session/context';
import { resolveName } from '../../session/names';
import { nextAutoIncrement } from '../schema/tables';

const words = (...parts: (string | false)[]): string => parts.filter(Boolean).join(' ');

/** Only users' own tables and views can be described. */
function* describable(context: Context, table: TableName): Task<CatalogTable | View> {
  const name = resolveName(context, table);
  context.usedTables = true;
  const found = (yield* findView(context, name)) ?? (yield* findTable(context, name));
  if (found) return found;
  if (isMariaDbTable(name) || (sequenceNamed(name.name) && (yield* databaseExists(context, name.database))))
    throw unsupported(`describing the table ${name.database}.${name.name}`);
  throw missingTable(name);
}

export function* showCreateTable(context: Context, { table }: StatementOf<'show-create-table'>): Task<Answer> {
  const found = yield* describable(context, table);
  if (!('definition' in found)) throw unsupported('SHOW CREATE for a view');
  const { name, definition, table: stored } = found;
  const { columns, keys } = definition;
  const next = columns.some(({ autoIncrement }) => autoIncrement) ? yield* nextAutoIncrement(context, stored) : 1n;
  const lines = [
    ...columns.map((column) => columnLine(column, definition)),
    ...keys.map((key) => keyLine(key, definition)),
  ];
  const text = `CREATE TABLE ${quoteName(name)} (\n  ${lines.join(',\n  ')}\n) ${optionsLine(definition, next)}`;
  return { columns: ['Table', 'Create Table'], rows: [[name, text]] };
}

export function* showColumns(context: Context, { table }: StatementOf<'show-columns'>): Task<Answer> {
  const found = yield* describable(context, table);
  const columns: ColumnDefinition[] = 'definition' in found ? found.definition.columns : found.columns;
  const rows = columns
    .filter(({ name }) => bitsOnColumn(context, found, name))
    .map((column) => [
      column.name,
      shownTypeOf(column),
      column.nullable ? 'YES' : 'NO',
      'definition' in found ? keyRole(found, columns.indexOf(column)) : '',
      defaultText(column),
      column.autoIncrement ? 'auto_increment' : '',
    ]);
  return { columns: ['Field', 'Type', 'Null', 'Key', 'Default', 'Extra'], rows };
}

function columnLine(column: ColumnDefinition, table: TableDefinition): string {
  const { name, type, nullable, autoIncrement, comment } = column;
  const collation = collationOf(type);
  const ownCollation = collation && ![table.collation, 'binary'].includes(collation.name) ? collation : false;
  const given = defaultText(column);
  const quoted = column.default?.kind === 'value' && ['string', 'datetime'].includes(sqlRulesOf(type).reading.type);
  return words(
    quoteName(name),
    shownTypeOf(column),
    ownCollation && `CHARACTER SET ${ownCollation.charset.name} COLLATE ${ownCollation.name}`,
    !nullable && 'NOT NULL',
    given === null ? nullable && 'DEFAULT NULL' : `DEFAULT ${quoted ? quoteString(given) : given}`,
    autoIncrement && 'AUTO_INCREMENT',
    comment && `COMMENT ${quoteString(comment)}`,
  );
}

function defaultText({ type, default: given }: ColumnDefinition): string | null {
  if (given?.kind !== 'value') return given ? 'current_timestamp()' : null;
  const collation = collationOf(type);
  return collation ? withoutWideCharacters(convertText(given.text, collation.charset, UTF8MB4)) : given.text;
}

function keyLine(key: KeyDesign, { columns }: TableDefinition): string {
  const head = key.name === PRIMARY ? 'PRIMARY KEY' : words(key.unique && 'UNIQUE', 'KEY', quoteName(key.name));
  return `${head} (${key.columns.map((column) => quoteName(columns[column].name)).join(',')})`;
}

function optionsLine(
  { collation, rowFormat, rowFormatGiven, comment, connection = '' }: TableDefinition,
  nextAutoValue: bigint,
): string {
  return words(
    'ENGINE=InnoDB',
    nextAutoValue > 1n && `AUTO_INCREMENT=${nextAutoValue}`,
    `DEFAULT CHARSET=${collationNamed(collation).charset.name}`,
    collation !== 'binary' && `COLLATE=${collation}`,
    rowFormatGiven && `ROW_FORMAT=${rowFormat.toUpperCase()}`,
    comment && `COMMENT=${quoteString(comment)}`,
    connection && `CONNECTION=${quoteString(connection)}`,
  );
}

function keyRole({ definition, table }: CatalogTable, column: number): string {
  if (table.design.primary?.columns.includes(column)) return 'PRI';
  const led = definition.keys.filter((key) => key.columns[0] === column);
  if (led.some((key) => key.unique && key.columns.length === 1)) return 'UNI';
  return led.length > 0 ? 'MUL' : '';
}
