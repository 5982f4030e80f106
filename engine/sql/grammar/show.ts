// SHOW, and the statements that look after tables and the server.
import type { Statements } from '../statement-tree';
import { forGrantee } from './accounts';
import { expression } from './expressions';
import { name, SCOPE, scopeIn, tableName, tableNames, text } from './names';
import { after } from './rules';

const pattern = (): string | undefined => after('LIKE', text);
const inDatabase = (): string | undefined => after('FROM|IN', name);

export const showStatements: Statements = {
  'SHOW DATABASES|SCHEMAS': () => ({ kind: 'show-databases', like: pattern() }),
  'SHOW [FULL] TABLES': (head) => ({
    kind: 'show-tables',
    full: head.text.includes('FULL'),
    database: inDatabase(),
    like: pattern(),
  }),
  'SHOW COLUMNS|FIELDS FROM|IN': () => ({ kind: 'show-columns', table: tableName() }),
  [`SHOW [${SCOPE}] VARIABLES`]: (head) => ({ kind: 'show-variables', scope: scopeIn(head.text), like: pattern() }),
  'SHOW WARNINGS': () => ({ kind: 'show-warnings' }),
  'SHOW EVENTS': () => ({
    kind: 'show-events',
    database: inDatabase(),
    where: after('WHERE', expression),
    like: pattern(),
  }),
  'SHOW GRANTS': () => ({ kind: 'show-grants', grantee: forGrantee() }),
  'SHOW CREATE TABLE': () => ({ kind: 'show-create-table', table: tableName() }),
  'SHOW CREATE EVENT': () => ({ kind: 'show-create-event', event: tableName() }),
  'CHECK TABLE': () => ({ kind: 'check', tables: tableNames() }),
  'OPTIMIZE TABLE': () => ({ kind: 'optimize', tables: tableNames() }),
  'ANALYZE TABLE': () => ({ kind: 'analyze', tables: tableNames() }),
  'FLUSH PRIVILEGES': () => ({ kind: 'flush-privileges' }),
};
