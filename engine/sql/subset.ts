// From the tree of any statement to the tree of one that the engine runs.
import { ParseError } from './parse-error';
import type { ParsedStatement, Statement } from './statement-tree';

/** Gives the same tree, or throws a ParseError that names the first feature in the text that the engine lacks. */
export function runnable(statement: ParsedStatement): Statement {
  const lacking = [statement.unmodelled, statement.kind === 'unsupported' ? statement : undefined];
  const [first] = lacking.filter((each) => each !== undefined).sort((a, b) => a.offset - b.offset);
  if (first) throw new ParseError('unsupported', first.feature, first.offset);
  return statement as Statement;
}
