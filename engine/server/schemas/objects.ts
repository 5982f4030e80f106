// The tables of `information_schema` that list databases, tables, views and columns: those that the caller can see.

import type { Expression } from '../../sql/expression-tree';
import { quoteName } from '../../sql/quoting';
import type { Task } from '../../threads/thread';
import { DEFAULT_COLLATION } from '../../types/collations';
import { isSameAccount, joinAccount } from '../accounts';
import type { NameMap } from '../catalog/catalog';
import { type CatalogTable, type Database, readDatabases, SYSTEM_DATABASES } from '../catalog/catalog';
import type { View } from '../catalog/definition';
import { shownTypeOf } from '../catalog/definition';
import { collationNamed } from '../catalog/find-collation';
import { integer, orNull, text, yesOrNo } from '../catalog/system-columns';
import { describeExpression } from '../expressions/describe';
import { BIT, privilegeNames } from '../grants/bits';
import { bitsOnColumn, bitsOnTable, seesDatabase, seesTable } from '../grants/rights';
import type { Context } from '../session/context';
import { type ComputedTable, defineComputedTable } from './computed';

const WHERE = { TABLE_CATALOG: text(), TABLE_SCHEMA: text(), TABLE_NAME: text() };

const placeOf = ({ database, name }: CatalogTable | View): Record<keyof typeof WHERE, string> => ({
  TABLE_CATALOG: 'def',
  TABLE_SCHEMA: database,
  TABLE_NAME: name,
});

export function* visibleDatabases(context: Context): Task<string[]> {
  return [...SYSTEM_DATABASES, ...(yield* readDatabases(context)).keys()]
    .filter((name) => seesDatabase(context, name))
    .sort();
}

function* visibleObjects(context: Context): Task<(CatalogTable | View)[]> {
  const databases = yield* readDatabases(context);
  return databases
    .keys()
    .filter((name) => seesDatabase(context, name))
    .flatMap((name) => databases.get(name) ?? [])
    .flatMap(({ tables, views }) => [...tables.values(), ...views.values()])
    .filter((object) => seesTable(context, object));
}

/** A view's text is for its definer, and for whoever has both SELECT and SHOW VIEW on it. */
function mayReadText({ thread, connection }: Context, view: View): boolean {
  const needed = BIT.SELECT | BIT['SHOW VIEW'];
  return (
    isSameAccount(view.definer, connection.account) ||
    (bitsOnTable(thread.memory, connection, view) & needed) === needed
  );
}

export const OBJECT_VIEWS: ComputedTable[] = [
  defineComputedTable(
    'SCHEMATA',
    { CATALOG_NAME: text(), SCHEMA_NAME: text(), DEFAULT_CHARACTER_SET_NAME: text(), DEFAULT_COLLATION_NAME: text() },
    function* (context) {
      const databases = yield* readDatabases(context);
      return (yield* visibleDatabases(context)).map((SCHEMA_NAME) => {
        const { charset, name } = collationNamed(databases.get(SCHEMA_NAME)?.collation ?? DEFAULT_COLLATION.name);
        return {
          CATALOG_NAME: 'def',
          SCHEMA_NAME,
          DEFAULT_CHARACTER_SET_NAME: charset.name,
          DEFAULT_COLLATION_NAME: name,
        };
      });
    },
  ),
  defineComputedTable(
    'TABLES',
    { ...WHERE, TABLE_TYPE: text(), ENGINE: orNull(text()), TABLE_COLLATION: orNull(text()), TABLE_COMMENT: text() },
    function* (context) {
      return (yield* visibleObjects(context)).map((object) => ({
        ...placeOf(object),
        ...('definition' in object
          ? {
              TABLE_TYPE: 'BASE TABLE',
              ENGINE: 'InnoDB',
              TABLE_COLLATION: object.definition.collation,
              TABLE_COMMENT: object.definition.comment,
            }
          : { TABLE_TYPE: 'VIEW', ENGINE: null, TABLE_COLLATION: null, TABLE_COMMENT: 'VIEW' }),
      }));
    },
  ),
  defineComputedTable(
    'COLUMNS',
    {
      ...WHERE,
      COLUMN_NAME: text(),
      ORDINAL_POSITION: integer(),
      IS_NULLABLE: text(),
      DATA_TYPE: text(),
      COLUMN_TYPE: text(),
      PRIVILEGES: text(),
    },
    function* (context) {
      return (yield* visibleObjects(context)).flatMap((object) =>
        ('definition' in object ? object.definition : object).columns
          .map((column, i) => ({
            ...placeOf(object),
            COLUMN_NAME: column.name,
            ORDINAL_POSITION: i + 1,
            IS_NULLABLE: yesOrNo(column.nullable),
            DATA_TYPE: shownTypeOf(column).replace(/\W.*/, ''),
            COLUMN_TYPE: shownTypeOf(column),
            PRIVILEGES: privilegeNames(bitsOnColumn(context, object, column.name))
              .join(',')
              .toLowerCase(),
          }))
          .filter(({ PRIVILEGES }) => PRIVILEGES),
      );
    },
  ),
  defineComputedTable(
    'VIEWS',
    {
      ...WHERE,
      VIEW_DEFINITION: text(),
      CHECK_OPTION: text(),
      IS_UPDATABLE: text(),
      DEFINER: text(),
      SECURITY_TYPE: text(),
    },
    function* (context) {
      const databases = yield* readDatabases(context);
      return (yield* visibleObjects(context))
        .filter((object) => 'definer' in object)
        .map((view) => ({
          ...placeOf(view),
          VIEW_DEFINITION: mayReadText(context, view) ? spellQuery(view, databases) : '',
          CHECK_OPTION: 'NONE',
          IS_UPDATABLE: yesOrNo(view.isUpdatable),
          DEFINER: joinAccount(view.definer),
          SECURITY_TYPE: view.security,
        }));
    },
  ),
];

/** A view's query as MariaDB spells it. A column of another view goes without its database. */
function spellQuery({ query }: View, databases: NameMap<Database>): string {
  if (!query) return '';
  const { distinct, items, from, where, orderBy, limit } = query;
  const { database = '', name = '', alias } = from ?? {};
  const table = [database, name].map(quoteName).join('.');
  const qualifier = alias || databases.get(database)?.views.has(name) ? quoteName(alias ?? name) : table;
  const spell = (expression: Expression): string =>
    describeExpression(expression, (path) => `${qualifier}.${quoteName(path.name)}`);
  return [
    distinct ? 'select distinct' : 'select',
    items.map((item) => `${spell(item.expression)} AS ${quoteName(item.alias ?? '')}`).join(','),
    from && `from ${table}`,
    alias && quoteName(alias),
    where && `where ${spell(where)}`,
    orderBy.length > 0 &&
      `order by ${orderBy.map(({ expression, descending }) => spell(expression) + (descending ? ' desc' : '')).join(',')}`,
    limit && `limit ${limit.skip ? `${limit.skip},` : ''}${limit.count}`,
  ]
    .filter(Boolean)
    .join(' ');
}
