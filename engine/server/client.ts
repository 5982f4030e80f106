import type { Place } from '../sql/script';
import { type ConnectionCommand, parseConnectionCommand } from '../sql/script';
import type { Task } from '../threads/thread';
import { ROOT } from './accounts';
import type { Answer } from './answer';
import { failureOf } from './answer';
import { execute } from './dispatch';
import { errors, SqlError, unsupported } from './errors';
import type { Connection } from './session/connection';
import { logIn } from './session/connection';
import type { Server } from './session/server';

/** The named connections of one script, and the one that its statements go to. */
export interface Client {
  readonly server: Server;
  readonly connections: Map<string, Connection>;
  current: string;
}

export function createClient(server: Server): Client {
  return {
    server,
    connections: new Map([['default', logIn(server, ROOT)]]),
    current: 'default',
  };
}

export function currentDatabase({ connections, current }: Client): string | null {
  return connections.get(current)?.database ?? null;
}

/**
 * Runs one statement or connection command. Bad SQL is an answer, never an exception.
 * `start` is where the text begins in its script, so that a syntax error can name its place there.
 */
export function* runStatement(client: Client, text: string, start?: Place): Task<Answer> {
  const { server } = client;
  try {
    const command = parseConnectionCommand(text);
    if (!command) return yield* execute(server, server.thread, openConnection(client, client.current), text, start);
    yield* obey(client, command);
    return {};
  } catch (error) {
    return { error: failureOf(error, text, start) };
  }
}

function openConnection({ connections }: Client, name: string): Connection {
  const connection = connections.get(name);
  if (!connection) throw errors.connection(`Connection '${name}' is not open`);
  return connection;
}

function* obey(client: Client, command: ConnectionCommand): Task {
  const { name } = command;
  if (command.kind === 'connect') {
    if (client.connections.has(name)) throw errors.connection(`Connection '${name}' is already open`);
    client.connections.set(name, yield* connect(client, command));
  }
  openConnection(client, name);
  if (command.kind === 'disconnect') client.connections.delete(name);
  else client.current = name;
}

function* connect(
  { server }: Client,
  { host, user, password, database }: ConnectionCommand & { kind: 'connect' },
): Task<Connection> {
  if (host !== 'localhost') throw unsupported('connections from hosts other than localhost');
  const connection = logIn(server, { user, host }, password !== '');
  if (!database) return connection;
  const { error } = yield* execute(server, server.thread, connection, { kind: 'use', name: database });
  if (error) throw new SqlError(error.code, error.sqlstate, error.message);
  return connection;
}
