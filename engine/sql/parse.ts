// From one statement's text to its syntax tree, or to the reason why it has none.

import { tokenize } from './grammar/lexer';
import { StatementGrammar } from './grammar/statements';
import { Unclosed } from './grammar/tokens';
import { ParseError } from './parse-error';
import { revealVersioned } from './pieces';
import type { Statement } from './statement-tree';
import { unsupportedFeature } from './unsupported';

let grammar: StatementGrammar | undefined;

export interface Dialect {
  /** Whether double quotes make a name rather than a string. */
  ansiQuotes: boolean;
}

/** One statement, with or without its semicolon. Throws a ParseError. */
export function parseStatement(written: string, dialect?: Dialect): Statement {
  const text = revealVersioned(written);
  const tokens = tokenize(text, dialect?.ansiQuotes);
  const last = tokens.at(-1);
  if (last?.tokenType === Unclosed) {
    throw new ParseError('syntax', `a closing ${last.image[0] === '/' ? '*/' : last.image[0]}`, last.startOffset);
  }

  grammar ??= new StatementGrammar();
  grammar.input = tokens;
  grammar.source = text;
  grammar.nesting = 0;
  const statement = grammar.statement();
  const [failure] = grammar.errors;
  if (!failure) return statement;

  const stop = tokens.indexOf(failure.token);
  if (stop < 0) throw new ParseError('syntax', failure.message, text.trimEnd().length);
  const feature = unsupportedFeature(tokens, stop);
  throw new ParseError(feature ? 'unsupported' : 'syntax', feature ?? failure.message, failure.token.startOffset);
}
