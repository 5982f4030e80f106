// The statements that look after tables and the server. Those on replication and key caches are rare here, and are
// read only as far as their leading words: the rest need only have brackets that match.
import type { TableName } from '../expression-tree';
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { grantee } from './accounts';
import { count, ifExists, ifNotExists, label, name, tableName, tableNames, text } from './names';
import { anyExpression } from './nesting';
import { clauses, lockWait } from './options';
import {
  accept,
  after,
  bracketedList,
  choice,
  chooser,
  commaList,
  type Found,
  isNameAt,
  skipUntil,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import { channel } from './show';

/** Makes the reader of a statement that is refused by its leading words, unless given others. */
const refused =
  (rest: () => unknown, called?: string) =>
  ({ text: phrase, offset }: Found): ParsedStatement => {
    rest();
    return unsupported(called ?? phrase, offset);
  };

/** With no binary log, there is nothing to keep a statement out of. */
const UNLOGGED = '[NO_WRITE_TO_BINLOG|LOCAL]';

// Tables.

function checkTables(): ParsedStatement {
  const tables = tableNames();
  const [first] = clauses(() => accept('QUICK|FAST|MEDIUM|EXTENDED|CHANGED') ?? accept('FOR UPGRADE'));
  if (first) unmodelled(`CHECK TABLE ... ${first.text}`, first.offset);
  return { kind: 'check', tables };
}

function optimizeTables(): ParsedStatement {
  const tables = tableNames();
  const wait = lockWait();
  if (wait) unmodelled('WAIT and NOWAIT', wait.offset);
  return { kind: 'optimize', tables };
}

function analyzedTable(): TableName {
  const table = tableName();
  const some = (): unknown => accept('ALL') ?? bracketedList(() => accept('PRIMARY') ?? name());
  after('PERSISTENT FOR', ({ offset }) => {
    unmodelled('ANALYZE TABLE ... PERSISTENT', offset);
    choice<unknown>({ ALL: () => {}, 'COLUMNS|FIELDS': () => [some(), words('INDEXES'), some()] });
  });
  return table;
}

// FLUSH.

function flushTables(): void {
  when(() => isNameAt(1), tableNames);
  after('WITH READ LOCK', () => accept('AND DISABLE CHECKPOINT'));
  accept('FOR EXPORT');
}

const plain = ({ text: phrase }: Found): string => phrase;

const followedBy =
  (rest: () => unknown) =>
  (found: Found): string => {
    rest();
    return plain(found);
  };

const flushed = chooser<string>(
  {
    'PRIVILEGES|HOSTS|STATUS|SSL|THREADS|MASTER|DES_KEY_FILE|USER_RESOURCES|USER_VARIABLES': plain,
    'CLIENT_STATISTICS|INDEX_STATISTICS|TABLE_STATISTICS|USER_STATISTICS|QUERY_RESPONSE_TIME': plain,
    'THREAD_POOL_STATS|THREAD_POOL_WAITS': plain,
    'QUERY CACHE': plain,
    '[ERROR|ENGINE|GENERAL|SLOW] LOGS': plain,
    'BINARY LOGS': followedBy(() => after('DELETE_DOMAIN_ID =', () => bracketedList(count))),
    'RELAY LOGS': followedBy(channel),
    'SLAVE|REPLICA': followedBy(channel),
  },
  'something to flush',
);

function flush({ offset }: Found): ParsedStatement {
  const other = commaList(flushed).find((what) => what !== 'PRIVILEGES');
  return other ? unsupported(`FLUSH ${other}`, offset) : { kind: 'flush-privileges' };
}

// The server.

const loosely = (): void => skipUntil();

const kill = (): unknown => after('USER', grantee) ?? anyExpression();

export const administrationStatements: Statements = {
  'CHECK TABLE|TABLES': checkTables,
  [`OPTIMIZE ${UNLOGGED} TABLE|TABLES`]: optimizeTables,
  [`ANALYZE ${UNLOGGED} TABLE|TABLES`]: () => ({ kind: 'analyze', tables: commaList(analyzedTable) }),
  'CHECK VIEW': refused(() => [tableNames(), accept('FOR UPGRADE')]),
  [`REPAIR ${UNLOGGED} TABLE|TABLES|VIEW`]: refused(
    () => [tableNames(), clauses(() => accept('QUICK|EXTENDED|USE_FRM|FORCE') ?? accept('FROM MYSQL'))],
    'REPAIR',
  ),
  'CHECKSUM TABLE|TABLES': refused(() => [tableNames(), accept('QUICK|EXTENDED')]),
  [`FLUSH ${UNLOGGED}`]: flush,
  [`FLUSH ${UNLOGGED} TABLE|TABLES`]: refused(flushTables, 'FLUSH TABLES'),
  'KILL [HARD|SOFT] [CONNECTION|QUERY]': refused(kill, 'KILL'),
  'KILL [HARD|SOFT] QUERY ID': refused(anyExpression, 'KILL'),
  'SHUTDOWN [WAIT FOR ALL SLAVES|REPLICAS]': refused(() => {}, 'SHUTDOWN'),
  'INSTALL PLUGIN': refused(() => [ifNotExists(), name(), words('SONAME'), text()]),
  'UNINSTALL PLUGIN': refused(() => [ifExists(), name()]),
  'INSTALL|UNINSTALL SONAME': refused(() => [ifExists(), text()]),
  HELP: refused(label),
  BINLOG: refused(() => when(() => wordAt(1) === 'AtName', loosely, text)),
  BACKUP: refused(() =>
    choice<unknown>({ 'STAGE START|FLUSH|BLOCK_DDL|BLOCK_COMMIT|END': () => {}, LOCK: tableName, UNLOCK: () => {} }),
  ),
  'PURGE BINARY|MASTER LOGS': refused(() => choice<unknown>({ TO: text, BEFORE: anyExpression })),
  'CHANGE|RESET MASTER': refused(loosely, 'replication'),
  'START|STOP|RESET SLAVE|REPLICA': refused(loosely, 'replication'),
  'START|STOP ALL SLAVES|REPLICAS': refused(loosely, 'replication'),
  'RESET QUERY CACHE': refused(loosely),
  'CACHE INDEX': refused(loosely),
  'LOAD INDEX INTO CACHE': refused(loosely),
};
