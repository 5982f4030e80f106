import type {
  Alteration,
  AlterTable,
  CollationClause,
  ColumnClause,
  CreateTable,
  KeyClause,
  TableOptions,
} from '../statement-tree';
import { RowGrammar } from './rows';
import * as T from './tokens';
import { K } from './tokens';

/** The statements that define tables and their keys. Each is read from the word after CREATE, ALTER or DROP. */
export class DefinitionGrammar extends RowGrammar {
  protected createTable = this.RULE('createTable', (): CreateTable => {
    this.CONSUME(K.TABLE);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const table = this.SUBRULE(this.tableName);
    this.CONSUME(T.Open);
    const parts = this.commaList(() =>
      this.OR<KeyClause | ColumnClause>({
        ERR_MSG: 'a column or a key',
        DEF: [{ ALT: () => this.SUBRULE(this.key) }, { ALT: () => this.SUBRULE(this.column) }],
      }),
    );
    this.CONSUME(T.Close);
    const options: TableOptions = {};
    this.MANY(() => {
      this.OPTION(() => this.CONSUME(T.Comma));
      Object.assign(options, this.SUBRULE(this.tableOption));
    });
    const columns = parts.filter((part) => 'type' in part);
    const keys = parts.flatMap((part) => {
      if ('kind' in part) return [part];
      return part.key ? [{ kind: part.key, columns: [part.name] }] : [];
    });
    return { kind: 'create-table', table, ifNotExists, columns, keys, options };
  });

  private column = this.RULE('column', (): ColumnClause => {
    const name = this.SUBRULE(this.name);
    const { image, startOffset: offset } = this.CONSUME(T.TypeName);
    const type = T.TYPE_NAMES[image.toUpperCase()];
    const length = this.OR([
      { ALT: () => this.SUBRULE(this.length) },
      { ALT: () => undefined, GATE: () => !type.startsWith('VAR') },
    ]);
    const column: ColumnClause = { name, type, length, offset };
    this.MANY(() => {
      const attribute = this.SUBRULE(this.attribute, { ARGS: [type] });
      Object.assign(column, attribute, column.key === 'primary' && { key: 'primary' });
    });
    return column;
  });

  private length = this.RULE('length', (): number => {
    this.CONSUME(T.Open);
    const length = this.SUBRULE(this.count);
    this.CONSUME(T.Close);
    return length;
  });

  private attribute = this.RULE('attribute', (type: string): Partial<ColumnClause> => {
    const isInteger = (): boolean => type.endsWith('INT');
    const isText = (): boolean => type.endsWith('CHAR');
    return this.OR<Partial<ColumnClause>>({
      ERR_MSG: `an attribute that ${type} can have`,
      DEF: [
        { ALT: () => this.CONSUME(K.UNSIGNED) && { unsigned: true }, GATE: isInteger },
        { ALT: () => this.CONSUME(K.SIGNED) && { unsigned: false }, GATE: isInteger },
        { ALT: () => this.CONSUME(K.BINARY) && { binary: true }, GATE: isText },
        { ALT: () => this.SUBRULE(this.collationOption), GATE: isText },
        { ALT: () => this.CONSUME(K.NOT) && this.CONSUME(K.NULL) && { nullable: false } },
        { ALT: () => this.CONSUME2(K.NULL) && { nullable: true } },
        { ALT: () => this.CONSUME(K.DEFAULT) && { default: this.SUBRULE(this.operand) } },
        { ALT: () => this.CONSUME(K.AUTO_INCREMENT) && { autoIncrement: true } },
        { ALT: () => this.CONSUME(K.COMMENT) && { comment: this.SUBRULE(this.text) } },
        { ALT: () => this.CONSUME(K.KEY) && { key: 'primary' } },
        { ALT: () => this.CONSUME(K.PRIMARY) && this.CONSUME2(K.KEY) && { key: 'primary' } },
        { ALT: () => ({ key: this.SUBRULE(this.uniqueKey) }) },
      ],
    });
  });

  private uniqueKey = this.RULE('uniqueKey', (): 'unique' => {
    this.CONSUME(K.UNIQUE);
    this.OPTION(() => this.CONSUME(K.KEY));
    return 'unique';
  });

  private keyHead = this.RULE('keyHead', (): Omit<KeyClause, 'columns'> => {
    const name = this.OPTION(() => this.CONSUME(K.CONSTRAINT) && this.OPTION2(() => this.SUBRULE(this.name)));
    const kind = this.OR<KeyClause['kind']>([
      { ALT: () => this.CONSUME(K.PRIMARY) && this.CONSUME(K.KEY) && 'primary' },
      { ALT: () => this.SUBRULE(this.uniqueKey) },
      { ALT: () => this.CONSUME2(K.KEY) && 'plain' },
    ]);
    return { kind, name };
  });

  private key = this.RULE('key', (): KeyClause => {
    const head = this.SUBRULE(this.keyHead);
    const name = this.OPTION(() => this.SUBRULE(this.name)) ?? head.name;
    return { kind: head.kind, name, columns: this.SUBRULE(this.keyColumns) };
  });

  private keyColumns = this.RULE('keyColumns', (): string[] => {
    this.CONSUME(T.Open);
    const columns = this.commaList(() => {
      const column = this.SUBRULE(this.name);
      this.OPTION(() => this.CONSUME(K.ASC));
      return column;
    });
    this.CONSUME(T.Close);
    return columns;
  });

