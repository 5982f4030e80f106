// Which tables the system databases have, and the columns of a table of any kind: stored, computed or a view.

import type { Task } from '../../threads/thread';
import {
  type CatalogUser,
  findTable,
  findView,
  isInformationSchema,
  MYSQL,
  type SystemTableDesign,
} from '../catalog/catalog';
import type { ColumnDefinition, QualifiedName } from '../catalog/definition';
import { EVENT_TABLE } from '../events/table';
import { GRANT_TABLES } from '../grants/tables';
import { SERVERS_TABLE } from '../servers/table';
import type { ComputedTable } from './computed';
import { sequenceNamed } from './computed';
import { EVENTS_VIEW } from './events';
import { GRANT_VIEWS, USER_VIEW } from './grants';
import { OBJECT_VIEWS } from './objects';

const STORED: SystemTableDesign[] = [EVENT_TABLE, SERVERS_TABLE, ...GRANT_TABLES];
const COMPUTED: ComputedTable[] = [EVENTS_VIEW, ...OBJECT_VIEWS, ...GRANT_VIEWS];

export function storedTableNamed(name: string): SystemTableDesign | undefined {
  return STORED.find((each) => each.name === name);
}

export function computedTableNamed({ database, name }: QualifiedName): ComputedTable | undefined {
  if (database === MYSQL) return name === USER_VIEW.name ? USER_VIEW : undefined;
  return isInformationSchema(database) ? COMPUTED.find((each) => each.name === name.toUpperCase()) : undefined;
}

/** Of `mysql`, or else of `information_schema`. */
export function systemTablesIn(database: string): Pick<ComputedTable, 'name' | 'columns'>[] {
  return database === MYSQL
    ? [...STORED.map(({ name, definition }) => ({ name, columns: definition.columns })), USER_VIEW]
    : COMPUTED;
}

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
