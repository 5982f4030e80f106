// The vocabulary, and the lexer that turns a statement's text into tokens. MariaDB: `Lex_input_stream`.
//
// A keyword has no pattern. It is lexed as a word and then looked up, which is far quicker than trying hundreds of
// patterns. Nor is there a list of keywords: a phrase is matched by its words, and a word gets a token type
// of its own only when a rule begins with it.
import { createToken, type IToken, Lexer, type TokenType } from 'chevrotain';
import { ParseError } from '../parse-error';
import { COMMENT, endOfQuoted, piecesOf } from '../pieces';
import { RESERVED_WORDS } from '../quoting';

const category = (name: string, label: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, label, categories, pattern: Lexer.NA });

const token = (name: string, label: string, pattern: RegExp, ...categories: TokenType[]): TokenType =>
  createToken({ name, label, pattern, categories });

/** A regular expression would overflow the stack on a string with millions of escapes. */
function quoted(name: string, label: string, quotes: string[], ...categories: TokenType[]): TokenType {
  const pattern = (text: string, start: number): [string] | null => {
    const end = quotes.includes(text[start]) ? endOfQuoted(text, start) : -1;
    return end < 0 ? null : [text.slice(start, end)];
  };
  return createToken({ name, label, categories, pattern, start_chars_hint: quotes, line_breaks: true });
}

/** Reserved or not, but without quotes. */
export const AnyWord = category('AnyWord', 'a word');
/** A word that is not reserved, or anything in backticks. */
export const Name = category('Name', 'a name');
/** A number or a string in any notation. */
export const Literal = category('Literal', 'a literal');
export const Numeral = category('Numeral', 'a number', Literal);
/** A reserved word that has no type of its own. */
const Reserved = category('Reserved', 'a reserved word', AnyWord);

