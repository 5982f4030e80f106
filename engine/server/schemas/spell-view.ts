import type { Expression } from '../../sql/expression-tree';
import { quoteName } from '../../sql/quoting';
import type { Database } from '../catalog/catalog';
import type { View } from '../catalog/view';
import { describeExpression } from '../expressions/describe';

/** A view's query as the server spells it. A column of another view goes without its database. */
export function spellQuery({ query }: View, databases: Map<string, Database>): string {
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
