const UNESCAPED: Record<string, string> = { 0: '\0', b: '\b', n: '\n', r: '\r', t: '\t', Z: '\x1a' };
const ESCAPED: Record<string, string> = { '\0': '\\0', '\n': '\\n', '\r': '\\r', '\\': '\\\\', "'": "''" };

/** The value of a string literal. `\%` and `\_` keep their backslash, for LIKE. */
export function unquoteString(literal: string): string {
  const escapes = literal[0] === '"' ? /\\([^%_])|""/g : /\\([^%_])|''/g;
  return literal.slice(1, -1).replace(escapes, (pair, escaped?: string) => {
    return escaped === undefined ? pair[0] : (UNESCAPED[escaped] ?? escaped);
  });
}

export function quoteString(value: string): string {
  return `'${value.replace(/[\0\n\r\\']/g, (character) => ESCAPED[character])}'`;
}

export function unquoteName(name: string): string {
  const [quote] = name;
  return /[`"']/.test(quote) ? name.slice(1, -1).replaceAll(quote + quote, quote) : name;
}

export function quoteName(name: string): string {
  return `\`${name.replaceAll('`', '``')}\``;
}
