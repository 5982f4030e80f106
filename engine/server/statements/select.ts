import type { Select } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import type { Context } from '../context';
import { asText } from '../expressions/convert';
import { holdingLimit } from '../rows/holding-limit';
import { prepareQuery } from '../rows/query';

export function* select(context: Context, statement: Select): Task<Answer> {
  const { outputs, read } = yield* prepareQuery(context, statement);
  const texts = outputs.map(({ operand }) => asText(operand));
  const hold = holdingLimit();
  const rows = Array.from(yield* read(), ({ row }) => hold(texts.map((text) => text(row))));
  return { columns: outputs.map(({ heading }) => heading), rows };
}
