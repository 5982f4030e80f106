// What rules are written with: Chevrotain's parser, as plain functions that every file of the grammar can import.
//
// Chevrotain runs each rule once on dummy tokens to record its shape, taking every branch. So a rule branches only
// through the functions here, and whatever needs real values goes inside `action`. From the record it works out which
// token begins which branch of `option`, `many` and `or`. Each of those takes a number from 1 to 9 that tells it from
// the others of its kind in the same rule. A branch that begins with a phrase needs no number: it is taken if the whole
// phrase is next. Nor does one that a test chooses (`when`).
import {
  type DSLMethodOpts,
  EmbeddedActionsParser,
  EOF,
  type ILookaheadStrategy,
  type IOrAlt,
  type IParserErrorMessageProvider,
  type IToken,
  type Lexer,
  LLkLookaheadStrategy,
  type OrMethodOpts,
  type ParserMethod,
  type TokenType,
  tokenMatcher,
} from 'chevrotain';
import type { Feature } from '../expression-tree';
import { ParseError } from '../parse-error';
import { type Spelling, type Spellings, spellingsOf, spellingsOfAll } from './phrases';
import { createLexer, Name, spellingOf, tokenize, tokenSpelt, vocabulary } from './tokens';

function listed(all: string[]): string {
  const labels = [...new Set(all)];
  return labels.length > 1 ? `${labels.slice(0, -1).join(', ')} or ${labels.at(-1)}` : labels[0];
}

const anyOf = (types: TokenType[]): string => listed(types.map((type) => type.LABEL ?? type.name));

const anyOfWords = (spellings: string[]): string =>
  listed(spellings.map((word) => (/^\w/.test(word) ? word : `'${word}'`)));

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

type Method = ParserMethod<unknown[], unknown>;

/** Chevrotain means its methods for subclasses. This one opens them to the functions below. */
declare class OpenParser extends EmbeddedActionsParser {
  RULE: EmbeddedActionsParser['RULE'];
  LA: EmbeddedActionsParser['LA'];
  SKIP_TOKEN: EmbeddedActionsParser['SKIP_TOKEN'];
  consume: EmbeddedActionsParser['consume'];
  subrule: EmbeddedActionsParser['subrule'];
  option: EmbeddedActionsParser['option'];
  many: EmbeddedActionsParser['many'];
  atLeastOne: EmbeddedActionsParser['atLeastOne'];
  or: EmbeddedActionsParser['or'];
  performSelfAnalysis: EmbeddedActionsParser['performSelfAnalysis'];
}

const definitions: { name: string; body: Method }[] = [];
let parser: OpenParser;
let methods: Method[] = [];
let lexer: Lexer | undefined;
let isRecording = false;
/**
 * While recording, whether this place can be the start of a rule or of a numbered branch. Only what can come first
 * bears on a choice, so the rest is left out of the record, which makes the parser far quicker to build.
 */
let isAtStart = true;
/** Chevrotain's checks need the whole record. */
let recordsAll = false;
/** What a token, a phrase or a rule gives while recording. A clause that may be left out gives undefined. */
const DUMMY = Object.freeze({ image: '', text: '', startOffset: 0, offset: 0, tokenType: EOF, tokenTypeIdx: 0 });
/** While a rule is recorded, how often it has used each token, rule and kind of branch. */
const uses = new Map<unknown, number>();

function numberFor(used: unknown): number {
  const number = (uses.get(used) ?? 9) + 1;
  uses.set(used, number);
  return number;
}

function buildParser(validates: boolean): Lexer {
  parser = new EmbeddedActionsParser(vocabulary(), {
    maxLookahead: 1,
    lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
    skipValidations: !validates,
    errorMessageProvider: expectations,
  }) as OpenParser;
  methods = definitions.map(({ name, body }) =>
    parser.RULE(`${name} rule`, (first?: unknown, second?: unknown, third?: unknown, fourth?: unknown) => {
      if (isRecording) {
        uses.clear();
        isAtStart = true;
      }
      return body(first, second, third, fourth);
    }),
  );
  isRecording = true;
  try {
    parser.performSelfAnalysis();
  } finally {
    isRecording = false;
  }
  lexer = createLexer(validates);
  return lexer;
}

