// The patterns that the lexer and the script splitter must agree on.

/** `/*!...` is not a comment: the server runs what it holds. */
export const COMMENT = /#[^\n]*|--(?![^\s])[^\n]*|\/\*(?!M?!)[\s\S]*?\*\//;

export const QUOTES = ["'", '"', '`'];

/** Where the string or name whose quote is at `start` ends, or -1. A pattern would overflow on millions of escapes. */
export function endOfQuoted(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\' && quote !== '`') at++;
    else if (text[at] === quote && text[++at] !== quote) return at;
  }
  return -1;
}
