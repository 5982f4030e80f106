// Building the Chevrotain parser from the rules that the grammar's files define.
//
// Chevrotain learns a rule by running it once on dummy tokens, taking every branch. From that record it works out which
// token begins each branch that it has to choose. Recording is slow, and the parser is built before the first statement
// of every run, so a survey first finds the little that needs it: the rules that have such branches, and whatever those
// can begin with. Every other rule is called as a plain function. Only `checkGrammar` records everything.
import {
  type DSLMethodOpts,
  EmbeddedActionsParser,
  EOF,
  type ILookaheadStrategy,
  type IOrAlt,
  type IParserErrorMessageProvider,
  type Lexer,
  LLkLookaheadStrategy,
  type OrMethodOpts,
  type ParserMethod,
  type TokenType,
} from 'chevrotain';
import { createLexer, tokenSpelt, vocabulary } from './tokens';

/** Chevrotain means its methods for subclasses. This type opens them to plain functions. */
declare class OpenParser extends EmbeddedActionsParser {
  RULE: EmbeddedActionsParser['RULE'];
  LA: EmbeddedActionsParser['LA'];
  SKIP_TOKEN: EmbeddedActionsParser['SKIP_TOKEN'];
  consume: EmbeddedActionsParser['consume'];
  subrule: EmbeddedActionsParser['subrule'];
  option: EmbeddedActionsParser['option'];
  many: EmbeddedActionsParser['many'];
  or: EmbeddedActionsParser['or'];
  /** The place among the tokens. Chevrotain's own backtracking uses these two. */
  exportLexerState(): number;
  importLexerState(place: number): void;
  performSelfAnalysis: EmbeddedActionsParser['performSelfAnalysis'];
}

type Method = ParserMethod<unknown[], unknown>;

export interface Definition {
  name: string;
  body: Method;
  /** Whether Chevrotain must run it: it has numbered branches, or reads a whole text. */
  needsParser: boolean;
  /** The rules that it can begin with. */
  beginsWith: Set<Definition>;
  /** Its counterpart in the parser, if it has one. */
  method: Method | undefined;
}

const definitions: Definition[] = [];

export function define(name: string, body: Method, needsParser: boolean): Definition {
  const definition = { name, body, needsParser, beginsWith: new Set<Definition>(), method: undefined };
  definitions.push(definition);
  return definition;
}

// Recording.

/** What a token, a phrase or a rule gives while recording. A clause that may be left out gives undefined. */
export const DUMMY = Object.freeze({ image: '', text: '', startOffset: 0, offset: 0, tokenType: EOF, tokenTypeIdx: 0 });

export type Branch<Result> = (() => Result) | DSLMethodOpts<Result>;

/** The numbers below this are for the authors of rules. */
const FIRST_AUTOMATIC_NUMBER = 10;

/** Follows one run of one rule. In the survey it has no parser to tell. */
class Recorder {
  private readonly uses = new Map<unknown, number>();

  constructor(
    private readonly definition: Definition,
    private readonly listener: OpenParser | undefined,
    /** Gathers the rules that a numbered branch can begin with. */
    private readonly predicted: Set<Definition>,
    /** Gathers the rules that are called here, while this place can be the start of something. Later ones bear on no choice. */
    private start: Set<Definition> | undefined,
    private readonly recordsAll: boolean,
  ) {}

  token(type: TokenType): typeof DUMMY {
    if (this.start) this.listener?.consume(this.numberFor(type), type);
    if (!this.recordsAll) this.start = undefined;
    return DUMMY;
  }

  /** Chevrotain looks one token ahead, so of a phrase it needs to know only how it can begin. */
  phrase(firstWords: () => string[]): typeof DUMMY {
    if (this.start && this.listener) {
      const types = firstWords().map(tokenSpelt);
      if (types.length === 1) return this.token(types[0]);
      this.or(
        this.numberFor('or'),
        types.map((type) => ({ ALT: () => this.token(type) })),
      );
    }
    if (!this.recordsAll) this.start = undefined;
    return DUMMY;
  }

  call(callee: Definition): typeof DUMMY {
    this.start?.add(callee);
    if (this.start && callee.method) this.listener?.subrule(this.numberFor(callee), callee.method);
    return DUMMY;
  }

  /** A branch that a phrase or a test chooses. */
  unnumbered(branch: () => unknown): undefined {
    const { start, listener } = this;
    if (start && listener) listener.option(this.numberFor('option'), branch);
    else branch();
    this.start = start;
  }

  numbered(kind: 'option' | 'many', number: number, branch: Branch<unknown>): typeof DUMMY {
    const DEF = this.fromStart(typeof branch === 'function' ? branch : branch.DEF);
    if (this.listener) this.listener[kind](number, typeof branch === 'function' ? DEF : { ...branch, DEF });
    else DEF();
    return DUMMY;
  }

