import { ParseError } from '../parse-error';
import type { GrantTarget, PrivilegeClause, PrivilegeStatement } from '../privilege-tree';
import type { Statements } from '../statement-tree';
import { grantee, grantees, requirements } from './accounts';
import { name, nameList, tableName } from './names';
import { accept, action, atLeastOne, commaList, consume, many, option, or, peek, rule, wordAt, words } from './rules';
import * as T from './tokens';

/** A privilege and a role can both be any word. Only an ON further on tells them apart. */
function namesPrivileges(): boolean {
  let ahead = 1;
  while (wordAt(ahead) !== 'ON' && wordAt(ahead) !== 'EOF') ahead++;
  return wordAt(ahead) === 'ON';
}

const grant = rule('grant', (): PrivilegeStatement => {
  return or(1, {
    ERR_MSG: 'privileges with ON, or roles',
    DEF: [{ GATE: namesPrivileges, ALT: grantPrivileges }, { ALT: grantRoles }],
  });
});

const revoke = rule('revoke', (): PrivilegeStatement => {
  return or(1, {
    ERR_MSG: 'privileges with ON, or roles',
    DEF: [{ GATE: namesPrivileges, ALT: revokePrivileges }, { ALT: revokeAll }, { ALT: revokeRoles }],
  });
});

const grantPrivileges = rule('grantPrivileges', (): PrivilegeStatement => {
  const privileges = commaList(privilege);
  const on = target();
  words('TO');
  const to = grantees();
  requirements();
  let withGrantOption = false;
  option(1, () => {
    words('WITH');
    atLeastOne(1, () => {
      if (grantOption()) withGrantOption = true;
    });
  });
  return { kind: 'grant', privileges, target: on, grantees: to, withGrantOption };
});

/** False for a resource limit, which has no bearing on a check. */
const grantOption = rule('grantOption', (): boolean =>
  or(1, {
    ERR_MSG: 'GRANT OPTION or a resource limit',
    DEF: [
      { ALT: () => words('GRANT OPTION') && true },
      {
        GATE: () => /^MAX_/i.test(peek(1).image),
        ALT: () => {
          consume(T.Name);
          option(1, () => words('+|-'));
          return consume(T.Numeral) && false;
        },
      },
    ],
  }),
);

const revokePrivileges = rule('revokePrivileges', (): PrivilegeStatement => {
  const privileges = commaList(privilege);
  const on = target();
  words('FROM');
  return { kind: 'revoke', privileges, target: on, grantees: grantees(), withGrantOption: false };
});

const revokeAll = rule('revokeAll', (): PrivilegeStatement => {
  words('ALL');
  accept('PRIVILEGES');
  words(', GRANT OPTION FROM');
  return { kind: 'revoke-all', grantees: grantees() };
});

const grantRoles = rule('grantRoles', (): PrivilegeStatement => {
  const roles = commaList(grantee);
  words('TO');
  const to = grantees();
  const admin = accept('WITH ADMIN OPTION');
  return { kind: 'grant-role', roles, grantees: to, admin: Boolean(admin) };
});

const revokeRoles = rule('revokeRoles', (): PrivilegeStatement => {
  const admin = option(1, {
    GATE: () => wordAt(2) === 'OPTION',
    DEF: () => words('ADMIN OPTION FOR'),
  });
  const roles = commaList(grantee);
  words('FROM');
  return { kind: 'revoke-role', roles, grantees: grantees(), admin: Boolean(admin) };
});

const privilege = rule('privilege', (): PrivilegeClause => {
  const first = consume(T.AnyWord);
  const parts = [first.image];
  many(1, { GATE: () => wordAt(1) !== 'ON', DEF: () => parts.push(consume(T.AnyWord).image) });
  const columns = option(1, nameList) ?? [];
  const name = parts.join(' ').toUpperCase();
  if (name === 'PROXY') throw new ParseError('unsupported', 'proxy grants', first.startOffset);
  return { name, columns, offset: first.startOffset };
});

const target = rule('target', (): GrantTarget => {
  words('ON');
  action(() => {
    const { image, startOffset } = peek(1);
    const isRoutine = /^(FUNCTION|PROCEDURE|PACKAGE)$/i.test(image) && !['.', 'TO', 'FROM'].includes(wordAt(2));
    if (isRoutine) throw new ParseError('unsupported', 'grants on routines', startOffset);
  });
  accept('TABLE');
  return or<GrantTarget>(1, [
    {
      ALT: () => {
        words('*');
        return accept('. *') ? { level: 'global' } : { level: 'database' };
      },
    },
    {
      GATE: () => wordAt(3) === '*',
      ALT: () => {
        const database = name();
        words('. *');
        return { level: 'database', database };
      },
    },
    { ALT: () => ({ level: 'table', table: tableName() }) },
  ]);
});

export const grantStatements: Statements = { GRANT: () => grant(), REVOKE: () => revoke() };
