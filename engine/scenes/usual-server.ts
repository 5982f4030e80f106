/** The server of a scene or a command that has no say in how rows are stored. */
import { createClient } from '../server/client';
import type { Server, ServerSettings } from '../server/session/server';
import { createServer } from '../server/start-up';
import { assert } from '../threads/assert';
import { runScript } from './script-log';

/** It has MariaDB's default page size and row format, and always the same seed. */
export function createUsualServer(settings: Omit<ServerSettings, 'pageSize' | 'defaultRowFormat' | 'seed'>): Server {
  return createServer({ pageSize: 16_384, defaultRowFormat: 'dynamic', seed: 1, ...settings });
}

/** Runs a script as root, and throws if a statement of it fails. */
export function setUpServer(server: Server, script: string): void {
  const last = runScript(createClient(server), script).at(-1);
  assert(!last?.answer.error, `${last?.sql}: ${last?.answer.error?.message}`);
}
