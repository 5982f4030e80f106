// SHOW, in all its forms.
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { forGrantee, grantee } from './accounts';
import { expression } from './expressions';
import { count, label, name, SCOPE, scopeIn, tableName, text } from './names';
import { anyExpression, limit } from './nesting';
import {
  accept,
  after,
  type Choices,
  chooser,
  commaList,
  type Found,
  isNameAt,
  peek,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

const pattern = (): string | undefined => after('LIKE', text);

const inDatabase = (): string | undefined => after('FROM|IN', name);

/** For a clause that the engine lacks in a statement that it runs. */
const lacking = (phrase: string, rest: () => unknown): undefined =>
  after(phrase, ({ text: word, offset }) => {
    rest();
    return unmodelled(`${word} in this SHOW statement`, offset);
  });

const patternOnly = (): string | undefined => pattern() ?? lacking('WHERE', anyExpression);

function showColumns({ text: phrase, offset }: Found): ParsedStatement {
  const table = tableName();
  if (phrase.includes('FULL')) unmodelled('SHOW FULL COLUMNS', offset);
  lacking('FROM|IN', name);
  lacking('LIKE', text);
  lacking('WHERE', anyExpression);
  return { kind: 'show-columns', table };
}

function showWarnings(): ParsedStatement {
  const { startOffset } = peek(1);
  when(
    () => wordAt(1) === 'LIMIT',
    () => [limit(), unmodelled('LIMIT in this SHOW statement', startOffset)],
  );
  return { kind: 'show-warnings' };
}

// The forms that the engine lacks.

const nothing = (): void => {};

const filter = (): unknown => pattern() ?? after('WHERE', anyExpression);

const filterInDatabase = (): unknown => [inDatabase(), filter()];

const isTextNext = (): boolean => peek(1).tokenType === T.Text;

/** Which of a replica's connections is meant. */
export const channel = (): unknown => when(isTextNext, text) ?? after('FOR CHANNEL', text);

const logEvents = (): unknown => [after('IN', text), after('FROM', count), limit()];

const profilePart = (): unknown =>
  accept('ALL|CPU|IPC|MEMORY|SOURCE|SWAPS') ??
  accept('BLOCK IO') ??
  accept('CONTEXT SWITCHES') ??
  accept('PAGE FAULTS');

/** What follows each phrase. */
const OTHER_FORMS: Record<string, () => unknown> = {
  'AUTHORS|CONTRIBUTORS|PRIVILEGES|PROFILES': nothing,
  '[STORAGE] ENGINES': nothing,
  '[FULL] PROCESSLIST': nothing,
  'BINARY|MASTER LOGS': nothing,
  'BINLOG|MASTER STATUS': nothing,
  'SLAVE|REPLICA HOSTS': nothing,
  'ALL SLAVES|REPLICAS STATUS': nothing,
  'COUNT ( * ) WARNINGS|ERRORS': nothing,
  'SLAVE|REPLICA': () => [when(isTextNext, text), words('STATUS'), channel()],
  'BINLOG EVENTS': logEvents,
  RELAYLOG: () => [when(isTextNext, text), words('EVENTS'), logEvents(), channel()],
  ERRORS: limit,
  [`[${SCOPE}] STATUS`]: filter,
  'CHARSET|COLLATION': filter,
  'CHARACTER|CHAR SET': filter,
  'PROCEDURE|FUNCTION|PACKAGE STATUS': filter,
  'PACKAGE BODY STATUS': filter,
  'PROCEDURE|FUNCTION CODE': tableName,
  'LOCALES|USER_VARIABLES|WSREP_STATUS|WSREP_MEMBERSHIP|QUERY_RESPONSE_TIME': filter,
  'CLIENT_STATISTICS|INDEX_STATISTICS|TABLE_STATISTICS|USER_STATISTICS': filter,
  PLUGINS: () => after('SONAME', () => when(isTextNext, text) ?? filter()),
  'TABLE STATUS': filterInDatabase,
  'OPEN TABLES': filterInDatabase,
  '[FULL] TRIGGERS': filterInDatabase,
  'INDEX|INDEXES|KEYS': () => [words('FROM|IN'), tableName(), inDatabase(), after('WHERE', anyExpression)],
  ENGINE: () => [accept('ALL') ?? label(), words('STATUS|MUTEX|LOGS')],
  'EXPLAIN|DESCRIBE|DESC|ANALYZE': () => [after('FORMAT =', label), words('FOR'), anyExpression()],
  PROFILE: () => [commaList(profilePart), after('FOR QUERY', count), limit()],
  'CREATE DATABASE|SCHEMA': () => [accept('IF NOT EXISTS'), name()],
  'CREATE VIEW|SEQUENCE|PROCEDURE|FUNCTION|TRIGGER|PACKAGE': tableName,
  'CREATE PACKAGE BODY': tableName,
  'CREATE USER': () => when(() => isNameAt(1) || isTextNext() || wordAt(1).startsWith('CURRENT_'), grantee),
};

const otherForms: Choices<string> = Object.fromEntries(
  Object.entries(OTHER_FORMS).map(([phrase, rest]) => [
    phrase,
    ({ text: found }: Found) => {
      rest();
      return found.replace(' ( * )', '(*)');
    },
  ]),
);

const otherForm = chooser(otherForms, 'something to show');

export const showStatements: Statements = {
  'SHOW DATABASES|SCHEMAS': () => ({ kind: 'show-databases', like: patternOnly() }),
  'SHOW [FULL] TABLES': (head) => ({
    kind: 'show-tables',
    full: head.text.includes('FULL'),
    database: inDatabase(),
    like: patternOnly(),
  }),
  'SHOW [FULL] COLUMNS|FIELDS FROM|IN': showColumns,
  [`SHOW [${SCOPE}] VARIABLES`]: (head) => ({ kind: 'show-variables', scope: scopeIn(head.text), like: patternOnly() }),
  'SHOW WARNINGS': showWarnings,
  'SHOW EVENTS': () => ({
    kind: 'show-events',
    database: inDatabase(),
    where: after('WHERE', expression),
    like: pattern(),
  }),
  'SHOW GRANTS': () => ({ kind: 'show-grants', grantee: forGrantee() }),
  'SHOW CREATE TABLE': () => ({ kind: 'show-create-table', table: tableName() }),
  'SHOW CREATE EVENT': () => ({ kind: 'show-create-event', event: tableName() }),
  SHOW: ({ offset }) => unsupported(`SHOW ${otherForm()}`, offset),
};
