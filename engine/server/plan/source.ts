// What a statement reads rows from, and the names that this brings into its expressions.
import type { ColumnPath, TableName } from '../../sql/expression-tree';
import { quoteName } from '../../sql/quoting';
import type { TableReference } from '../../sql/row-tree';
import type { Task } from '../../threads/thread';
import type { Integer } from '../../types/numbers';
import { type CatalogTable, MYSQL, openSystemTable } from '../catalog/catalog';
import { type ColumnDefinition, isSameName } from '../catalog/definition';
import { databaseExists, findTable, isInformationSchema } from '../catalog/names';
import { errors, unsupported } from '../errors';
import type { Scope } from '../expressions/compile';
import { type InputRow, integerOperand, type Operand } from '../expressions/operand';
import { columnOperand } from '../expressions/store';
import type { ComputedTable } from '../schemas/computed';
import { type Sequence, sequenceNamed } from '../schemas/computed';
import { USER_VIEW } from '../schemas/grants';
import { computedTableNamed, storedTableNamed } from '../schemas/schemas';
import type { Context } from '../session/context';
import { qualify } from '../session/names';

interface Names {
  database: string;
  /** The table's alias, if it has one. */
  name: string;
  columns: { name: string; operand: Operand }[];
  /** The positions of the columns that the statement needs, noted as its expressions are compiled; absent if it needs whole rows. */
  needed?: Set<number>;
}

export type TableSource = Names & { kind: 'table'; found: CatalogTable };
export type Source =
  | TableSource
  | (Names & ({ kind: 'sequence'; sequence: Sequence } | { kind: 'computed'; rows: InputRow[] } | { kind: 'none' }));

/** One row with no columns. */
export const NO_TABLE: Source = { kind: 'none', database: '', name: '', columns: [] };

const SEQUENCE_COLUMN = {
  name: 'seq',
  operand: integerOperand((row) => (row[0] as Integer | undefined) ?? null, true),
};

function columnsOf({ connection }: Context, columns: ColumnDefinition[]): Names['columns'] {
  return columns.map(({ name, type }, i) => ({ name, operand: columnOperand(type, i, connection.zone) }));
}

function tableSource(context: Context, found: CatalogTable, name = found.name): TableSource {
  const columns = columnsOf(context, found.definition.columns);
  return { kind: 'table', database: found.database, name, columns, found, needed: new Set() };
}

export function* openComputed(context: Context, table: ComputedTable, name = table.name): Task<Source> {
  context.usedTables = true;
  const columns = columnsOf(context, table.columns);
  return { kind: 'computed', database: 'information_schema', name, columns, rows: yield* table.rows(context) };
}

export function* openSource(context: Context, reference: TableReference): Task<Source> {
  const { database = context.connection.database, name, alias = name } = reference;
  if (isInformationSchema(database)) return yield* openComputed(context, computedTableNamed(name), alias);
  if (database === MYSQL) {
    if (name === USER_VIEW.name) return { ...(yield* openComputed(context, USER_VIEW, alias)), database };
    context.usedTables = true;
    return tableSource(context, yield* openSystemTable(context, storedTableNamed(name)), alias);
  }
  const qualified = qualify(context, reference);
  const found = yield* findTable(context, qualified);
  if (found) return tableSource(context, found, alias);
  const sequence = (yield* databaseExists(context, qualified.database)) && sequenceNamed(qualified.name);
  if (!sequence) throw errors.noSuchTable(qualified.database, qualified.name);
  return { kind: 'sequence', database: qualified.database, name: alias, columns: [SEQUENCE_COLUMN], sequence };
}

/** The table that a statement is to change. */
export function* openTarget(context: Context, reference: TableReference): Task<TableSource> {
  const source = yield* openSource(context, reference);
  if (source.kind === 'computed') throw unsupported(`changing ${source.database}.${reference.name}`);
  if (source.kind !== 'table')
    throw errors.sequenceReadOnly([source.database, reference.name].map(quoteName).join('.'));
  // A change needs the clustered record, whatever columns it names.
  return { ...source, needed: undefined };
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
  if (position >= 0) {
    source.needed?.add(position);
    return position;
  }
  if (source.kind === 'none' && path.table !== undefined) throw errors.unknownTableIn(path.table, clause);
  throw errors.unknownColumn(
    [path.database, path.table, path.name].filter((part) => part !== undefined).join('.'),
    clause,
  );
}

export function scopeOf(context: Context, source: Source, clause: string): Scope {
  return {
    context,
    column: (path) => source.columns[requireColumn(source, path, clause)].operand,
    describeColumn: (path) =>
      [source.database, source.name, source.columns[findColumn(source, path)]?.name ?? path.name]
        .map(quoteName)
        .join('.'),
  };
}
