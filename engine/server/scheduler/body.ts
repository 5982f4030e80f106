// An event's body can run if it is one statement of the subset, or BEGIN ... END around several.
import { parseStatement } from '../../sql/parse';
import { ParseError } from '../../sql/parse-error';
import { splitScript } from '../../sql/script';
import type { Statement } from '../../sql/statement-tree';
import { unsupported } from '../errors';
import { AGGREGATORS } from '../expressions/aggregates';
import { FUNCTIONS } from '../expressions/functions/all';
import { dialectOf, foreignSyntaxIn } from '../session/sql-mode';

type Body = { statements: Statement[] } | { obstacle: string };

const BLOCK = /^(?:\w+\s*:\s*)?BEGIN\b([\s\S]*)\bEND(?:\s+\w+)?$/i;
const PROCEDURAL = /^(?:\w+\s*:\s*)?(BEGIN|CASE|DECLARE|FOR|IF|LOOP|REPEAT|WHILE)\b/i;

export function readBody(body: string, sqlMode: string): Body {
  try {
    const mode = foreignSyntaxIn(body, sqlMode);
    if (mode) throw new ParseError('unsupported', `the SQL mode ${mode}`, 0);
    const last = splitScript(body).at(-1);
    // Comments may follow the END.
    const block = last && BLOCK.exec(body.slice(0, last.offset + last.text.length));
    return { statements: splitScript(block?.[1] ?? body).map(({ text }) => readStatement(text, sqlMode)) };
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const { reason, detail } = error;
    return {
      obstacle:
        reason === 'unsupported'
          ? unsupported(detail).message
          : `Latchwork cannot read the body: it expected ${detail}`,
    };
  }
}

function readStatement(text: string, sqlMode: string): Statement {
  const [, word] = PROCEDURAL.exec(text) ?? [];
  if (word) throw new ParseError('unsupported', `${word.toUpperCase()} inside a body`, 0);
  const statement = parseStatement(text, dialectOf(sqlMode));
  const unknown = unknownFunctionIn(statement);
  if (unknown) throw new ParseError('unsupported', `the function ${unknown}`, 0);
  return statement;
}

function unknownFunctionIn(statement: Statement): string | undefined {
  const pending: unknown[] = [statement];
  while (pending.length > 0) {
    const part = pending.pop();
    if (typeof part !== 'object' || part === null) continue;
    const called = 'kind' in part && part.kind === 'call' && 'name' in part && String(part.name).toUpperCase();
    if (called && !FUNCTIONS.has(called) && !AGGREGATORS.has(called)) return called;
    for (const inner of Object.values(part)) pending.push(inner);
  }
  return undefined;
}
