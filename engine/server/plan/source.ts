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
import type { QualifiedName } from '../catalog/definition';
import { type ColumnDefinition, identifiesRows, isSameName } from '../catalog/definition';
import { missingTable, unsupportedColumn } from '../catalog/mariadb-names';
import type { SqlError } from '../errors';
import { errors, unsupported } from '../errors';
import type { Scope } from '../expressions/compile';
import { compile, unknownColumn } from '../expressions/compile';
import { asCondition } from '../expressions/convert';
import type { Planner } from '../expressions/operand';
import { integerOperand, type Operand, once } from '../expressions/operand';
import { columnOperand } from '../expressions/store';
import type { ComputedTable } from '../schemas/computed';
import { sequenceNamed } from '../schemas/computed';
import { computedTableNamed, storedTableNamed } from '../schemas/schemas';
import { resolveName } from '../session/names';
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
  const table = resolveName(context, reference);
  const { database, name } = table;
  const { alias = name } = reference;
  context.usedTables = true;
  const computed = computedTableNamed(table);
  if (computed) return { ...computedSource(planner, computed, alias, within), database };
  const design = database === MYSQL && storedTableNamed(name);
  const found = yield* design ? openSystemTable(context, design) : findTable(context, table);
  if (found) return tableSource(planner, found, alias, within);
  const sequence = !isInformationSchema(database) && (yield* databaseExists(context, database)) && sequenceNamed(name);
  if (!sequence) throw missingTable(table);
  const slot = planner.addTable();
  const operand = integerOperand((row) => (row[slot]?.[0] as Integer | undefined) ?? null, true);
  const columns = [{ name: 'seq', operand }];
  return { kind: 'sequence', database, name: alias, columns, within, slot, sequence };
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
  return (
    (isInformationSchema(database) ? database.toLowerCase() : database) === source.database && name === source.name
  );
}

/** The column's position, or -1. */
export function findColumn(source: Source, { database, table = source.name, name }: ColumnPath): number {
  return isNamed(source, { database, name: table })
    ? source.columns.findIndex((column) => isSameName(column.name, name))
    : -1;
}

/** MariaDB's other name for a table's primary key, if that is one column of integers. */
const ROW_ID = '_rowid';

function hasRowId(source: Source): boolean {
  if (source.kind !== 'table') return source.kind === 'sequence';
  const { keys, columns } = source.found.definition;
  const [first, ...others] = keys.find((key) => identifiesRows(key, columns))?.columns ?? [];
  return first !== undefined && others.length === 0 && source.columns[first].operand.type === 'integer';
}

/** The system table whose columns the source has. In MariaDB it may have more. */
export function systemTableBehind(source: Source): QualifiedName | undefined {
  if (source.kind === 'view') {
    // A view that passes on every column is taken to have been made with `*`.
    const beneath = source.query.source;
    return beneath.columns.every((column) => findColumn(source, column) >= 0) ? systemTableBehind(beneath) : undefined;
  }
  if (source.kind !== 'computed') return undefined;
  // The table of a SHOW statement has the name of a system table, but headings of its own.
  const table = { database: source.database, name: source.table.name };
  return computedTableNamed(table) === source.table ? table : undefined;
}

/** The refusal of a name that the source does not have, if it would have it in MariaDB. */
function unsupportedColumnOf(source: Source, name: string): SqlError | undefined {
  if (isSameName(name, ROW_ID)) return hasRowId(source) ? unsupported(`the column ${ROW_ID}`) : undefined;
  const table = systemTableBehind(source);
  return table && unsupportedColumn(table, name);
}

/** `clause` is where the name stands, for the error. */
export function requireColumn(source: Source, path: ColumnPath, clause: string): number {
  const position = findColumn(source, path);
  if (position < 0) {
    const isOwn = isNamed(source, { database: path.database, name: path.table ?? source.name });
    throw (isOwn && unsupportedColumnOf(source, path.name)) || unknownColumn(path, clause, source.kind !== 'none');
  }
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
