// CREATE, ALTER and DROP SERVER.
import type { ServerOptions } from '../server-tree';
import type { Statements } from '../statement-tree';
import { ifExists, ifNotExists, label, looseCount, text } from './names';
import { combined } from './options';
import { bracketed, chooser, commaList, rule, words } from './rules';

const serverOption = chooser<ServerOptions>({
  HOST: () => ({ host: text() }),
  'DATABASE|SCHEMA': () => ({ database: text() }),
  USER: () => ({ user: text() }),
  PASSWORD: () => ({ password: text() }),
  SOCKET: () => ({ socket: text() }),
  OWNER: () => ({ owner: text() }),
  PORT: () => ({ port: looseCount() }),
});

const serverOptions = rule('serverOptions', (): ServerOptions => {
  words('OPTIONS');
  return combined(bracketed(() => commaList(serverOption)));
});

export const serverStatements: Statements = {
  'CREATE [OR REPLACE] SERVER': (head) => ({
    kind: 'create-server',
    orReplace: head.text.includes('REPLACE'),
    ifNotExists: ifNotExists(),
    name: label(),
    wrapper: words('FOREIGN DATA WRAPPER') && label(),
    options: serverOptions(),
  }),
  'ALTER SERVER': () => ({ kind: 'alter-server', name: label(), options: serverOptions() }),
  'DROP SERVER': () => ({ kind: 'drop-server', ifExists: ifExists(), name: label() }),
};
