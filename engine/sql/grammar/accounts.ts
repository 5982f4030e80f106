import type { GranteeName, PrivilegeStatement } from '../privilege-tree';
import type { Statements } from '../statement-tree';
import { atName, ifExists, ifNotExists, label } from './names';
import { accept, action, after, commaList, option, or, rule, skipUntil, words } from './rules';

export const grantee = rule('grantee', (): GranteeName => {
  return or<GranteeName>(1, {
    ERR_MSG: 'a user or a role',
    DEF: [
      { ALT: () => words('CURRENT_USER') && noOperands() && 'current-user' },
      { ALT: () => words('CURRENT_ROLE') && noOperands() && 'current-role' },
      {
        ALT: () => {
          const user = label();
          const host = option(3, atName);
          return action(() => ({ user, host: host === '' ? '%' : host?.toLowerCase() }));
        },
      },
    ],
  });
});

const noOperands = rule('noOperands', (): true => {
  accept('( )');
  return true;
});

export const grantees = rule('grantees', (): GranteeName[] =>
  commaList(() => {
    const named = grantee();
    option(1, () => {
      words('IDENTIFIED');
      accept('WITH');
      skipUntil(',', 'REQUIRE', 'WITH');
    });
    return named;
  }),
);

export const requirements = rule('requirements', (): void => {
  option(1, () => {
    words('REQUIRE');
    skipUntil('WITH');
  });
});

const createUser = rule('createUser', (orReplace: boolean): PrivilegeStatement => {
  const mayExist = ifNotExists();
  const names = grantees();
  requirements();
  option(1, () => {
    or(1, [{ ALT: () => words('WITH') }, { ALT: () => words('PASSWORD') }]);
    skipUntil();
  });
  return { kind: 'create-accounts', isRole: false, names, orReplace, ifNotExists: mayExist };
});

const createRole = rule('createRole', (orReplace: boolean): PrivilegeStatement => {
  const mayExist = ifNotExists();
  const names = roleNames();
  const admin = after('WITH ADMIN', grantee);
  return { kind: 'create-accounts', isRole: true, names, orReplace, ifNotExists: mayExist, admin };
});

const roleNames = rule('roleNames', (): GranteeName[] => commaList(() => ({ user: label() })));

export const forGrantee = rule('forGrantee', (): GranteeName | undefined => after('FOR', grantee));

export const accountStatements: Statements = {
  'CREATE [OR REPLACE] USER': (head) => createUser(head.text.includes('REPLACE')),
  'CREATE [OR REPLACE] ROLE': (head) => createRole(head.text.includes('REPLACE')),
  'DROP USER|ROLE': (head) => ({
    kind: 'drop-accounts',
    isRole: head.text === 'DROP ROLE',
    ifExists: ifExists(),
    names: commaList(grantee),
  }),
  'SET ROLE': () => ({ kind: 'set-role', role: label() }),
  'SET DEFAULT ROLE': () => ({ kind: 'set-default-role', role: grantee(), account: forGrantee() }),
};
