// The top layer of the grammar. It picks a statement by its first words, and has those too small for a layer of their own.
import type { CollationClause, Setting, Statement } from '../statement-tree';
import * as T from './tokens';
import { K } from './tokens';
import { ViewGrammar } from './views';

const OBJECTS = 'DATABASE, TABLE, INDEX, VIEW, EVENT, SERVER, USER or ROLE';

export class StatementGrammar extends ViewGrammar {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  statement = this.RULE('statement', (): Statement => {
    const statement = this.OR<Statement>({
      ERR_MSG: 'a statement',
      DEF: [
        { ALT: () => this.SUBRULE(this.select) },
        { ALT: () => this.SUBRULE(this.insert) },
        { ALT: () => this.SUBRULE(this.update) },
        { ALT: () => this.SUBRULE(this.delete) },
        { ALT: () => this.SUBRULE(this.create) },
        { ALT: () => this.SUBRULE(this.drop) },
        { ALT: () => this.SUBRULE(this.alter) },
        { ALT: () => this.SUBRULE(this.evaluate) },
        { ALT: () => this.SUBRULE(this.truncate) },
        { ALT: () => this.SUBRULE(this.maintain) },
        { ALT: () => this.SUBRULE(this.show) },
        { ALT: () => this.SUBRULE(this.describe) },
        { ALT: () => this.CONSUME(K.FLUSH) && this.CONSUME(K.PRIVILEGES) && { kind: 'flush-privileges' } },
        { ALT: () => this.CONSUME(K.USE) && { kind: 'use', name: this.SUBRULE(this.name) } },
        { ALT: () => this.SUBRULE(this.set) },
        { ALT: () => this.SUBRULE(this.grant) },
        { ALT: () => this.SUBRULE(this.revoke) },
      ],
    });
    this.OPTION(() => this.CONSUME(T.Semicolon));
    return statement;
  });

  private create = this.RULE('create', (): Statement => {
    this.CONSUME(K.CREATE);
    return this.OR<Statement>({
      ERR_MSG: OBJECTS,
      DEF: [
        { ALT: () => this.SUBRULE(this.createDatabase) },
        { ALT: () => this.SUBRULE(this.createTable) },
        { ALT: () => this.SUBRULE(this.createIndex) },
        { ALT: () => this.SUBRULE(this.createOrReplace) },
      ],
    });
  });

  private createOrReplace = this.RULE('createOrReplace', (): Statement => {
    const orReplace = Boolean(this.OPTION(() => this.CONSUME(K.OR) && this.CONSUME(K.REPLACE)));
    return this.OR<Statement>([
      { ALT: () => this.SUBRULE(this.createServer, { ARGS: [orReplace] }) },
      { ALT: () => this.SUBRULE(this.createUser, { ARGS: [orReplace] }) },
      { ALT: () => this.SUBRULE(this.createRole, { ARGS: [orReplace] }) },
      { ALT: () => this.SUBRULE(this.createWithDefiner, { ARGS: [orReplace] }) },
    ]);
  });

  private createWithDefiner = this.RULE('createWithDefiner', (orReplace: boolean): Statement => {
    this.OPTION(() => this.SUBRULE(this.algorithm));
    const definer = this.OPTION2(() => this.SUBRULE(this.definer));
    return this.OR<Statement>([
      { ALT: () => this.SUBRULE(this.createEvent, { ARGS: [orReplace, definer] }) },
      { ALT: () => this.SUBRULE(this.createView, { ARGS: [orReplace, definer] }) },
    ]);
  });

  private alter = this.RULE('alter', (): Statement => {
    this.CONSUME(K.ALTER);
    return this.OR<Statement>({
      ERR_MSG: 'TABLE, EVENT or SERVER',
      DEF: [
        { ALT: () => this.SUBRULE(this.alterTable) },
        { ALT: () => this.SUBRULE(this.alterEvent) },
        { ALT: () => this.SUBRULE(this.alterServer) },
      ],
    });
  });

