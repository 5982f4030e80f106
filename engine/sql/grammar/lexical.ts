// The patterns that the lexer and the script splitter must agree on.

/** `/*!...` is not a comment: the server runs what it holds. */
export const COMMENT = /#[^\n]*|--(?![^\s])[^\n]*|\/\*(?!M?!)[\s\S]*?\*\//;
export const VERSIONED_COMMENT = /\/\*M?![\s\S]*?\*\//;
export const STRING = /'[^'\\]*(?:(?:\\[\s\S]|'')[^'\\]*)*'|"[^"\\]*(?:(?:\\[\s\S]|"")[^"\\]*)*"/;
export const QUOTED_NAME = /`[^`]*(?:``[^`]*)*`/;
export const QUOTED = new RegExp(`${STRING.source}|${QUOTED_NAME.source}|${VERSIONED_COMMENT.source}`);
