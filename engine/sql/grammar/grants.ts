// GRANT and REVOKE, of privileges and of roles.
import type { GrantTarget, PrivilegeClause, PrivilegeStatement } from '../privilege-tree';
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { grantee, grantees, LIMITS, requirements } from './accounts';
import { name, nameList, tableName } from './names';
import { clauses } from './options';
import {
  accept,
  after,
  chooser,
  commaList,
  consume,
  type Found,
  many,
  option,
  peek,
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

/** A privilege and a role can both be any word. Only an ON further on tells them apart. */
function namesPrivileges(): boolean {
  let ahead = 1;
  while (!/^(ON|EOF|;)$/.test(wordAt(ahead))) ahead++;
  return wordAt(ahead) === 'ON';
}

const privilege = rule('privilege', (): PrivilegeClause => {
  const first = consume(T.AnyWord);
  const parts = [first.image];
  many(1, { GATE: () => wordAt(1) !== 'ON', DEF: () => parts.push(consume(T.AnyWord).image) });
  const columns = option(1, nameList) ?? [];
  return { name: parts.join(' ').toUpperCase(), columns, offset: first.startOffset };
});

const isRoutineNext = (): boolean =>
  /^(FUNCTION|PROCEDURE|PACKAGE)$/.test(wordAt(1)) && !['.', 'TO', 'FROM'].includes(wordAt(2));

const target = rule('target', (): GrantTarget => {
  words('ON');
  when(
    isRoutineNext,
    () => unmodelled('grants on routines', (accept('PACKAGE BODY') ?? words('FUNCTION|PROCEDURE|PACKAGE')).offset),
    () => accept('TABLE') && undefined,
  );
  const wholeDatabase = (): GrantTarget => {
    const database = name();
    words('. *');
    return { level: 'database', database };
  };
  return (
    after('* [. *]', ({ text }): GrantTarget => ({ level: text === '*' ? 'database' : 'global' })) ??
    when(
      () => wordAt(3) === '*',
      wholeDatabase,
      () => ({ level: 'table', table: tableName() }),
    )
  );
});

/** False for a resource limit, which has no bearing on a check. */
const OPTIONS = { 'GRANT OPTION': (): boolean => true, ...LIMITS };

const firstOption = chooser<boolean>(OPTIONS, 'GRANT OPTION or a resource limit');

const nextOption = chooser<boolean | undefined>(OPTIONS, () => undefined);

function grantPrivileges(): PrivilegeStatement {
  const granted = { privileges: commaList(privilege), target: target(), grantees: words('TO') && grantees() };
  requirements();
  const options = after('WITH', () => [firstOption(), ...clauses(nextOption, () => true)]) ?? [];
  return { kind: 'grant', ...granted, withGrantOption: options.includes(true) };
}

const revokePrivileges = (): PrivilegeStatement => ({
  kind: 'revoke',
  privileges: commaList(privilege),
  target: target(),
  grantees: words('FROM') && grantees(),
  withGrantOption: false,
});

const grantRoles = (): PrivilegeStatement => ({
  kind: 'grant-role',
  roles: commaList(grantee),
  grantees: words('TO') && grantees(),
  admin: Boolean(accept('WITH ADMIN OPTION')),
});

const revokeRoles = (): PrivilegeStatement =>
  after('ALL [PRIVILEGES]', (): PrivilegeStatement => {
    words(', GRANT OPTION FROM');
    return { kind: 'revoke-all', grantees: grantees() };
  }) ?? {
    kind: 'revoke-role',
    admin: Boolean(accept('ADMIN OPTION FOR')),
    roles: commaList(grantee),
    grantees: words('FROM') && grantees(),
  };

function proxy({ text: phrase }: Found): ParsedStatement {
  const { startOffset } = peek(-1);
  grantee();
  when<unknown>(
    () => phrase.startsWith('GRANT'),
    () => [words('TO'), grantees(), accept('WITH GRANT OPTION')],
    () => [words('FROM'), grantees()],
  );
  return unsupported('proxy grants', startOffset);
}

export const grantStatements: Statements = {
  GRANT: () => when(namesPrivileges, grantPrivileges, grantRoles),
  REVOKE: () => when(namesPrivileges, revokePrivileges, revokeRoles),
  'GRANT|REVOKE PROXY ON': proxy,
};