  private optionalEquals = this.RULE('optionalEquals', (): true => {
    this.OPTION(() => this.CONSUME(T.Equals));
    return true;
  });

  private optionLabel = this.RULE(
    'optionLabel',
    (): string => this.SUBRULE(this.optionalEquals) && this.SUBRULE(this.label),
  );

  private collationOption = this.RULE(
    'collationOption',
    (): CollationClause =>
      this.OR<CollationClause>([
        { ALT: () => this.CONSUME(K.CHARSET) && { charset: this.SUBRULE(this.optionLabel) } },
        { ALT: () => this.CONSUME(K.CHARACTER) && this.CONSUME(K.SET) && { charset: this.SUBRULE2(this.optionLabel) } },
        { ALT: () => this.CONSUME(K.COLLATE) && { collation: this.SUBRULE3(this.optionLabel) } },
      ]),
  );

  protected defaultCollation = this.RULE('defaultCollation', (): CollationClause => {
    this.OPTION(() => this.CONSUME(K.DEFAULT));
    return this.SUBRULE(this.collationOption);
  });

  private tableOption = this.RULE(
    'tableOption',
    (): TableOptions =>
      this.OR<TableOptions>({
        ERR_MSG: 'a table option',
        DEF: [
          { ALT: () => this.SUBRULE(this.defaultCollation) },
          { ALT: () => this.CONSUME(K.ENGINE) && { engine: this.SUBRULE(this.optionLabel) } },
          {
            ALT: () => this.CONSUME(K.ROW_FORMAT) && this.SUBRULE(this.optionalEquals) && this.SUBRULE(this.rowFormat),
          },
          {
            ALT: () =>
              this.CONSUME(K.COMMENT) && this.SUBRULE2(this.optionalEquals) && { comment: this.SUBRULE(this.text) },
          },
          { ALT: () => this.CONSUME(K.CONNECTION) && { connection: this.SUBRULE2(this.optionLabel) } },
          {
            ALT: () => {
              this.CONSUME(K.AUTO_INCREMENT);
              this.SUBRULE3(this.optionalEquals);
              return { autoIncrement: this.CONSUME(T.Digits).image };
            },
          },
        ],
      }),
  );

  private rowFormat = this.RULE(
    'rowFormat',
    (): TableOptions => ({
      rowFormat: this.OR([{ ALT: () => this.CONSUME(K.DEFAULT).image }, { ALT: () => this.SUBRULE(this.name) }]),
    }),
  );

  protected createIndex = this.RULE('createIndex', (): AlterTable => {
    const kind = this.OPTION(() => this.CONSUME(K.UNIQUE)) ? 'unique' : 'plain';
    this.CONSUME(K.KEY);
    const ifNotExists = this.SUBRULE(this.ifNotExists);
    const name = this.SUBRULE(this.name);
    this.CONSUME(K.ON);
    const table = this.SUBRULE(this.tableName);
    const key: KeyClause = { kind, name, columns: this.SUBRULE(this.keyColumns) };
    return { kind: 'alter-table', table, alterations: [{ kind: 'add-key', key, ifNotExists }], isIndexStatement: true };
  });

  protected dropIndex = this.RULE('dropIndex', (): AlterTable => {
    const alteration = this.SUBRULE(this.droppedKey);
    this.CONSUME(K.ON);
    return {
      kind: 'alter-table',
      table: this.SUBRULE(this.tableName),
      alterations: [alteration],
      isIndexStatement: true,
    };
  });

  private droppedKey = this.RULE(
    'droppedKey',
    (): Alteration =>
      this.OR<Alteration>([
        {
          ALT: () =>
            this.CONSUME(K.KEY) && {
              kind: 'drop-key',
              ifExists: this.SUBRULE(this.ifExists),
              name: this.SUBRULE(this.name),
            },
        },
        {
          ALT: () =>
            this.CONSUME(K.PRIMARY) && this.CONSUME2(K.KEY) && { kind: 'drop-key', ifExists: false, name: 'PRIMARY' },
        },
      ]),
  );

  protected alterTable = this.RULE('alterTable', (): AlterTable => {
    this.CONSUME(K.TABLE);
    const table = this.SUBRULE(this.tableName);
    return { kind: 'alter-table', table, alterations: this.commaList(() => this.SUBRULE(this.alteration)) };
  });

  private alteration = this.RULE(
    'alteration',
    (): Alteration =>
      this.OR<Alteration>({
        ERR_MSG: 'ADD, DROP, FORCE or a table option',
        DEF: [
          { ALT: () => this.CONSUME(K.ADD) && { kind: 'add-key', key: this.SUBRULE(this.key), ifNotExists: false } },
          { ALT: () => this.CONSUME(K.DROP) && this.SUBRULE(this.droppedKey) },
          { ALT: () => this.CONSUME(K.FORCE) && { kind: 'rebuild', options: {} } },
          {
            ALT: () => {
              const options: TableOptions = {};
              this.AT_LEAST_ONE(() => Object.assign(options, this.SUBRULE(this.tableOption)));
              return { kind: 'rebuild', options };
            },
          },
        ],
      }),
  );
}
