// What rules are written with: plain functions over the one Chevrotain parser, which every file of the grammar can import.
//
// Most branches begin with a phrase (phrases.ts), and are taken if the whole phrase is next: `accept`, `after`, `each` and
// `choice`. A test chooses those of `when` and `whilst`. Chevrotain chooses those of `option`, `many` and `or` by the
// next token, and each of these takes a number from 1 to 9 that tells it from the others of its kind in the same rule.
//
// Each rule is first run on dummy tokens, taking every branch (parser.ts), so whatever needs real values goes inside
// `action`. A plain `if` hides a branch from that run. It will do once the rule has read a token, unless the branch has a
// numbered one of its own.
import {
  EOF,
  type IOrAlt,
  type IToken,
  isRecognitionException,
  type OrMethodOpts,
  type TokenType,
  tokenMatcher,
} from 'chevrotain';
import type { Feature } from '../expression-tree';
import { ParseError } from '../parse-error';
import { type Branch, type Definition, DUMMY, define, listed, parser, readyLexer, recorder } from './parser';
import { type Spelling, type Spellings, spellingsOf, spellingsOfAll } from './phrases';
import { Name, spellingOf, tokenize, tokenSpelt } from './tokens';

/** For a rule that is called from files that its own file imports: the function that calls it, and one that defines it. */
export function declareRule<Args extends unknown[], Result>(name: string) {
  const definition = define(name, () => fail(`a definition of ${name}`), false);
  const call = (...args: Args): Result => {
    const { method, body } = definition;
    return (recorder?.call(definition) ??
      (method ? parser.subrule(0, method, { ARGS: args }) : body(...args))) as Result;
  };
  const setBody = (body: (...args: Args) => Result): void => {
    definition.body = body as Definition['body'];
  };
  return [call, setBody] as const;
}

/** Defines a rule, and gives the function that calls it. Its arguments are undefined while it runs on dummy tokens. */
export function rule<Args extends unknown[], Result>(name: string, body: (...args: Args) => Result) {
  const [call, setBody] = declareRule<Args, Result>(name);
  setBody(body);
  return call;
}

export interface Dialect {
  /** Whether double quotes make a name rather than a string. */
  ansiQuotes?: boolean;
  /**
   * For a statement that is studied and not run, which may come from any server of any version. What cannot
   * be read of a table's definition is passed over, and MySQL's own spellings in accounts and queries are taken.
   */
  isLenient?: boolean;
}

/** What is known of the statement being read. */
interface Reading {
  text: string;
  isLenient: boolean;
  depth: number;
  tooDeep?: string;
  /** The furthest that any phrase got before it failed. A syntax error before that place is better reported there. */
  nearMiss?: { offset: number; expected: string[] };
  expected: string;
  expectedAt: number;
  unmodelled?: Feature;
}

let reading: Reading = { text: '', isLenient: false, depth: 0, expected: '', expectedAt: -1 };

/** Makes a rule that reads a whole text. It throws a ParseError. */
export function startRule<Result>(name: string, body: () => Result): (text: string, dialect?: Dialect) => Result {
  const definition = define(name, body, true);
  return (text, { ansiQuotes = false, isLenient = false } = {}) => {
    const tokens = tokenize(readyLexer(), text, ansiQuotes);
    reading = { text, isLenient, depth: 0, nearMiss: undefined, expected: '', expectedAt: -1, unmodelled: undefined };
    parser.input = tokens;
    const result = definition.method?.call(parser) as Result;
    const [failure] = parser.errors;
    return failure ? failAt(offsetOf(failure.token), failure.message) : result;
  };
}

// Looking at tokens, in an action or a gate.

/** 1 is the next token, and 0 the last one read. */
export const peek = (ahead: number): IToken => parser.LA(ahead);

/** The word in capitals, or the mark, at that place. */
export const wordAt = (ahead: number): string => spellingOf(parser.LA(ahead));

