import type { Delete } from '../../../sql/row-tree';
import { atomically } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import type { Answer } from '../../answer';
import { deleteWhole } from '../../catalog/long-values';
import { rowsToChange } from '../../plan/changing';
import { openTarget } from '../../plan/source';
import type { Context } from '../../session/context';

export function* deleteRows(context: Context, statement: Delete): Task<Answer> {
  const target = yield* openTarget(context, statement.table);
  const readRows = rowsToChange(context, target, statement);
  return yield* atomically(context.transaction, function* (work) {
    const matches = yield* readRows(work);
    for (const match of matches) yield* deleteWhole(work, target.found, match);
    return { affectedRows: matches.length };
  });
}
