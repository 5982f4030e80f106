import { asShown, orderOf } from '../expressions/domain';
import type { InputRow, Operand } from '../expressions/operand';
import type { Context } from '../session/context';
import { holdingLimit } from './holding-limit';

export interface SortKey {
  operand: Operand;
  descending: boolean;
}

/** Each key is evaluated once for each row, in the order of reading. Ties keep that order. Positions are counted anew. */
export function sorted<Item extends { row: InputRow; position: number }>(
  context: Context,
  items: Iterable<Item>,
  keys: SortKey[],
): Item[] {
  const hold = holdingLimit();
  const orders = keys.map(({ operand }) => orderOf(context, operand));
  const evaluators = keys.map(({ operand }) => asShown(operand).evaluate);
  const entries = Array.from(items, (item) => ({
    item,
    values: hold(evaluators.map((evaluate) => evaluate(item.row))),
  }));
  entries.sort((a, b) => {
    for (let i = 0; i < keys.length; i++) {
      const order = orders[i](a.values[i], b.values[i]);
      if (order !== 0) return keys[i].descending ? -order : order;
    }
    return 0;
  });
  return entries.map(({ item }, i) => Object.assign(item, { position: i + 1 }));
}
