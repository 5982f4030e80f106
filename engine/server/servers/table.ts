// `mysql.servers`, the lasting copy of each definition.
import type { ServerOptions } from '../../sql/server-tree';
import type { Task } from '../../threads/thread';
import { sliceCharacters } from '../../types/charsets';
import type { CatalogUser } from '../catalog/catalog';
import {
  defineSystemTable,
  deleteSystemRows,
  readSystemRows,
  saveSystemRow,
  type ValuesOf,
} from '../catalog/mysql-tables';
import { integer, text, withDefault } from '../catalog/system-columns';

export interface ServerDefinition extends Required<ServerOptions> {
  name: string;
  wrapper: string;
}

const NAME_LENGTH = 64;

export const SERVERS_TABLE = defineSystemTable('servers', 1, {
  Server_name: text(NAME_LENGTH),
  Host: text(2048),
  Db: text(64),
  Username: text(128),
  Password: text(64),
  Port: withDefault(integer(), '0'),
  Socket: text(108),
  Wrapper: text(64),
  Owner: text(512),
});

/** As the table stores it, and as messages print it. */
export const cutName = (name: string): string => sliceCharacters(name, 0, NAME_LENGTH);

function definitionOf(row: ValuesOf<typeof SERVERS_TABLE>): ServerDefinition {
  return {
    name: row.Server_name,
    host: row.Host,
    database: row.Db,
    user: row.Username,
    password: row.Password,
    port: row.Port,
    socket: row.Socket,
    wrapper: row.Wrapper,
    owner: row.Owner,
  };
}

export function* readServerRows(user: CatalogUser): Task<ServerDefinition[]> {
  return (yield* readSystemRows(user, SERVERS_TABLE)).map(definitionOf);
}

export function* findServerRow(user: CatalogUser, name: string): Task<ServerDefinition | undefined> {
  return (yield* readSystemRows(user, SERVERS_TABLE, [cutName(name)])).map(definitionOf)[0];
}

export function saveServerRow(user: CatalogUser, definition: ServerDefinition): Task {
  return saveSystemRow(user, SERVERS_TABLE, [cutName(definition.name)], {
    Server_name: definition.name,
    Host: definition.host,
    Db: definition.database,
    Username: definition.user,
    Password: definition.password,
    Port: definition.port,
    Socket: definition.socket,
    Wrapper: definition.wrapper,
    Owner: definition.owner,
  });
}

export function* deleteServerRow(user: CatalogUser, name: string): Task<boolean> {
  return (yield* deleteSystemRows(user, SERVERS_TABLE, [cutName(name)])) > 0;
}