export const isAt = (ahead: number, type: TokenType): boolean => tokenMatcher(parser.LA(ahead), type);

export const isNameAt = (ahead: number): boolean => isAt(ahead, Name);

/** From an offset to the end of the last token read. */
export const textFrom = (offset: number): string =>
  reading.text.slice(offset, peek(0).startOffset + peek(0).image.length);

export const source = (): string => reading.text;

const offsetOf = (token: IToken): number =>
  token.tokenType === EOF ? reading.text.trimEnd().length : token.startOffset;

/** Where the next token starts. */
export const here = (): number => offsetOf(parser.LA(1));

/** Runs only on real tokens. While recording, its result is undefined. */
export const action = <Result>(act: () => Result): Result => (recorder ? (undefined as Result) : act());

export const skip = (): IToken => (recorder ? DUMMY : parser.SKIP_TOKEN());

/** A loosely checked tail: any tokens whose brackets match, up to one of the words or the statement's end. */
export function skipUntil(...ends: string[]): void {
  if (recorder) return;
  let depth = 0;
  for (; peek(1).tokenType !== EOF && wordAt(1) !== ';'; skip()) {
    const word = wordAt(1);
    if (depth === 0 && (word === ')' || ends.includes(word))) return;
    if (word === '(') depth++;
    if (word === ')') depth--;
  }
  if (depth > 0) fail("')'");
}

// Lenient reading.

export const isLenient = (): boolean => reading.isLenient;

/** A clause that only MySQL has, and so only a lenient reading takes. */
export const afterInMysql = <Result>(phrase: string, rest: (found: Found) => Result): Result | undefined =>
  when(isLenient, () => after(phrase, rest));

/** Passes over one token, or over a bracket and all that it holds. */
export function skipOne(): undefined {
  for (let depth = 0; !recorder && peek(1).tokenType !== EOF; ) {
    if (wordAt(1) === '(') depth++;
    if (wordAt(1) === ')') depth--;
    skip();
    if (depth <= 0) return;
  }
}

/** In a lenient reading, what cannot be read is left unread and gives undefined. */
export function forgiving<Result>(read: () => Result): Result | undefined {
  if (recorder || !reading.isLenient) return read();
  const [place, { depth }] = [parser.exportLexerState(), reading];
  try {
    return read();
  } catch (error) {
    if (!(error instanceof ParseError || (error instanceof Error && isRecognitionException(error)))) throw error;
    parser.errors = [];
    parser.importLexerState(place);
    reading.depth = depth;
    return undefined;
  }
}

// Errors and refusals.

const anyOfWords = (spellings: string[]): string =>
  listed(spellings.map((word) => (/^\w/.test(word) ? word : `'${word}'`)));

function failAt(offset: number, expected: string): never {
  const { nearMiss } = reading;
  if (nearMiss && nearMiss.offset > offset)
    throw new ParseError('syntax', anyOfWords(nearMiss.expected), nearMiss.offset);
  throw new ParseError('syntax', reading.expectedAt === offset ? reading.expected : expected, offset);
}

/** Words for what must come next, to be used if the next token cannot begin it. The outermost rule's are kept. */
export function expecting(expected: string): void {
  const offset = here();
  if (reading.expectedAt === offset) return;
  reading.expectedAt = offset;
  reading.expected = expected;
}

/** A syntax error at the next token. Call it in an action. */
export const fail = (expected: string): never => failAt(here(), expected);

/** Notes a clause that is valid but has no node in the tree. The statement carries the first, and is refused for it. */
export function unmodelled(feature: string, offset: number): undefined {
  if (!recorder && offset < (reading.unmodelled?.offset ?? Infinity)) reading.unmodelled = { feature, offset };
}

export const firstUnmodelled = (): Feature | undefined => reading.unmodelled;

/** For a statement inside another, which carries its own first unmodelled clause. */
export function withOwnUnmodelled<Tree>(read: () => Tree): Tree {
  const outer = reading.unmodelled;
  reading.unmodelled = undefined;
  const tree = read();
  const own = firstUnmodelled();
  reading.unmodelled = outer;
  return own ? { ...tree, unmodelled: own } : tree;
}