/** Throws if Chevrotain finds the grammar ambiguous, left-recursive or misnumbered, or the lexer faulty. */
export function checkGrammar(): void {
  recordsAll = true;
  // The first build gathers the keywords, which the checks must know.
  buildParser(false);
  buildParser(true);
}

/** For a rule that is called from files that its own file imports: the function that calls it, and one that defines it. */
export function declareRule<Args extends unknown[], Result>(name: string) {
  const index = definitions.push({ name, body: () => fail(`a definition of ${name}`) }) - 1;
  const call = (...args: Args): Result => {
    if (!isRecording) return parser.subrule(0, methods[index], { ARGS: args }) as Result;
    if (isAtStart) parser.subrule(numberFor(name), methods[index]);
    return DUMMY as Result;
  };
  const define = (body: (...args: Args) => Result): void => {
    definitions[index].body = body as Method;
  };
  return [call, define] as const;
}

/** Defines a rule, and gives the function that calls it. It may take four arguments, which are undefined while recording. */
export function rule<Args extends unknown[], Result>(name: string, body: (...args: Args) => Result) {
  const [call, define] = declareRule<Args, Result>(name);
  define(body);
  return call;
}

/** What is known of the statement being read. */
interface Reading {
  text: string;
  depth: number;
  /** The furthest that any phrase got before it failed. A syntax error before that place is better reported there. */
  nearMiss?: { offset: number; expected: string[] };
  unmodelled?: Feature;
}

let reading: Reading = { text: '', depth: 0 };

export const tokensOf = (text: string, ansiQuotes: boolean): IToken[] =>
  tokenize(lexer ?? buildParser(false), text, ansiQuotes);

/** Makes a rule that reads a whole text. It throws a ParseError. */
export function startRule<Result>(name: string, body: () => Result): (text: string, ansiQuotes: boolean) => Result {
  const index = definitions.push({ name, body }) - 1;
  return (text, ansiQuotes) => {
    const tokens = tokensOf(text, ansiQuotes);
    reading = { text, depth: 0, nearMiss: undefined, unmodelled: undefined };
    parser.input = tokens;
    const result = methods[index].call(parser) as Result;
    const [failure] = parser.errors;
    return failure ? failAt(offsetOf(failure.token), failure.message) : result;
  };
}

// Looking at tokens, in an action or a gate.

/** 1 is the next token, and 0 the last one read. */
export const peek = (ahead: number): IToken => parser.LA(ahead);

/** The word in capitals, or the mark, at that place. */
export const wordAt = (ahead: number): string => spellingOf(parser.LA(ahead));

export const isNameAt = (ahead: number): boolean => tokenMatcher(parser.LA(ahead), Name);

/** From an offset to the end of the last token read. */
export const textFrom = (offset: number): string =>
  reading.text.slice(offset, peek(0).startOffset + peek(0).image.length);

export const source = (): string => reading.text;

const offsetOf = (token: IToken): number =>
  token.tokenType === EOF ? reading.text.trimEnd().length : token.startOffset;

/** Where the next token starts. */
export const here = (): number => offsetOf(parser.LA(1));

/** Runs only on real tokens. While recording, its result is undefined. */
export const action = <Result>(act: () => Result): Result => (isRecording ? (undefined as Result) : act());

export const skip = (): IToken => (isRecording ? DUMMY : parser.SKIP_TOKEN());

/** A loosely checked tail: any tokens whose brackets match, up to one of the words or the statement's end. */
export function skipUntil(...ends: string[]): void {
  if (isRecording) return;
  let depth = 0;
  for (; peek(1).tokenType !== EOF && wordAt(1) !== ';'; skip()) {
    const word = wordAt(1);
    if (depth === 0 && (word === ')' || ends.includes(word))) return;
    if (word === '(') depth++;
    if (word === ')') depth--;
  }
  if (depth > 0) fail("')'");
}

// Errors and refusals.

function failAt(offset: number, expected: string): never {
  const { nearMiss } = reading;
  if (nearMiss && nearMiss.offset > offset)
    throw new ParseError('syntax', anyOfWords(nearMiss.expected), nearMiss.offset);
  throw new ParseError('syntax', expected, offset);
}

/** A syntax error at the next token. Call it in an action. */
export const fail = (expected: string): never => failAt(here(), expected);

/** Notes a clause that is valid but has no node in the tree. The statement carries the first, and is refused for it. */
export function unmodelled(feature: string, offset: number): undefined {
  if (!isRecording && offset < (reading.unmodelled?.offset ?? Infinity)) reading.unmodelled = { feature, offset };
}

