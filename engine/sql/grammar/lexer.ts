// From a statement's text to its tokens.
import type { IToken, TokenType } from 'chevrotain';
import { ParseError } from '../parse-error';
import { piecesOf } from '../pieces';
import { RESERVED_WORDS } from './reserved-words';
import { Blank, Dot, keywords, LEXED, MATCHERS, QuotedName, Reserved, Text, Word } from './tokens';

const RULES = LEXED.flatMap((type) => {
  const endOf = MATCHERS.get(type);
  return endOf ? [{ type, endOf }] : [];
});

/** Chevrotain's own lexer would be a twentieth of what a first visit downloads. Every character begins some token. */
function lex(text: string): IToken[] {
  const tokens: IToken[] = [];
  for (let at = 0; at < text.length; ) {
    let [rule, end] = [-1, -1];
    while (end < 0) end = RULES[++rule].endOf(text, at);
    const { type } = RULES[rule];
    if (type !== Blank)
      tokens.push({
        image: text.slice(at, end),
        startOffset: at,
        tokenType: type,
        tokenTypeIdx: type.tokenTypeIdx ?? 0,
      });
    at = end;
  }
  return tokens;
}

function retype(found: IToken, type: TokenType): void {
  found.tokenType = type;
  found.tokenTypeIdx = type.tokenTypeIdx ?? found.tokenTypeIdx;
}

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

/** Keywords are lexed as words and then looked up, which is far quicker than a pattern for each. */
export function tokenize(text: string, ansiQuotes = false): IToken[] {
  refuseIfTooLong(text);
  const tokens = lex(text);
  tokens.forEach((found, i) => {
    if (ansiQuotes && found.tokenType === Text && found.image[0] === '"') retype(found, QuotedName);
    if (found.tokenType !== Word || tokens[i - 1]?.tokenType === Dot) return;
    const word = /^\w+$/.test(found.image) ? found.image.toUpperCase() : '';
    retype(found, keywords.get(word) ?? (RESERVED_WORDS.has(word) ? Reserved : Word));
  });
  return tokens;
}
