import type { Task } from '../../threads/thread';
import { type CatalogUser, MYSQL, type QualifiedName } from '../catalog/catalog';
import type { ColumnDefinition } from '../catalog/definition';
import { findTable, findView, isInformationSchema } from '../session/names';
import { systemTablesIn } from './schemas';
import { sequenceNamed } from './sequence';

/** The columns of a table or view of any kind, if there is one. */
export function* columnsOf(user: CatalogUser, table: QualifiedName): Task<ColumnDefinition[] | undefined> {
  const { database, name } = table;
  if (database === MYSQL) return systemTablesIn(database).find((each) => each.name === name)?.columns;
  if (isInformationSchema(database))
    return systemTablesIn(database).find((each) => each.name === name.toUpperCase())?.columns;
  return (yield* findTable(user, table))?.definition.columns ?? (yield* findView(user, table))?.columns;
}

export function* columnNamesOf(user: CatalogUser, table: QualifiedName): Task<string[] | undefined> {
  return (yield* columnsOf(user, table))?.map(({ name }) => name) ?? (sequenceNamed(table.name) ? ['seq'] : undefined);
}
