// The grammar is one Chevrotain parser, built up in layers, of which this is the lowest. Above it come expressions, rows,
// definitions, events, servers, accounts, grants, views and statements.
// Chevrotain runs each rule once on dummy tokens to learn it, so whatever needs real values is inside an ACTION.
import { EmbeddedActionsParser, type IParserErrorMessageProvider, type TokenType } from 'chevrotain';
import type { ColumnPath, VariableName } from '../expression-tree';
import { unquoteName, unquoteString } from '../quoting';
import type { TableName } from '../statement-tree';
import { AtAt, AtName, Close, Comma, Digits, Dot, K, Name, Open, Text, VOCABULARY } from './tokens';

function anyOf(types: TokenType[]): string {
  const labels = [...new Set(types.map((type) => type.LABEL))];
  return labels.length > 1 ? `${labels.slice(0, -1).join(', ')} or ${labels.at(-1)}` : String(labels[0]);
}

/** Each message is just what was expected. */
const expectations: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => anyOf([expected]),
  buildNotAllInputParsedMessage: () => 'the end of the statement',
  buildNoViableAltMessage: ({ customUserDescription, expectedPathsPerAlt }) =>
    customUserDescription ?? anyOf(expectedPathsPerAlt.flat(2)),
  buildEarlyExitMessage: ({ customUserDescription, expectedIterationPaths }) =>
    customUserDescription ?? anyOf(expectedIterationPaths.flat()),
};

export class NameGrammar extends EmbeddedActionsParser {
  /** The text being parsed. */
  source = '';

  constructor() {
    // Where two alternatives start alike, the first is meant; validation would reject that, and slows the start.
    super(VOCABULARY, { maxLookahead: 1, skipValidations: true, errorMessageProvider: expectations });
  }

  /** One or more, with commas between. A rule can have only one such list. */
  protected commaList<Item>(item: () => Item): Item[] {
    const items = [item()];
    this.many(20, () => {
      this.consume(20, Comma);
      items.push(item());
    });
    return items;
  }

  /** A comma list in brackets, which may be empty. */
  protected bracketedList<Item>(item: () => Item): Item[] {
    this.consume(20, Open);
    const items = this.option(20, () => this.commaList(item));
    this.consume(20, Close);
    return items ?? [];
  }

  protected name = this.RULE('name', (): string => unquoteName(this.CONSUME(Name).image));

  protected text = this.RULE('text', (): string => unquoteString(this.CONSUME(Text).image));

  protected atName = this.RULE('atName', (): string => unquoteName(this.CONSUME(AtName).image.slice(1)));

  protected count = this.RULE('count', (): number => Number(this.CONSUME(Digits).image));

  /** The name of a character set, an engine or the like. */
  protected label = this.RULE('label', (): string =>
    this.OR([
      { ALT: () => this.SUBRULE(this.name) },
      { ALT: () => this.SUBRULE(this.text) },
      { ALT: () => this.CONSUME(K.BINARY).image },
    ]),
  );

  private qualified = this.RULE('qualified', (): string => {
    this.CONSUME(Dot);
    return this.SUBRULE(this.name);
  });

  protected tableName = this.RULE('tableName', (): TableName => {
    const first = this.SUBRULE(this.name);
    const second = this.OPTION(() => this.SUBRULE(this.qualified));
    return second === undefined ? { name: first } : { database: first, name: second };
  });

  protected tableNames = this.RULE('tableNames', (): TableName[] => this.commaList(() => this.SUBRULE(this.tableName)));

  protected columnPath = this.RULE('columnPath', (): ColumnPath => {
    const { database, name } = this.SUBRULE(this.tableName);
    const third = this.OPTION(() => this.SUBRULE(this.qualified));
    return third === undefined ? { table: database, name } : { database, table: name, name: third };
  });

  protected scope = this.RULE('scope', (): VariableName['scope'] =>
    this.OR([{ ALT: () => this.CONSUME(K.GLOBAL) && 'global' }, { ALT: () => this.CONSUME(K.SESSION) && 'session' }]),
  );

  protected variable = this.RULE('variable', (): VariableName => {
    this.CONSUME(AtAt);
    const scope = this.OPTION(() => {
      const given = this.SUBRULE(this.scope);
      this.CONSUME(Dot);
      return given;
    });
    return { scope, name: this.SUBRULE(this.name) };
  });

  protected ifExists = this.RULE('ifExists', (): boolean =>
    Boolean(this.OPTION(() => [this.CONSUME(K.IF), this.CONSUME(K.EXISTS)])),
  );

  protected ifNotExists = this.RULE('ifNotExists', (): boolean =>
    Boolean(this.OPTION(() => [this.CONSUME(K.IF), this.CONSUME(K.NOT), this.CONSUME(K.EXISTS)])),
  );
}