const DEPTH_MAX = 150;
/** What a statement and its own query take, before anything is nested. */
const DEPTH_OF_STATEMENT = 4;

/** Every rule that can reach itself calls this on the way in, so that no text can overflow the stack. */
export function descend(what: string, levelsMax = DEPTH_MAX): number {
  const { depth } = reading;
  reading.depth += DEPTH_MAX / levelsMax;
  // The blame goes to what is open halfway down, since the last level may be a harmless one of another kind.
  if (depth <= DEPTH_MAX / 2 && reading.depth > DEPTH_MAX / 2)
    reading.tooDeep = `${what} nested over ${levelsMax} deep`;
  if (reading.depth > DEPTH_MAX + DEPTH_OF_STATEMENT && !recorder)
    throw new ParseError('unsupported', reading.tooDeep ?? what, peek(0).startOffset);
  return depth;
}

/** Takes what `descend` gave. */
export function ascend(depth: number): void {
  reading.depth = depth;
}

// Branches that Chevrotain chooses by the next token.

export const consume = (type: TokenType): IToken => recorder?.token(type) ?? parser.consume(0, type);

export const option = <Result>(number: number, branch: Branch<Result>): Result | undefined =>
  recorder ? (recorder.numbered('option', number, branch) as Result) : parser.option(number, branch);

export function many(number: number, branch: Branch<unknown>): void {
  if (recorder) recorder.numbered('many', number, branch);
  else parser.many(number, branch);
}

export const or = <Result>(number: number, branches: IOrAlt<Result>[] | OrMethodOpts<Result>): Result =>
  recorder ? (recorder.or(number, branches) as Result) : parser.or(number, branches);

// Branches that a test chooses.

/** For where the next token is not enough. The test runs only on real tokens. */
export function when<Result>(test: () => boolean, branch: () => Result): Result | undefined;
export function when<Result>(test: () => boolean, branch: () => Result, otherwise: () => Result): Result;
export function when<Result>(test: () => boolean, branch: () => Result, otherwise?: () => Result): Result | undefined {
  if (recorder) recorder.unnumbered(branch);
  else if (test()) return branch();
  return otherwise?.();
}

export function whilst(test: () => boolean, branch: () => unknown): void {
  if (recorder) recorder.unnumbered(branch);
  else while (test()) branch();
}

// Branches that begin with a phrase.

/** A phrase as it was found: its words in capitals, and its place. */
export interface Found {
  text: string;
  offset: number;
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
  if (recorder) return recorder.phrase(() => [...spellingsOf(phrase).keys()]);
  const spellings = spellingsOf(phrase);
  return take(match(spellings) ?? fail(expected ?? anyOfWords([...spellings.keys()])));
}

/** Reads a phrase if it comes next. */
export function accept(phrase: string): Found | undefined {
  if (recorder) return recorder.unnumbered(() => words(phrase));
  const spelling = match(spellingsOf(phrase));
  return spelling && take(spelling);
}

/** A clause that may be left out: a phrase, and what follows it. Alternatives can be chained with `??`. */
export function after<Result>(phrase: string, rest: (found: Found) => Result): Result | undefined {
  if (recorder) return recorder.unnumbered(() => rest(words(phrase)));
  const found = accept(phrase);
  return found && rest(found);
}

/** The same, any number of times. */
export function each(phrase: string, rest: (found: Found) => unknown): void {
  if (recorder) after(phrase, rest);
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
  if (recorder) {
    const recordAll = (): Result => {
      recorder?.phrase(() => [...spellings().keys()]);
      for (const rest of Object.values(choices)) recorder?.unnumbered(() => rest(DUMMY));
      return DUMMY as Result;
    };
    return typeof otherwise === 'function' ? (recorder.unnumbered(recordAll) ?? otherwise()) : recordAll();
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