  or(number: number, branches: IOrAlt<unknown>[] | OrMethodOpts<unknown>): typeof DUMMY {
    const options = Array.isArray(branches) ? { DEF: branches } : branches;
    const DEF = options.DEF.map((branch) => ({ ...branch, ALT: this.fromStart(branch.ALT) }));
    if (this.listener) this.listener.or(number, { ...options, DEF });
    else for (const { ALT } of DEF) ALT();
    return DUMMY;
  }

  private fromStart(branch: () => unknown): () => void {
    this.definition.needsParser = true;
    return () => {
      const { start } = this;
      this.start = this.predicted;
      branch();
      this.start = start;
    };
  }

  private numberFor(used: unknown): number {
    const number = this.uses.get(used) ?? FIRST_AUTOMATIC_NUMBER;
    this.uses.set(used, number + 1);
    return number;
  }
}

/** Defined while a rule runs on dummy tokens. */
export let recorder: Recorder | undefined;

function record(definition: Definition, follower: Recorder): void {
  recorder = follower;
  try {
    definition.body();
  } finally {
    recorder = undefined;
  }
}

/** The rules of which Chevrotain must know how they begin. */
function survey(): Set<Definition> {
  const predicted = new Set<Definition>();
  for (const each of definitions) record(each, new Recorder(each, undefined, predicted, each.beginsWith, false));
  for (const { beginsWith } of predicted) for (const first of beginsWith) predicted.add(first);
  return predicted;
}

// The parser.

export function listed(all: string[]): string {
  const labels = [...new Set(all)];
  return labels.length > 1 ? `${labels.slice(0, -1).join(', ')} or ${labels.at(-1)}` : labels[0];
}

const anyOf = (types: TokenType[]): string => listed(types.map((type) => type.LABEL ?? type.name));

/** Each message is just what was expected. */
const expectations: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => anyOf([expected]),
  buildNotAllInputParsedMessage: () => 'the end of the statement',
  buildNoViableAltMessage: ({ customUserDescription, expectedPathsPerAlt }) =>
    customUserDescription ?? anyOf(expectedPathsPerAlt.flat(2)),
  buildEarlyExitMessage: ({ customUserDescription, expectedIterationPaths }) =>
    customUserDescription ?? anyOf(expectedIterationPaths.flat()),
};

type Strategy = ILookaheadStrategy;

/** A script meets few of the grammar's branches, so each one's table is worked out when it is first met. */
class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(options: Parameters<Strategy['buildLookaheadForAlternation']>[0]) {
    let decide: ReturnType<Strategy['buildLookaheadForAlternation']> | undefined;
    return (alternatives?: IOrAlt<unknown>[]): number | undefined => {
      decide ??= super.buildLookaheadForAlternation(options);
      return decide.call(parser, alternatives);
    };
  }

  override buildLookaheadForOptional(options: Parameters<Strategy['buildLookaheadForOptional']>[0]) {
    let decide: ReturnType<Strategy['buildLookaheadForOptional']> | undefined;
    return (): boolean => {
      decide ??= super.buildLookaheadForOptional(options);
      return decide.call(parser);
    };
  }
}

/** Defined once `readyLexer` has been called. */
export let parser: OpenParser;
let lexer: Lexer | undefined;

function build({ recordsAll, validates }: { recordsAll: boolean; validates: boolean }): Lexer {
  parser = new EmbeddedActionsParser(vocabulary(), {
    maxLookahead: 1,
    lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
    skipValidations: !validates,
    errorMessageProvider: expectations,
  }) as OpenParser;
  const predicted = recordsAll ? new Set(definitions) : survey();
  for (const definition of definitions.filter((each) => each.needsParser || predicted.has(each))) {
    const start = predicted.has(definition) ? definition.beginsWith : undefined;
    definition.method = parser.RULE(`${definition.name} rule`, (...args: unknown[]) =>
      parser.RECORDING_PHASE
        ? record(definition, new Recorder(definition, parser, predicted, start, recordsAll))
        : definition.body(...args),
    );
  }
  parser.performSelfAnalysis();
  lexer = createLexer(validates);
  return lexer;
}

/** Builds the parser too, since its rules give the lexer its keywords. */
export const readyLexer = (): Lexer => lexer ?? build({ recordsAll: false, validates: false });

/**
 * Throws if Chevrotain finds the grammar ambiguous, left-recursive or misnumbered, or the lexer faulty.
 * @internal For the test of the grammar.
 */
export function checkGrammar(): void {
  // The first build gathers the keywords, which the checks must know.
  build({ recordsAll: true, validates: false });
  build({ recordsAll: true, validates: true });
}
