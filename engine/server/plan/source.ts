// What a statement reads rows from, and the names that this brings into its expressions.

import type { ColumnPath, Expression, TableName } from '../../sql/expression-tree';
import { quoteName } from '../../sql/quoting';
import type { TableReference } from '../../sql/row-tree';
import type { Task } from '../../threads/thread';
import type { Integer } from '../../types/numbers';
import {
  type CatalogTable,
  databaseExists,
  findTable,
  isInformationSchema,
  MYSQL,
  openSystemTable,
} from '../catalog/catalog';
import { type ColumnDefinition, isSameName } from '../catalog/definition';
import { errors, unsupported } from '../errors';
import type { Scope } from '../expressions/compile';
import { compile, unknownColumn } from '../expressions/compile';
import { asCondition } from '../expressions/convert';
import type { Planner } from '../expressions/operand';
import { integerOperand, type Operand, once } from '../expressions/operand';
import { columnOperand } from '../expressions/store';
import type { ComputedTable } from '../schemas/computed';
import { sequenceNamed } from '../schemas/computed';
import { USER_VIEW } from '../schemas/grants';
import { computedTableNamed, storedTableNamed } from '../schemas/schemas';
import { qualify } from '../session/names';
import type { Condition, Source, TableSource } from './plan';

type Within = Scope['view'];

function columnsOf(columns: readonly ColumnDefinition[], table: number): Source['columns'] {
  return columns.map(({ name, type }, column) => ({ name, operand: columnOperand(type, { table, column }) }));
}

function tableSource(planner: Planner, found: CatalogTable, name: string, within: Within): TableSource {
  const slot = planner.addTable();
  const columns = columnsOf(found.definition.columns, slot);
  return { kind: 'table', database: found.database, name, columns, within, slot, found, needed: new Set() };
}

export function computedSource(planner: Planner, table: ComputedTable, name = table.name, within?: Within): Source {
  planner.context.usedTables = true;
  const slot = planner.addTable();
  const columns = columnsOf(table.columns, slot);
  return { kind: 'computed', database: 'information_schema', name, columns, within, slot, table };
}

/** Anything but a view. MariaDB: `open_table`. */
export function* openSource(planner: Planner, reference: TableReference, within?: Within): Task<Source> {
  const { context } = planner;
  const { database = context.connection.database, name, alias = name } = reference;
  if (isInformationSchema(database)) return computedSource(planner, computedTableNamed(name), alias, within);
  if (database === MYSQL) {
    if (name === USER_VIEW.name) return { ...computedSource(planner, USER_VIEW, alias, within), database };
    context.usedTables = true;
    return tableSource(planner, yield* openSystemTable(context, storedTableNamed(name)), alias, within);
  }
  const qualified = qualify(context, reference);
  const found = yield* findTable(context, qualified);
  if (found) return tableSource(planner, found, alias, within);
  const sequence = (yield* databaseExists(context, qualified.database)) && sequenceNamed(qualified.name);
  if (!sequence) throw errors.noSuchTable(qualified.database, qualified.name);
  const slot = planner.addTable();
  const operand = integerOperand((row) => (row[slot]?.[0] as Integer | undefined) ?? null, true);
  const columns = [{ name: 'seq', operand }];
  return { kind: 'sequence', database: qualified.database, name: alias, columns, within, slot, sequence };
}

/** The table that a statement is to change. */
export function* openTarget(planner: Planner, reference: TableReference): Task<TableSource> {
  const source = yield* openSource(planner, reference);
  if (source.kind === 'computed') throw unsupported(`changing ${source.database}.${reference.name}`);
  if (source.kind !== 'table')
    throw errors.sequenceReadOnly([source.database, reference.name].map(quoteName).join('.'));
  return source;
}

export function isNamed(source: Source, { database = source.database, name }: TableName): boolean {
  return database === source.database && name === source.name;
}

/** The column's position, or -1. */
export function findColumn(source: Source, { database, table = source.name, name }: ColumnPath): number {
  return isNamed(source, { database, name: table })
    ? source.columns.findIndex((column) => isSameName(column.name, name))
    : -1;
}

/** `clause` is where the name stands, for the error. */
export function requireColumn(source: Source, path: ColumnPath, clause: string): number {
  const position = findColumn(source, path);
  if (position < 0) throw unknownColumn(path, clause, source.kind !== 'none');
  if (source.kind === 'table') source.needed.add(position);
  return position;
}

export function scopeOf(
  planner: Planner,
  source: Source,
  clause: string,
  { aggregates, parts }: Pick<Scope, 'aggregates' | 'parts'> = {},
): Scope {
  return {
    planner,
    view: source.within,
    aggregates,
    parts,
    column: (path) => source.columns[requireColumn(source, path, clause)].operand,
    describeColumn: (path) =>
      [source.database, source.name, source.columns[findColumn(source, path)]?.name ?? path.name]
        .map(quoteName)
        .join('.'),
  };
}

export function planCondition(planner: Planner, source: Source, expression?: Expression): Condition | undefined {
  if (!expression) return undefined;
  const parts = new Map<Expression, Operand>();
  const operand = compile(scopeOf(planner, source, 'WHERE', { parts }), expression);
  const accepts = asCondition(operand);
  return { expression, parts, accepts: operand.constant ? once(accepts) : accepts };
}
