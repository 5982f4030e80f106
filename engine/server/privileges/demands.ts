// What a statement that reads or changes rows asks of each table, and of its columns in the order that MariaDB
// resolves them.

import type { TableName } from '../../sql/expression-tree';
import { type ColumnPath, columnsIn, type Expression } from '../../sql/expression-tree';
import type { Delete, Insert, Select, TableReference, Update, ValueOrDefault } from '../../sql/row-tree';
import type { QualifiedName } from '../catalog/definition';
import { isSameName } from '../catalog/definition';
import { BIT } from '../grants/bits';
import type { Context } from '../session/context';
import { resolveName } from '../session/names';
import type { Request } from './check';

export interface ColumnUse {
  /** Null for every column. */
  name: string | null;
  bits: bigint;
}

export interface Demand extends Request {
  table: QualifiedName;
  columns: ColumnUse[];
}

/** A name that points at some other table is no use of this one. The statement will fail on it later. */
function isIn(reference: TableReference, resolved: QualifiedName, qualifier: Partial<TableName>): boolean {
  const own = reference.alias ?? reference.name;
  return (qualifier.name ?? own) === own && (qualifier.database ?? resolved.database) === resolved.database;
}

function usesOf(reference: TableReference, table: QualifiedName, paths: ColumnPath[], bits: bigint): ColumnUse[] {
  return paths
    .filter((path) => isIn(reference, table, { database: path.database, name: path.table }))
    .map(({ name }) => ({ name, bits }));
}

function pathsIn(values: (ValueOrDefault | undefined)[]): ColumnPath[] {
  return values.flatMap((value) => (value && value.kind !== 'default' ? columnsIn(value) : []));
}

/** ORDER BY may name a result instead of a column. */
export function orderedColumns({ items, orderBy }: Select): Expression[] {
  const isAlias = ({ table, name }: ColumnPath): boolean =>
    table === undefined && items.some((item) => item.kind === 'expression' && isSameName(item.alias ?? '', name));
  return pathsIn(orderBy.map(({ expression }) => expression))
    .filter((path) => !isAlias(path))
    .map((path) => ({ kind: 'column', path }));
}

export function selectDemands(context: Context, select: Select): Demand[] {
  const { from, items, where } = select;
  if (!from) return [];
  const table = resolveName(context, from);
  const readsAll = items.some((item) => item.kind === 'all' && isIn(from, table, item.table ?? {}));
  const expressions = items.flatMap((item) => (item.kind === 'expression' ? [item.expression] : []));
  const named = usesOf(from, table, pathsIn([...expressions, where, ...orderedColumns(select)]), BIT.SELECT);
  return [{ table, bits: BIT.SELECT, columns: readsAll ? [{ name: null, bits: BIT.SELECT }, ...named] : named }];
}

function insertDemands(context: Context, { table: reference, columns: listed, source }: Insert): Demand[] {
  const table = resolveName(context, reference);
  const values = source.kind === 'values' ? source.rows.flat() : [];
  const columns = usesOf(reference, table, [...listed, ...pathsIn(values)], BIT.INSERT);
  if (listed.length === 0 && (source.kind === 'select' || values.length > 0))
    columns.unshift({ name: null, bits: BIT.INSERT });
  return [{ table, bits: BIT.INSERT, columns }, ...(source.kind === 'select' ? selectDemands(context, source) : [])];
}

function changeDemand(context: Context, statement: Update | Delete): Demand {
  const table = resolveName(context, statement.table);
  const uses = (paths: ColumnPath[], bits: bigint): ColumnUse[] => usesOf(statement.table, table, paths, bits);
  const assignments = statement.kind === 'update' ? statement.assignments : [];
  const columns = [
    ...uses(pathsIn([statement.where, ...statement.orderBy.map(({ expression }) => expression)]), BIT.SELECT),
    ...uses(
      assignments.map(({ column }) => column),
      BIT.UPDATE,
    ),
    ...uses(pathsIn(assignments.map(({ value }) => value)), BIT.SELECT),
  ];
  return { table, bits: statement.kind === 'update' ? BIT.UPDATE : BIT.DELETE, columns };
}

export function rowDemands(context: Context, statement: Select | Insert | Update | Delete): Demand[] {
  if (statement.kind === 'select') return selectDemands(context, statement);
  return statement.kind === 'insert' ? insertDemands(context, statement) : [changeDemand(context, statement)];
}