export const firstUnmodelled = (): Feature | undefined => reading.unmodelled;

const DEPTH_MAX = 150;
/** What a statement and its own query take, before anything is nested. */
const DEPTH_OF_STATEMENT = 4;

/** Every rule that can reach itself calls this on the way in, so that no text can overflow the stack. */
export function descend(what: string, levelsMax = DEPTH_MAX): number {
  const { depth } = reading;
  reading.depth += DEPTH_MAX / levelsMax;
  if (reading.depth > DEPTH_MAX + DEPTH_OF_STATEMENT && !isRecording)
    throw new ParseError('unsupported', `${what} nested over ${levelsMax} deep`, peek(0).startOffset);
  return depth;
}

/** Takes what `descend` gave. */
export function ascend(depth: number): void {
  reading.depth = depth;
}

// Branches that Chevrotain chooses by the next token.

export function consume(type: TokenType): IToken {
  if (!isRecording) return parser.consume(0, type);
  if (isAtStart) parser.consume(numberFor(type), type);
  isAtStart = recordsAll;
  return DUMMY;
}

type Branch<Result> = (() => Result) | DSLMethodOpts<Result>;

function recordBranch(kind: 'option' | 'many' | 'atLeastOne', number: number, branch: Branch<unknown>): typeof DUMMY {
  const wasAtStart = isAtStart;
  isAtStart = true;
  parser[kind](number, branch);
  isAtStart = wasAtStart;
  return DUMMY;
}

export const option = <Result>(number: number, branch: Branch<Result>): Result | undefined =>
  isRecording ? (recordBranch('option', number, branch) as Result) : parser.option(number, branch);

export function many(number: number, branch: Branch<unknown>): void {
  if (isRecording) recordBranch('many', number, branch);
  else parser.many(number, branch);
}

export function atLeastOne(number: number, branch: Branch<unknown>): void {
  if (isRecording) recordBranch('atLeastOne', number, branch);
  else parser.atLeastOne(number, branch);
}

export function or<Result>(number: number, branches: IOrAlt<Result>[] | OrMethodOpts<Result>): Result {
  if (!isRecording) return parser.or(number, branches);
  const wasAtStart = isAtStart;
  const options = Array.isArray(branches) ? { DEF: branches } : branches;
  const fromStart = (branch: IOrAlt<Result>): IOrAlt<Result> => ({
    ...branch,
    ALT: () => {
      isAtStart = true;
      return branch.ALT();
    },
  });
  parser.or(number, { ...options, DEF: options.DEF.map(fromStart) });
  isAtStart = wasAtStart;
  return DUMMY as Result;
}

// Branches that a test chooses.

/** Records a branch that Chevrotain does not choose. It needs to know of one only if a rule can begin with it. */
function recordUnnumbered(branch: () => unknown): undefined {
  if (isAtStart) recordBranch('option', numberFor(option), branch);
  else branch();
}

/** For where the next token is not enough. The test runs only on real tokens. */
export function when<Result>(test: () => boolean, branch: () => Result): Result | undefined;
export function when<Result>(test: () => boolean, branch: () => Result, otherwise: () => Result): Result;
export function when<Result>(test: () => boolean, branch: () => Result, otherwise?: () => Result): Result | undefined {
  if (isRecording) recordUnnumbered(branch);
  else if (test()) return branch();
  return otherwise?.();
}

export function whilst(test: () => boolean, branch: () => unknown): void {
  if (isRecording) recordUnnumbered(branch);
  else while (test()) branch();
}

// Branches that begin with a phrase.

/** A phrase as it was found: its words in capitals, and its place. */
export interface Found {
  text: string;
  offset: number;
}

/** Chevrotain looks one token ahead, so of a phrase it needs to know only how it can begin. */
function recordPhrases(spellings: () => Spellings): Found {
  if (!isAtStart) return DUMMY;
  const firsts = [...spellings().keys()].map(tokenSpelt);
  if (firsts.length === 1) return consume(firsts[0]) && DUMMY;
  or(
    numberFor(or),
    firsts.map((first) => ({ ALT: () => consume(first) })),
  );
  isAtStart = recordsAll;
  return DUMMY;
}

