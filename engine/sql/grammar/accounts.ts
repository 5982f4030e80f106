// Users and roles. How a user logs in, and the limits on them, are read and forgotten: no password reaches a tree.
import type { GranteeName, PrivilegeStatement } from '../privilege-tree';
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { atName, count, ifExists, ifNotExists, label, text } from './names';
import { clauses, numeral } from './options';
import {
  accept,
  action,
  after,
  bracketed,
  choice,
  chooser,
  commaList,
  consume,
  each,
  type Found,
  isLenient,
  option,
  or,
  peek,
  rule,
  skip,
  skipUntil,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

function namedGrantee(): GranteeName {
  const user = label();
  const host = option(1, atName);
  // With nothing after it, `@` names no host.
  const isBare = when(() => peek(1).image === '@' && host === undefined, skip);
  return action(() => ({ user, host: host === '' || isBare ? '%' : host?.toLowerCase() }));
}

export const grantee = rule(
  'grantee',
  (): GranteeName =>
    or<GranteeName>(1, {
      ERR_MSG: 'a user or a role',
      DEF: [
        { ALT: () => words('CURRENT_USER [( )]') && 'current-user' },
        { ALT: () => words('CURRENT_ROLE [( )]') && 'current-role' },
        { ALT: namedGrantee },
      ],
    }),
);

export const forGrantee = (): GranteeName | undefined => after('FOR', grantee);

// Logging in.

/** MySQL prints a hash in hexadecimal. */
const secret = (): unknown =>
  after('PASSWORD|OLD_PASSWORD', () => bracketed(text)) ??
  when<unknown>(
    () => peek(1).tokenType === T.Hex,
    () => consume(T.Hex),
    text,
  );

/** BY is MySQL's. */
const plugin = (): unknown => [label(), after('USING|AS|BY', secret)];

const method = chooser<unknown>({ 'BY [PASSWORD]': text, 'VIA|WITH': () => [plugin(), each('OR', plugin)] });

/** Pasted text may have anything in a password's place, such as `<secret>`. */
const anyMethod = (): unknown => [accept('WITH'), skipUntil(',', 'REQUIRE', 'WITH')];

export const grantees = rule('grantees', (): GranteeName[] =>
  commaList(() => {
    const named = grantee();
    after('IDENTIFIED', () => when(isLenient, anyMethod, method));
    return named;
  }),
);

const CERTIFICATE = 'CIPHER|ISSUER|SUBJECT';

export const requirements = rule('requirements', (): unknown =>
  after('REQUIRE', () =>
    choice<unknown>({ 'NONE|SSL|X509': () => {}, [CERTIFICATE]: () => [text(), each(`[AND] ${CERTIFICATE}`, text)] }),
  ),
);

export const LIMITS = {
  'MAX_QUERIES_PER_HOUR|MAX_UPDATES_PER_HOUR|MAX_CONNECTIONS_PER_HOUR|MAX_USER_CONNECTIONS|MAX_STATEMENT_TIME':
    (): false => {
      accept('+|-');
      numeral();
      return false;
    },
};

const firstLimit = chooser(LIMITS, 'a resource limit');

const nextLimit = chooser<false | undefined>(LIMITS, () => undefined);

/** The last three are MySQL's. */
const accountOption = chooser<unknown>(
  {
    'ACCOUNT LOCK': ({ offset }) => [unmodelled('account locking', offset)],
    'ACCOUNT UNLOCK': () => true,
    'PASSWORD EXPIRE [DEFAULT|NEVER]': () => true,
    'PASSWORD EXPIRE|REUSE INTERVAL': () => accept('DEFAULT') ?? [count(), words('DAY')],
    'PASSWORD HISTORY': () => accept('DEFAULT') ?? count(),
    'PASSWORD REQUIRE CURRENT [DEFAULT|OPTIONAL]': () => true,
  },
  () => undefined,
);

const accountOptions = rule('accountOptions', (): unknown => [
  requirements(),
  when<unknown>(
    () => isLenient() && /^(WITH|PASSWORD|ACCOUNT)$/.test(wordAt(1)),
    () => skipUntil(),
    () => [after('WITH', () => [firstLimit(), strictClauses(nextLimit)]), strictClauses(accountOption)],
  ),
]);

const strictClauses = (read: () => unknown): unknown => clauses(read, () => true);

// Statements.

function createUser({ text: phrase }: Found): PrivilegeStatement {
  const created = { orReplace: phrase.includes('REPLACE'), ifNotExists: ifNotExists(), names: grantees() };
  accountOptions();
  return { kind: 'create-accounts', isRole: false, ...created };
}

/** MySQL gives a role the host `%`. */
function roleName(): GranteeName {
  const user = label();
  when(() => isLenient() && /^@['`]%['`]$/.test(peek(1).image), atName);
  return { user };
}

const createRole = ({ text: phrase }: Found): PrivilegeStatement => ({
  kind: 'create-accounts',
  isRole: true,
  orReplace: phrase.includes('REPLACE'),
  ifNotExists: ifNotExists(),
  names: commaList(roleName),
  admin: after('WITH ADMIN', grantee),
});

function alterUser({ offset }: Found): ParsedStatement {
  ifExists();
  grantees();
  accountOptions();
  return unsupported('ALTER USER', offset);
}

function renameUsers({ offset }: Found): ParsedStatement {
  commaList(() => [grantee(), words('TO'), grantee()]);
  return unsupported('RENAME USER', offset);
}

function setPassword({ offset }: Found): ParsedStatement {
  forGrantee();
  words('=|:=');
  secret();
  return unsupported('passwords', offset);
}

/** MySQL says TO. */
const defaultRoleHolder = (): GranteeName | undefined => forGrantee() ?? when(isLenient, () => after('TO', grantee));

export const accountStatements: Statements = {
  'CREATE [OR REPLACE] USER': createUser,
  'CREATE [OR REPLACE] ROLE': createRole,
  'ALTER USER': alterUser,
  'RENAME USER': renameUsers,
  'DROP USER|ROLE': (head) => ({
    kind: 'drop-accounts',
    isRole: head.text === 'DROP ROLE',
    ifExists: ifExists(),
    names: commaList(grantee),
  }),
  'SET PASSWORD': setPassword,
  'SET ROLE': () => ({ kind: 'set-role', role: label() }),
  'SET DEFAULT ROLE': () => ({ kind: 'set-default-role', role: grantee(), account: defaultRoleHolder() }),
};
