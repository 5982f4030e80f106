import type { Update } from '../../../sql/row-tree';
import type { Field } from '../../../storage/handler';
import { atomically } from '../../../storage/handler';
import type { Task } from '../../../threads/thread';
import { sqlRulesOf } from '../../../types/registry';
import type { Answer } from '../../answer';
import { updateWhole } from '../../catalog/long-values';
import { namingDuplicates } from '../../execute/duplicates';
import { valueAssigner, type Writing } from '../../plan/assign';
import { rowsToChange } from '../../plan/changing';
import { openTarget, requireColumn, scopeOf } from '../../plan/source';
import type { Context } from '../../session/context';
import { raiseAutoIncrement } from '../schema/tables';

/** Assignments run from left to right, and each sees what the earlier ones did. Only rows that change are counted. */
export function* update(context: Context, statement: Update): Task<Answer> {
  const target = yield* openTarget(context, statement.table);
  const { found } = target;
  const writing: Writing = { context, found, inserting: false, position: 1 };
  context.diagnostics.strict = true;
  const readRows = rowsToChange(context, target, statement);
  const columns = statement.assignments.map(({ column }) => requireColumn(target, column, 'SET'));
  const scope = scopeOf(context, target, 'SET');
  const assigns = statement.assignments.map(({ value }, i) => valueAssigner(writing, columns[i], scope, value));
  const counterColumn = columns.find((column) => found.definition.columns[column].autoIncrement);

  const change = atomically(context.transaction, function* (work) {
    let count = 0;
    for (const match of yield* readRows(work, columns)) {
      writing.position = match.position;
      const row: Field[] = match.row.slice();
      for (const assign of assigns) assign(row, row);
      if (!(yield* updateWhole(work, found, match, row))) continue;
      if (counterColumn !== undefined) yield* keepCounterAhead(writing, counterColumn, row);
      count++;
    }
    return count;
  });
  return { affectedRows: yield* namingDuplicates(found.definition, change) };
}

function* keepCounterAhead({ context, found }: Writing, column: number, row: Field[]): Task {
  const { counting } = sqlRulesOf(found.definition.columns[column].type);
  const field = row[column];
  if (field && counting) yield* raiseAutoIncrement(context, found.table, BigInt(counting.decode(field)) + 1n);
}
