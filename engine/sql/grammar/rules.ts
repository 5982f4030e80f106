// What rules are written with: Chevrotain's parser, as plain functions that every file of the grammar can import.
//
// Chevrotain runs each rule once on dummy tokens to record its shape, taking every branch. So a rule branches only
// through the functions here, and whatever needs real values goes inside `action`. From the record it works out which
// token begins which branch of `option`, `many` and `or`. Each of those takes a number from 1 to 9 that tells it from
// the others of its kind in the same rule. A branch that begins with a phrase needs no number: it is taken if the whole
// phrase is next.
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
} from 'chevrotain';
import type { Feature } from '../expression-tree';
import { ParseError } from '../parse-error';
import { type Spelling, type Spellings, spellingsOf, spellingsOfAll } from './phrases';
import { createLexer, spellingOf, tokenize, tokenSpelt, vocabulary } from './tokens';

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

const definitions: { name: string; body: (...args: never[]) => unknown }[] = [];
let parser: OpenParser;
let methods: Method[] = [];
let lexer: Lexer | undefined;
let isRecording = false;
/** While a rule is recorded, how often it has used each token, rule and kind of branch. */
const uses = new Map<unknown, number>();

function numberFor(used: unknown): number {
  const number = (uses.get(used) ?? 9) + 1;
  uses.set(used, number);
  return number;
}

