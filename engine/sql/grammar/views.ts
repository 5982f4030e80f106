import type { Account } from '../event-tree';
import type { CreateView, PrivilegeStatement, ViewSecurity } from '../privilege-tree';
import { GrantGrammar } from './grants';
import * as T from './tokens';
import { K } from './tokens';

/** CREATE VIEW from the clause after its definer, and DROP VIEW. */
export class ViewGrammar extends GrantGrammar {
  protected algorithm = this.RULE('algorithm', (): void => {
    this.CONSUME(K.ALGORITHM);
    this.CONSUME(T.Equals);
    this.SUBRULE(this.name);
  });

  protected createView = this.RULE('createView', (orReplace: boolean, definer?: Account): CreateView => {
    const security = this.OPTION(() => this.SUBRULE(this.security)) ?? 'DEFINER';
    this.CONSUME(K.VIEW);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const view = this.SUBRULE(this.tableName);
    const columns = this.OPTION2(() => this.SUBRULE(this.nameList)) ?? [];
    this.CONSUME(K.AS);
    const select = this.SUBRULE(this.select);
    return { kind: 'create-view', view, orReplace, ifNotExists, definer, security, columns, select };
  });

  private security = this.RULE('security', (): ViewSecurity => {
    this.CONSUME(K.SQL);
    this.CONSUME(K.SECURITY);
    return this.OR<ViewSecurity>([
      { ALT: () => this.CONSUME(K.DEFINER) && 'DEFINER' },
      { ALT: () => this.CONSUME(K.INVOKER) && 'INVOKER' },
    ]);
  });

  protected dropView = this.RULE('dropView', (): PrivilegeStatement => {
    this.CONSUME(K.VIEW);
    return { kind: 'drop-view', ifExists: this.SUBRULE(this.ifExists), views: this.SUBRULE(this.tableNames) };
  });
}
