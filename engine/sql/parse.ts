// From one statement's text to its syntax tree, or to the reason why it has none. MariaDB: `parse_sql`.
import { readEventBody } from './grammar/compound';
import type { Dialect } from './grammar/rules';
import { readStatement } from './grammar/statements';
import { revealVersioned } from './pieces';
import type { ParsedStatement, Statement } from './statement-tree';
import { runnable } from './subset';

/** One statement, with or without its semicolon, whether the engine runs it or not. Throws a ParseError. */
export const parseAnyStatement = (text: string, dialect?: Dialect): ParsedStatement =>
  readStatement(revealVersioned(text), dialect);

/** One statement that the engine runs. Throws a ParseError. */
export const parseStatement = (text: string, dialect?: Dialect): Statement =>
  runnable(parseAnyStatement(text, dialect));

/** The statements that an event's body runs in turn. Throws a ParseError. */
export const parseEventBody = (body: string, dialect: Dialect): ParsedStatement[] =>
  readEventBody(revealVersioned(body), dialect);