/** A no-break space, which text copied from a web page has, is a space and no part of a name. */
const NAME_END = /(?![\w$\u00a1-\uffff])/.source;
const Word = token('Word', 'a name', /[\w$\u00a1-\uffff]+/, Name, AnyWord);
const QuotedName = quoted('QuotedName', 'a name', ['`'], Name);
const Unclosed = token('Unclosed', 'an unclosed quote', /['"`][\s\S]*|\/\*[\s\S]*/);
export const Text = quoted('Text', 'a string', ["'", '"'], Literal);
/** A user variable, or the host of an account. */
export const AtName = token('AtName', "'@' and a name", /@(?:[\w$.\u00a1-\uffff]+|(?:`[^`]*`)+|'[^']*'|"[^"]*")/);
export const Hex = token('Hex', 'a string', new RegExp(`[xX]'[0-9a-fA-F]*'|0x[0-9a-fA-F]+${NAME_END}`), Literal);
export const Bits = token('Bits', 'a string', new RegExp(`[bB]'[01]*'|0b[01]+${NAME_END}`), Literal);
const CHARACTER_SETS =
  'utf(?:8|16|32)\\w*|latin\\d|cp\\d+|binary|ascii|armscii8|big5|dec8|eucjpms|euckr|filename|gb2312|gbk|geostd8|greek|hebrew|hp8|keybcs2|koi8[ru]|macce|macroman|[su]jis|swe7|tis620|ucs2';
/** What comes before a string to give its character set. */
export const Introducer = token(
  'Introducer',
  'a string',
  new RegExp(`n(?=')|_(?:${CHARACTER_SETS})(?=\\s*(?:['"]|[xb]'|0[xb]))`, 'i'),
  Literal,
);
export const Digits = token('Digits', 'a whole number', new RegExp(`\\d+${NAME_END}`), Numeral);

/** The longer of two that start alike comes first. */
const MARKS = ', ( ) \\N .. <=> <> <= << >= >> != && || := @@ = < > + - * / % & | ^ ~ ! . ; : ? { }'
  .split(' ')
  .map((mark) => createToken({ name: mark, label: `'${mark}'`, pattern: mark }));

/** The first that matches wins, and every character begins one. */
const LEXED = [
  createToken({ name: 'Blank', pattern: new RegExp(`\\s+|${COMMENT.source}`), group: Lexer.SKIPPED }),
  ...[Text, QuotedName, Unclosed, Hex, Bits, AtName, Introducer],
  token('Misspelt', 'a literal with a wrong digit', /[bBxX]'[^']*'/),
  token(
    'Fraction',
    'a number',
    /\d+\.(?!\.)\d*(?:[eE][+-]?\d+)?|\.\d+(?:[eE][+-]?\d+)?(?![\w$])|\d+[eE][+-]?\d+/,
    Numeral,
  ),
  ...[Digits, Word, ...MARKS],
  token('Stray', 'a stray character', /[\0-\x9f]/),
];

/** Keywords and marks, by their spelling, which is also their name. */
const spelt = new Map(MARKS.map((mark) => [mark.name, mark]));
const keywords: TokenType[] = [];

export function tokenSpelt(spelling: string): TokenType {
  let type = spelt.get(spelling);
  if (!type) {
    type = category(spelling, spelling);
    // `createToken` would go through each category's members for every keyword. `createLexer` does that once.
    type.CATEGORIES = RESERVED_WORDS.has(spelling) ? [AnyWord] : [AnyWord, Name];
    spelt.set(spelling, type);
    keywords.push(type);
  }
  return type;
}

export const vocabulary = (): TokenType[] => [...LEXED, AnyWord, Name, Literal, Numeral, Reserved, ...keywords];

/** A word in capitals, or a mark. For any other token it is the name of its type, which is never in capitals. */
export const spellingOf = (found: IToken): string => found.payload ?? found.tokenType.name;

/** Call it once the rules have spelt their keywords. */
export const createLexer = (validates: boolean): Lexer =>
  new Lexer(vocabulary(), {
    positionTracking: 'onlyOffset',
    skipValidations: !validates,
    ensureOptimizations: validates,
  });

const STATEMENT_LENGTH_MAX = 16 * 2 ** 20;
const TOKENS_MAX = 2_000_000;

/** Before lexing, since a token takes far more memory than its text. */
function refuseIfTooLong(text: string): void {
  if (text.length > STATEMENT_LENGTH_MAX)
    throw new ParseError('unsupported', `statements of over ${STATEMENT_LENGTH_MAX / 2 ** 20} MiB`, 0);
  if (text.length <= TOKENS_MAX) return;
  let count = 0;
  for (const { kind, start } of piecesOf(text)) {
    if (kind === 'code' && ++count > TOKENS_MAX)
      throw new ParseError(
        'unsupported',
        `statements of over ${TOKENS_MAX.toLocaleString('en')} words and marks`,
        start,
      );
  }
}

function retype(found: IToken, type: TokenType): void {
  found.tokenType = type;
  found.tokenTypeIdx = type.tokenTypeIdx ?? found.tokenTypeIdx;
}

const ASCII_WORD = /^\w+$/;

/** Whether a dot joins the word to another with no space, as in `order.id`. The scope in `@@global.x` stays a keyword. */
function isQualifier(tokens: IToken[], index: number): boolean {
  if (tokens[index + 1]?.image !== '.' || tokens[index - 1]?.image === '@@') return false;
  const [word, next] = [tokens[index], tokens[index + 2]];
  return next?.tokenType === Word && next.startOffset === word.startOffset + word.image.length + 1;
}

/** After a dot, every word is a name, and so is one that qualifies it. */
export function tokenize(lexer: Lexer, text: string, ansiQuotes: boolean): IToken[] {
  refuseIfTooLong(text);
  const { tokens } = lexer.tokenize(text);
  for (let i = 0; i < tokens.length; i++) {
    const found = tokens[i];
    if (found.tokenType === Word && (i === 0 || tokens[i - 1].image !== '.') && !isQualifier(tokens, i)) {
      // The capital of a dotless i is I, but a word that has one is no keyword.
      if (!ASCII_WORD.test(found.image)) continue;
      const word = found.image.toUpperCase();
      found.payload = word;
      retype(found, spelt.get(word) ?? (RESERVED_WORDS.has(word) ? Reserved : Word));
    } else if (ansiQuotes && found.tokenType === Text && found.image[0] === '"') retype(found, QuotedName);
  }
  const last = tokens.at(-1);
  if (last?.tokenType === Unclosed)
    throw new ParseError('syntax', `a closing ${last.image[0] === '/' ? '*/' : last.image[0]}`, last.startOffset);
  return tokens;
}
