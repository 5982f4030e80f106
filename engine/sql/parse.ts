// From one statement's text to its syntax tree, or to the reason why it has none. MariaDB: `parse_sql`.
import { tokensOf } from './grammar/rules';
import { readStatement } from './grammar/statements';
import { ParseError } from './parse-error';
import { revealVersioned } from './pieces';
import type { ParsedStatement, Statement } from './statement-tree';
import { runnable } from './subset';
import { unsupportedFeature } from './unsupported';

export interface Dialect {
  /** Whether double quotes make a name rather than a string. */
  ansiQuotes: boolean;
}

/** One statement, with or without its semicolon, whether the engine runs it or not. Throws a ParseError. */
export function parseAnyStatement(written: string, dialect?: Dialect): ParsedStatement {
  const text = revealVersioned(written);
  const ansiQuotes = dialect?.ansiQuotes ?? false;
  try {
    return readStatement(text, ansiQuotes);
  } catch (error) {
    if (!(error instanceof ParseError) || error.reason !== 'syntax') throw error;
    const tokens = tokensOf(text, ansiQuotes);
    const stop = tokens.findIndex(({ startOffset }) => startOffset === error.offset);
    const feature = stop < 0 ? undefined : unsupportedFeature(tokens, stop);
    throw feature ? new ParseError('unsupported', feature, error.offset) : error;
  }
}

/** One statement that the engine runs. Throws a ParseError. */
export const parseStatement = (text: string, dialect?: Dialect): Statement =>
  runnable(parseAnyStatement(text, dialect));
