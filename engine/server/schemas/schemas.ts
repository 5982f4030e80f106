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
import { errors, unsupported } from '../errors';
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

/** The start of the name of each table that the server's `information_schema` has. */
const SERVER_COMPUTED =
  /^(ALL_PLUGINS|APPLICABLE_|CHARACTER_|CHECK_|CLIENT_|COLLATION|COLUMN|ENABLED_|ENGINES|FILES|GEOMETRY_|GLOBAL_|INDEX_|INNODB_|KEY|OPTIMIZER_|PARAMETERS|PARTITIONS|PLUGINS|PROCESSLIST|PROFILING|REFERENTIAL_|ROUTINES|SCHEMA|SESSION_|SPATIAL_|SQL_|STATISTICS|SYSTEM_|TABLE|THREAD_|TRIGGERS|USER_|VIEWS)/i;

export function storedTableNamed(name: string): SystemTableDesign {
  const table = STORED.find((each) => each.name === name);
  if (!table) throw unsupported(`the table mysql.${name}`);
  return table;
}

export function computedTableNamed(name: string): ComputedTable {
  const table = COMPUTED.find((each) => each.name === name.toUpperCase());
  if (table) return table;
  throw SERVER_COMPUTED.test(name)
    ? unsupported(`the table information_schema.${name}`)
    : errors.unknownTableIn(name, 'information_schema');
}

/** Of `mysql`, or else of `information_schema`. */
function systemTablesIn(database: string): Pick<ComputedTable, 'name' | 'columns'>[] {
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