  private evaluate = this.RULE('evaluate', (): Statement => {
    this.CONSUME(K.DO);
    return { kind: 'do', expressions: this.commaList(() => this.SUBRULE(this.expression)) };
  });

  private createDatabase = this.RULE('createDatabase', (): Statement => {
    this.CONSUME(K.DATABASE);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const name = this.SUBRULE(this.name);
    const options: CollationClause = {};
    this.MANY(() => Object.assign(options, this.SUBRULE(this.defaultCollation)));
    return { kind: 'create-database', name, ifNotExists, options };
  });

  private drop = this.RULE('drop', (): Statement => {
    this.CONSUME(K.DROP);
    return this.OR<Statement>({
      ERR_MSG: OBJECTS,
      DEF: [
        {
          ALT: () =>
            this.CONSUME(K.DATABASE) && {
              kind: 'drop-database',
              ifExists: this.SUBRULE(this.ifExists),
              name: this.SUBRULE(this.name),
            },
        },
        {
          ALT: () =>
            this.CONSUME(K.TABLE) && {
              kind: 'drop-table',
              ifExists: this.SUBRULE2(this.ifExists),
              tables: this.SUBRULE(this.tableNames),
            },
        },
        { ALT: () => this.SUBRULE(this.dropIndex) },
        { ALT: () => this.SUBRULE(this.dropServer) },
        { ALT: () => this.SUBRULE(this.dropAccounts) },
        { ALT: () => this.SUBRULE(this.dropView) },
        {
          ALT: () =>
            this.CONSUME(K.EVENT) && {
              kind: 'drop-event',
              ifExists: this.SUBRULE3(this.ifExists),
              event: this.SUBRULE(this.tableName),
            },
        },
      ],
    });
  });

  private truncate = this.RULE('truncate', (): Statement => {
    this.CONSUME(K.TRUNCATE);
    this.OPTION(() => this.CONSUME(K.TABLE));
    return { kind: 'truncate', table: this.SUBRULE(this.tableName) };
  });

  private maintain = this.RULE('maintain', (): Statement => {
    const kind = this.OR<'check' | 'optimize' | 'analyze'>([
      { ALT: () => this.CONSUME(K.CHECK) && 'check' },
      { ALT: () => this.CONSUME(K.OPTIMIZE) && 'optimize' },
      { ALT: () => this.CONSUME(K.ANALYZE) && 'analyze' },
    ]);
    this.CONSUME(K.TABLE);
    return { kind, tables: this.SUBRULE(this.tableNames) };
  });

  private set = this.RULE('set', (): Statement => {
    this.CONSUME(K.SET);
    return this.OR<Statement>({
      ERR_MSG: 'a variable',
      DEF: [
        { ALT: () => this.SUBRULE(this.setRole) },
        { ALT: () => this.SUBRULE(this.setDefaultRole) },
        { ALT: () => ({ kind: 'set', settings: this.commaList(() => this.SUBRULE(this.setting)) }) },
      ],
    });
  });

  private setting = this.RULE(
    'setting',
    (): Setting =>
      this.OR({
        ERR_MSG: 'a variable',
        DEF: [{ ALT: () => this.SUBRULE(this.userSetting) }, { ALT: () => this.SUBRULE(this.systemSetting) }],
      }),
  );

  private becomes = this.RULE('becomes', (): void => {
    this.OR({ ERR_MSG: "'='", DEF: [{ ALT: () => this.CONSUME(T.Equals) }, { ALT: () => this.CONSUME(T.Becomes) }] });
  });

  private userSetting = this.RULE('userSetting', (): Setting => {
    const userVariable = this.SUBRULE(this.atName);
    this.SUBRULE(this.becomes);
    return { userVariable, value: this.SUBRULE(this.expression) };
  });

