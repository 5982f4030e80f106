import { EOF, type TokenType } from 'chevrotain';
import type { GranteeName, PrivilegeStatement } from '../privilege-tree';
import { ServerGrammar } from './servers';
import * as T from './tokens';
import { K } from './tokens';

/** Users and roles. How an account authenticates is read past, so no password or hash reaches the tree. */
export class AccountGrammar extends ServerGrammar {
  protected isNext(...types: TokenType[]): boolean {
    return types.includes(this.LA(1).tokenType);
  }

  protected skipUntil(...types: TokenType[]): void {
    this.ACTION(() => {
      while (!this.isNext(EOF, T.Semicolon, ...types)) this.SKIP_TOKEN();
    });
  }

  protected grantee = this.RULE('grantee', (): GranteeName => {
    return this.OR<GranteeName>({
      ERR_MSG: 'a user or a role',
      DEF: [
        { ALT: () => this.CONSUME(K.CURRENT_USER) && this.SUBRULE(this.noOperands) && 'current-user' },
        { ALT: () => this.CONSUME(K.CURRENT_ROLE) && this.SUBRULE2(this.noOperands) && 'current-role' },
        {
          ALT: () => {
            const user = this.SUBRULE(this.label);
            const host = this.OPTION3(() => this.SUBRULE(this.atName));
            return this.ACTION(() => ({ user, host: host === '' ? '%' : host?.toLowerCase() }));
          },
        },
      ],
    });
  });

  private noOperands = this.RULE('noOperands', (): true => {
    this.OPTION(() => this.CONSUME(T.Open) && this.CONSUME(T.Close));
    return true;
  });

  protected grantees = this.RULE('grantees', (): GranteeName[] =>
    this.commaList(() => {
      const grantee = this.SUBRULE(this.grantee);
      this.OPTION(() => {
        this.CONSUME(K.IDENTIFIED);
        this.OPTION2(() => this.CONSUME(K.WITH));
        this.skipUntil(T.Comma, K.REQUIRE, K.WITH);
      });
      return grantee;
    }),
  );

  protected requirements = this.RULE('requirements', (): void => {
    this.OPTION(() => {
      this.CONSUME(K.REQUIRE);
      this.skipUntil(K.WITH);
    });
  });

  protected createUser = this.RULE('createUser', (orReplace: boolean): PrivilegeStatement => {
    this.CONSUME(K.USER);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const names = this.SUBRULE(this.grantees);
    this.SUBRULE(this.requirements);
    this.OPTION(() => {
      this.OR([{ ALT: () => this.CONSUME(K.WITH) }, { ALT: () => this.CONSUME(K.PASSWORD) }]);
      this.skipUntil();
    });
    return { kind: 'create-accounts', isRole: false, names, orReplace, ifNotExists };
  });

  protected createRole = this.RULE('createRole', (orReplace: boolean): PrivilegeStatement => {
    this.CONSUME(K.ROLE);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const names = this.SUBRULE(this.roleNames);
    const admin = this.OPTION(() => this.CONSUME(K.WITH) && this.CONSUME(K.ADMIN) && this.SUBRULE(this.grantee));
    return { kind: 'create-accounts', isRole: true, names, orReplace, ifNotExists, admin };
  });

  private roleNames = this.RULE('roleNames', (): GranteeName[] =>
    this.commaList(() => ({ user: this.SUBRULE(this.label) })),
  );

  protected dropAccounts = this.RULE('dropAccounts', (): PrivilegeStatement => {
    const isRole = this.OR([{ ALT: () => this.CONSUME(K.USER) && false }, { ALT: () => this.CONSUME(K.ROLE) && true }]);
    const ifExists = this.SUBRULE(this.ifExists);
    return { kind: 'drop-accounts', isRole, ifExists, names: this.commaList(() => this.SUBRULE(this.grantee)) };
  });

  protected setRole = this.RULE('setRole', (): PrivilegeStatement => {
    this.CONSUME(K.ROLE);
    return { kind: 'set-role', role: this.SUBRULE(this.label) };
  });

  protected setDefaultRole = this.RULE('setDefaultRole', (): PrivilegeStatement => {
    this.CONSUME(K.DEFAULT);
    this.CONSUME(K.ROLE);
    const role = this.SUBRULE(this.grantee);
    return { kind: 'set-default-role', role, account: this.SUBRULE(this.forGrantee) };
  });

  protected forGrantee = this.RULE('forGrantee', (): GranteeName | undefined =>
    this.OPTION(() => this.CONSUME(K.FOR) && this.SUBRULE(this.grantee)),
  );
}
