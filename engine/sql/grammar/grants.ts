import { ParseError } from '../parse-error';
import type { GrantTarget, PrivilegeClause, PrivilegeStatement } from '../privilege-tree';
import { AccountGrammar } from './accounts';
import * as T from './tokens';
import { K } from './tokens';

/** GRANT and REVOKE, of privileges and of roles. */
export class GrantGrammar extends AccountGrammar {
  /** A privilege and a role can both be any word. Only an ON further on tells them apart. */
  private namesPrivileges(): boolean {
    return this.input.some(({ tokenType }) => tokenType === K.ON);
  }

  protected grant = this.RULE('grant', (): PrivilegeStatement => {
    this.CONSUME(K.GRANT);
    return this.OR({
      ERR_MSG: 'privileges with ON, or roles',
      DEF: [
        { GATE: () => this.namesPrivileges(), ALT: () => this.SUBRULE(this.grantPrivileges) },
        { ALT: () => this.SUBRULE(this.grantRoles) },
      ],
    });
  });

  protected revoke = this.RULE('revoke', (): PrivilegeStatement => {
    this.CONSUME(K.REVOKE);
    return this.OR({
      ERR_MSG: 'privileges with ON, or roles',
      DEF: [
        { GATE: () => this.namesPrivileges(), ALT: () => this.SUBRULE(this.revokePrivileges) },
        { ALT: () => this.SUBRULE(this.revokeAll) },
        { ALT: () => this.SUBRULE(this.revokeRoles) },
      ],
    });
  });

  private grantPrivileges = this.RULE('grantPrivileges', (): PrivilegeStatement => {
    const privileges = this.commaList(() => this.SUBRULE(this.privilege));
    const target = this.SUBRULE(this.target);
    this.CONSUME(K.TO);
    const grantees = this.SUBRULE(this.grantees);
    this.SUBRULE(this.requirements);
    let withGrantOption = false;
    this.OPTION(() => {
      this.CONSUME(K.WITH);
      this.AT_LEAST_ONE(() => {
        if (this.SUBRULE(this.grantOption)) withGrantOption = true;
      });
    });
    return { kind: 'grant', privileges, target, grantees, withGrantOption };
  });

  /** False for a resource limit, which has no bearing on a check. */
  private grantOption = this.RULE('grantOption', (): boolean =>
    this.OR({
      ERR_MSG: 'GRANT OPTION or a resource limit',
      DEF: [
        { ALT: () => this.CONSUME(K.GRANT) && this.CONSUME(K.OPTION) && true },
        {
          GATE: () => /^MAX_/i.test(this.LA(1).image),
          ALT: () => {
            this.CONSUME(T.Name);
            this.OPTION(() => this.CONSUME(T.Sign));
            return this.CONSUME(T.Numeral) && false;
          },
        },
      ],
    }),
  );

  private revokePrivileges = this.RULE('revokePrivileges', (): PrivilegeStatement => {
    const privileges = this.commaList(() => this.SUBRULE(this.privilege));
    const target = this.SUBRULE(this.target);
    this.CONSUME(K.FROM);
    return { kind: 'revoke', privileges, target, grantees: this.SUBRULE(this.grantees), withGrantOption: false };
  });

  private revokeAll = this.RULE('revokeAll', (): PrivilegeStatement => {
    this.CONSUME(K.ALL);
    this.OPTION(() => this.CONSUME(K.PRIVILEGES));
    this.CONSUME(T.Comma);
    this.CONSUME(K.GRANT);
    this.CONSUME(K.OPTION);
    this.CONSUME(K.FROM);
    return { kind: 'revoke-all', grantees: this.SUBRULE(this.grantees) };
  });

  private grantRoles = this.RULE('grantRoles', (): PrivilegeStatement => {
    const roles = this.commaList(() => this.SUBRULE(this.grantee));
    this.CONSUME(K.TO);
    const grantees = this.SUBRULE(this.grantees);
    const admin = this.OPTION(() => this.CONSUME(K.WITH) && this.CONSUME(K.ADMIN) && this.CONSUME(K.OPTION));
    return { kind: 'grant-role', roles, grantees, admin: Boolean(admin) };
  });

  private revokeRoles = this.RULE('revokeRoles', (): PrivilegeStatement => {
    const admin = this.OPTION({
      GATE: () => this.LA(2).tokenType === K.OPTION,
      DEF: () => this.CONSUME(K.ADMIN) && this.CONSUME(K.OPTION) && this.CONSUME(K.FOR),
    });
    const roles = this.commaList(() => this.SUBRULE(this.grantee));
    this.CONSUME(K.FROM);
    return { kind: 'revoke-role', roles, grantees: this.SUBRULE(this.grantees), admin: Boolean(admin) };
  });

  private privilege = this.RULE('privilege', (): PrivilegeClause => {
    const first = this.CONSUME(T.AnyWord);
    const words = [first.image];
    this.MANY({ GATE: () => !this.isNext(K.ON), DEF: () => words.push(this.CONSUME2(T.AnyWord).image) });
    const columns = this.OPTION(() => this.SUBRULE(this.nameList)) ?? [];
    const name = words.join(' ').toUpperCase();
    if (name === 'PROXY') throw new ParseError('unsupported', 'proxy grants', first.startOffset);
    return { name, columns, offset: first.startOffset };
  });

  protected nameList = this.RULE('nameList', (): string[] => {
    this.CONSUME(T.Open);
    const names = this.commaList(() => this.SUBRULE(this.name));
    this.CONSUME(T.Close);
    return names;
  });

  private target = this.RULE('target', (): GrantTarget => {
    this.CONSUME(K.ON);
    this.ACTION(() => {
      const { image, startOffset } = this.LA(1);
      const isRoutine =
        /^(FUNCTION|PROCEDURE|PACKAGE)$/i.test(image) && ![T.Dot, K.TO, K.FROM].includes(this.LA(2).tokenType);
      if (isRoutine) throw new ParseError('unsupported', 'grants on routines', startOffset);
    });
    this.OPTION(() => this.CONSUME(K.TABLE));
    return this.OR<GrantTarget>([
      {
        ALT: () => {
          this.CONSUME(T.Star);
          return this.OPTION2(() => this.CONSUME(T.Dot) && this.CONSUME2(T.Star))
            ? { level: 'global' }
            : { level: 'database' };
        },
      },
      {
        GATE: () => this.LA(3).tokenType === T.Star,
        ALT: () => {
          const database = this.SUBRULE(this.name);
          this.CONSUME2(T.Dot);
          this.CONSUME3(T.Star);
          return { level: 'database', database };
        },
      },
      { ALT: () => ({ level: 'table', table: this.SUBRULE(this.tableName) }) },
    ]);
  });
}