  private systemSetting = this.RULE('systemSetting', (): Setting => {
    const variable = this.OR({
      ERR_MSG: 'a variable',
      DEF: [
        { ALT: () => this.SUBRULE(this.variable) },
        { ALT: () => ({ scope: this.OPTION(() => this.SUBRULE(this.scope)), name: this.SUBRULE(this.name) }) },
      ],
    });
    this.SUBRULE(this.becomes);
    const value = this.OR2<Setting['value']>({
      ERR_MSG: 'a value',
      DEF: [
        { ALT: () => ({ kind: 'string', value: this.CONSUME(K.ON).image }) },
        { ALT: () => this.SUBRULE(this.value) },
      ],
    });
    return { variable, value };
  });

  private describe = this.RULE('describe', (): Statement => {
    this.OR([{ ALT: () => this.CONSUME(K.DESCRIBE) }, { ALT: () => this.CONSUME(K.DESC) }]);
    return { kind: 'show-columns', table: this.SUBRULE(this.tableName) };
  });

  private show = this.RULE('show', (): Statement => {
    this.CONSUME(K.SHOW);
    return this.OR<Statement>([
      { ALT: () => this.CONSUME(K.DATABASES) && { kind: 'show-databases', like: this.SUBRULE(this.pattern) } },
      { ALT: () => this.SUBRULE(this.showTables) },
      { ALT: () => this.SUBRULE(this.showColumns) },
      { ALT: () => this.SUBRULE(this.showVariables) },
      { ALT: () => this.CONSUME(K.WARNINGS) && { kind: 'show-warnings' } },
      { ALT: () => this.SUBRULE(this.showEvents) },
      { ALT: () => this.CONSUME(K.GRANTS) && { kind: 'show-grants', grantee: this.SUBRULE(this.forGrantee) } },
      { ALT: () => this.SUBRULE(this.showCreate) },
    ]);
  });

  private showCreate = this.RULE('showCreate', (): Statement => {
    this.CONSUME(K.CREATE);
    return this.OR<Statement>([
      { ALT: () => this.CONSUME(K.TABLE) && { kind: 'show-create-table', table: this.SUBRULE(this.tableName) } },
      { ALT: () => this.CONSUME(K.EVENT) && { kind: 'show-create-event', event: this.SUBRULE2(this.tableName) } },
    ]);
  });

  private showEvents = this.RULE('showEvents', (): Statement => {
    this.CONSUME(K.EVENTS);
    const database = this.OPTION(() => this.SUBRULE(this.fromOrIn) && this.SUBRULE(this.name));
    const where = this.OPTION2(() => this.CONSUME(K.WHERE) && this.SUBRULE(this.expression));
    return { kind: 'show-events', database, where, like: this.SUBRULE(this.pattern) };
  });

  private showTables = this.RULE('showTables', (): Statement => {
    const full = Boolean(this.OPTION(() => this.CONSUME(K.FULL)));
    this.CONSUME(K.TABLES);
    const database = this.OPTION2(() => this.SUBRULE(this.fromOrIn) && this.SUBRULE(this.name));
    return { kind: 'show-tables', full, database, like: this.SUBRULE(this.pattern) };
  });

  private showColumns = this.RULE('showColumns', (): Statement => {
    this.CONSUME(K.COLUMNS);
    this.SUBRULE(this.fromOrIn);
    return { kind: 'show-columns', table: this.SUBRULE(this.tableName) };
  });

  private showVariables = this.RULE('showVariables', (): Statement => {
    const scope = this.OPTION(() => this.SUBRULE(this.scope));
    this.CONSUME(K.VARIABLES);
    return { kind: 'show-variables', scope, like: this.SUBRULE(this.pattern) };
  });

  private fromOrIn = this.RULE(
    'fromOrIn',
    (): true => this.OR([{ ALT: () => this.CONSUME(K.FROM) }, { ALT: () => this.CONSUME(K.IN) }]) && true,
  );

  private pattern = this.RULE('pattern', (): string | undefined =>
    this.OPTION(() => this.CONSUME(K.LIKE) && this.SUBRULE(this.text)),
  );
}
