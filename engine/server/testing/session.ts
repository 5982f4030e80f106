import { runAlone } from '../../threads/thread';
import { createClient, runStatement } from '../client';
import type { ServerSettings } from '../session/server';
import { createServer } from '../start-up';

/** A new server with one client. `ask` gives any answer; `run` gives the last one's rows and throws on an error. */
export function startSession(settings: Partial<ServerSettings> = {}) {
  const server = createServer({
    pageSize: 16_384,
    poolBytes: 16 * 2 ** 20,
    defaultRowFormat: 'dynamic',
    seed: 1,
    now: () => 1_800_000_000,
    ...settings,
  });
  const client = createClient(server);
  const ask = (sql: string) => runAlone(server.thread, runStatement(client, sql));
  const run = (...statements: string[]) =>
    statements
      .map((sql) => {
        const { error, rows = [] } = ask(sql);
        if (error) throw new Error(`${sql}: ${error.message}`);
        return rows;
      })
      .at(-1);
  return { server, client, ask, run };
}

export function startInDatabase(settings: Partial<ServerSettings> = {}) {
  const session = startSession(settings);
  session.run('CREATE DATABASE d', 'USE d');
  return session;
}