/** Records every rule. With `validates`, it throws if the grammar is ambiguous, left-recursive or misnumbered. */
export function buildParser(validates: boolean): Lexer {
  parser = new EmbeddedActionsParser(vocabulary(), {
    maxLookahead: 1,
    lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
    skipValidations: !validates,
    errorMessageProvider: expectations,
  }) as OpenParser;
  methods = definitions.map(({ name, body }) =>
    parser.RULE(`${name} rule`, (...args: unknown[]) => {
      if (isRecording) uses.clear();
      return body(...(args as never[]));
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

/** Defines a rule, and gives the function by which other rules call it. Its arguments are undefined while recording. */
export function rule<Args extends unknown[], Result>(name: string, body: (...args: Args) => Result) {
  const index = definitions.push({ name, body }) - 1;
  return (...args: Args): Result =>
    parser.subrule(isRecording ? numberFor(name) : 0, methods[index], { ARGS: args }) as Result;
}

/** What is known of the statement being read. */
interface Reading {
  text: string;
  depth: number;
  /** The furthest that any phrase got before it failed. A syntax error before that place is better reported there. */
  nearMiss?: { offset: number; expected: TokenType[] };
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

export const source = (): string => reading.text;

const offsetOf = (token: IToken): number =>
  token.tokenType === EOF ? reading.text.trimEnd().length : token.startOffset;

/** Where the next token starts. */
export const here = (): number => offsetOf(parser.LA(1));

/** Runs only on real tokens. While recording, its result is undefined. */
export const action = <Result>(act: () => Result): Result => (isRecording ? (undefined as Result) : act());

export const skip = (): IToken => parser.SKIP_TOKEN();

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
  if (nearMiss && nearMiss.offset > offset) throw new ParseError('syntax', anyOf(nearMiss.expected), nearMiss.offset);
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

/** Every rule that can reach itself calls this on the way in, so that no text can overflow the stack. */
export function descend(what: string, levelsMax = DEPTH_MAX): number {
  const { depth } = reading;
  reading.depth += DEPTH_MAX / levelsMax;
  if (reading.depth > DEPTH_MAX && !isRecording)
    throw new ParseError('unsupported', `${what} nested over ${levelsMax} deep`, peek(0).startOffset);
  return depth;
}

/** Takes what `descend` gave. */
export function ascend(depth: number): void {
  reading.depth = depth;
}

// Branches that Chevrotain chooses by the next token.

export const consume = (type: TokenType): IToken => parser.consume(isRecording ? numberFor(type) : 0, type);

type Branch<Result> = (() => Result) | DSLMethodOpts<Result>;

export const option = <Result>(number: number, branch: Branch<Result>): Result | undefined =>
  parser.option(number, branch);

export const many = (number: number, branch: Branch<unknown>): void => parser.many(number, branch);

export const atLeastOne = (number: number, branch: Branch<unknown>): void => parser.atLeastOne(number, branch);

export const or = <Result>(number: number, branches: IOrAlt<Result>[] | OrMethodOpts<Result>): Result =>
  parser.or(number, branches);

// Branches that begin with a phrase.

/** A phrase as it was found: its words in capitals, and its place. */
export interface Found {
  text: string;
  offset: number;
}

const RECORDED: Found = { text: '', offset: 0 };

/** Chevrotain looks one token ahead, so of a phrase it needs to know only how it can begin. */
function record(spellings: Spellings): Found {
  const firsts = [...spellings.keys()];
  if (firsts.length === 1) consume(firsts[0]);
  else
    or(
      numberFor(or),
      firsts.map((first) => ({ ALT: () => consume(first) })),
    );
  return RECORDED;
}

/** The longest spelling that is next in full. */
function match(spellings: Spellings): Spelling | undefined {
  const candidates = spellings.get(parser.LA(1).tokenType);
  if (!candidates) return undefined;
  for (const spelling of candidates) {
    const { types } = spelling;
    let count = 1;
    while (count < types.length && parser.LA(count + 1).tokenType === types[count]) count++;
    if (count === types.length) return spelling;
    const offset = offsetOf(parser.LA(count + 1));
    if (offset > (reading.nearMiss?.offset ?? -1)) reading.nearMiss = { offset, expected: [] };
    if (offset === reading.nearMiss?.offset) reading.nearMiss.expected.push(types[count]);
  }
  return undefined;
}

function take({ text, types }: Spelling): Found {
  const offset = parser.LA(1).startOffset;
  for (const type of types) parser.consume(0, type);
  return { text, offset };
}

/** Reads a phrase that must come next. */
export function words(phrase: string, expected?: string): Found {
  const spellings = spellingsOf(phrase);
  if (isRecording) return record(spellings);
  return take(match(spellings) ?? fail(expected ?? anyOf([...spellings.keys()])));
}

/** Reads a phrase if it comes next. */
export function accept(phrase: string): Found | undefined {
  if (isRecording) return option(numberFor(option), () => words(phrase)) && RECORDED;
  const spelling = match(spellingsOf(phrase));
  return spelling && take(spelling);
}

/** A clause that may be left out: a phrase, and what follows it. */
export function after<Result>(phrase: string, rest: (found: Found) => Result): Result | undefined {
  if (isRecording) return option(numberFor(option), () => rest(words(phrase)));
  const found = accept(phrase);
  return found && rest(found);
}

/** The same, any number of times. */
export function each(phrase: string, rest: (found: Found) => unknown): void {
  if (isRecording) many(numberFor(many), () => rest(words(phrase)));
  else for (let found = accept(phrase); found; found = accept(phrase)) rest(found);
}

/** What follows each of several phrases. */
export type Choices<Result> = Record<string, (found: Found) => Result>;

/** What to read if no phrase is next, or else the words for what was expected. */
type Otherwise<Result> = (() => Result) | string;

/** Prepares a choice once, for a table that is large or often used. The longest phrase that is next wins. */
export function chooser<Result>(choices: Choices<Result>, otherwise?: Otherwise<Result>): () => Result {
  let spellings: Spellings | undefined;
  return () => {
    spellings ??= spellingsOfAll(Object.keys(choices));
    return choose(spellings, choices, otherwise);
  };
}

const tables = new Map<string, Spellings>();

/** A choice whose branches use the rule's own variables. */
export function choice<Result>(choices: Choices<Result>, otherwise?: Otherwise<Result>): Result {
  const phrases = Object.keys(choices);
  const key = phrases.join('\n');
  const spellings = tables.get(key) ?? spellingsOfAll(phrases);
  tables.set(key, spellings);
  return choose(spellings, choices, otherwise);
}

function choose<Result>(spellings: Spellings, choices: Choices<Result>, otherwise?: Otherwise<Result>): Result {
  if (isRecording) {
    const rests = Object.values(choices).map((rest) => () => option(numberFor(option), () => rest(RECORDED)));
    const branches: IOrAlt<unknown>[] = [{ ALT: () => [record(spellings), ...rests.map((rest) => rest())] }];
    // A keyword that is not reserved is also a name. Here the phrase is meant.
    if (typeof otherwise === 'function') branches.push({ ALT: otherwise, IGNORE_AMBIGUITIES: true });
    return or(numberFor(or), branches) as Result;
  }
  const spelling = match(spellings);
  if (spelling) return choices[spelling.phrase](take(spelling));
  return typeof otherwise === 'function' ? otherwise() : fail(otherwise ?? anyOf([...spellings.keys()]));
}

// Lists.

const [COMMA, OPEN, CLOSE] = [',', '(', ')'].map(tokenSpelt);

/** One or more, with commas between. */
export function commaList<Item>(item: () => Item): Item[] {
  const items = [item()];
  // An item is recorded only once, since it may hold numbered branches.
  if (isRecording) accept(',');
  else while (parser.LA(1).tokenType === COMMA && consume(COMMA)) items.push(item());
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
