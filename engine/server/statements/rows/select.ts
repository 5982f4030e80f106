import type { Select } from '../../../sql/row-tree';
import type { StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import type { Answer } from '../../answer';
import { holdingLimit } from '../../execute/holding-limit';
import { compile } from '../../expressions/compile';
import { asText } from '../../expressions/convert';
import { NO_ROW } from '../../expressions/operand';
import { prepareQuery } from '../../plan/query';
import { NO_TABLE, scopeOf } from '../../plan/source';
import type { Context } from '../../session/context';

export function* select(context: Context, statement: Select): Task<Answer> {
  const { outputs, read } = yield* prepareQuery(context, statement);
  const texts = outputs.map(({ operand }) => asText(operand));
  const hold = holdingLimit();
  const rows = Array.from(yield* read(), ({ row }) => hold(texts.map((text) => text(row))));
  return { columns: outputs.map(({ heading }) => heading), rows };
}

/** DO is a SELECT whose values nobody wants. */
export function evaluate(context: Context, { expressions }: StatementOf<'do'>): Answer {
  const operands = expressions.map((expression) => compile(scopeOf(context, NO_TABLE, 'SELECT'), expression));
  for (const operand of operands) operand.evaluate(NO_ROW);
  return { affectedRows: 0 };
}