/** The longest spelling that is next in full. */
function match(spellings: Spellings): Spelling | undefined {
  const candidates = spellings.get(wordAt(1));
  if (!candidates) return undefined;
  for (const spelling of candidates) {
    const { words: run } = spelling;
    let count = 1;
    while (count < run.length && wordAt(count + 1) === run[count]) count++;
    if (count === run.length) return spelling;
    const offset = offsetOf(parser.LA(count + 1));
    if (offset > (reading.nearMiss?.offset ?? -1)) reading.nearMiss = { offset, expected: [] };
    if (offset === reading.nearMiss?.offset) reading.nearMiss.expected.push(run[count]);
  }
  return undefined;
}

function take({ text, words: run }: Spelling): Found {
  const offset = parser.LA(1).startOffset;
  for (let i = 0; i < run.length; i++) parser.SKIP_TOKEN();
  return { text, offset };
}

/** Reads a phrase that must come next. */
export function words(phrase: string, expected?: string): Found {
  if (isRecording) return recordPhrases(() => spellingsOf(phrase));
  const spellings = spellingsOf(phrase);
  return take(match(spellings) ?? fail(expected ?? anyOfWords([...spellings.keys()])));
}

/** Reads a phrase if it comes next. */
export function accept(phrase: string): Found | undefined {
  if (isRecording) return recordUnnumbered(() => words(phrase));
  const spelling = match(spellingsOf(phrase));
  return spelling && take(spelling);
}

/** A clause that may be left out: a phrase, and what follows it. Alternatives can be chained with `??`. */
export function after<Result>(phrase: string, rest: (found: Found) => Result): Result | undefined {
  if (isRecording) return recordUnnumbered(() => rest(words(phrase)));
  const found = accept(phrase);
  return found && rest(found);
}

/** The same, any number of times. */
export function each(phrase: string, rest: (found: Found) => unknown): void {
  if (isRecording) after(phrase, rest);
  else for (let found = accept(phrase); found; found = accept(phrase)) rest(found);
}

/** What follows each of several phrases. */
export type Choices<Result> = Record<string, (found: Found) => Result>;

/** What to read if no phrase is next, or else the words for what was expected. */
type Otherwise<Result> = (() => Result) | string;

/** Prepares a choice once, for a table that is large or often used. The longest phrase that is next wins. */
export function chooser<Result>(choices: Choices<Result>, otherwise?: Otherwise<Result>): () => Result {
  let known: Spellings | undefined;
  const spellings = (): Spellings => {
    known ??= spellingsOfAll(Object.keys(choices));
    return known;
  };
  return () => choose(spellings, choices, otherwise);
}

/** A choice whose branches use the rule's own variables. */
export const choice = <Result>(choices: Choices<Result>, otherwise?: Otherwise<Result>): Result =>
  choose(() => spellingsOf(Object.keys(choices).join('\n')), choices, otherwise);

function choose<Result>(spellings: () => Spellings, choices: Choices<Result>, otherwise?: Otherwise<Result>): Result {
  if (isRecording) {
    const recordAll = (): Result => {
      recordPhrases(spellings);
      for (const rest of Object.values(choices)) recordUnnumbered(() => rest(DUMMY));
      return DUMMY as Result;
    };
    return typeof otherwise === 'function' ? (recordUnnumbered(recordAll) ?? otherwise()) : recordAll();
  }
  const spelling = match(spellings());
  if (spelling) return choices[spelling.phrase](take(spelling));
  return typeof otherwise === 'function' ? otherwise() : fail(otherwise ?? anyOfWords([...spellings().keys()]));
}

// Lists.

const [COMMA, OPEN, CLOSE] = [',', '(', ')'].map(tokenSpelt);

/** One or more, with commas between. */
export function commaList<Item>(item: () => Item): Item[] {
  const items = [item()];
  // An item is recorded only once, since it may hold numbered branches.
  while (parser.LA(1).tokenType === COMMA && skip()) items.push(item());
  return items;
}

export function bracketed<Inner>(inner: () => Inner): Inner {
  consume(OPEN);
  const result = inner();
  consume(CLOSE);
  return result;
}

/** A comma list in brackets, which may be empty. */
export function bracketedList<Item>(item: () => Item): Item[] {
  consume(OPEN);
  const items = parser.LA(1).tokenType === CLOSE ? [] : commaList(item);
  consume(CLOSE);
  return items;
}
