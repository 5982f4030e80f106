// The statements that evaluate expressions: SELECT, INSERT, UPDATE and DELETE, and DO and SET, which have no table.
// Each is planned first, and then the plan is run.
import type { Delete, Insert, Select, Update, ValueOrDefault } from '../../sql/row-tree';
import type { Setting, StatementOf } from '../../sql/statement-tree';
import type { Task } from '../../threads/thread';
import type { Answer } from '../answer';
import { deleteRows, insertRows, updateRows } from '../execute/changes';
import { answerQuery } from '../execute/query';
import { standalone } from '../expressions/compile';
import type { Execution, Standalone } from '../expressions/operand';
import { beginExecution, Planner } from '../expressions/operand';
import { type Change, prepareUserVariable, prepareVariable } from '../expressions/variables';
import { planDelete, planInsert, planUpdate } from '../plan/changes';
import { planQuery } from '../plan/query';
import { changeThroughViews } from '../plan/views';
import type { Context } from '../session/context';

export function* select(context: Context, statement: Select): Task<Answer> {
  const planner = new Planner(context);
  const plan = yield* planQuery(planner, statement);
  return yield* answerQuery(plan, beginExecution(planner, context));
}

/** INSERT, UPDATE and DELETE. A change through a view is made to the table beneath it. */
export function changeRows(context: Context, statement: Insert | Update | Delete): Task<Answer> {
  return changeThroughViews(context, statement, changeTable);
}

function* changeTable(context: Context, statement: Insert | Update | Delete): Task<Answer> {
  const planner = new Planner(context);
  const begin = (): Execution => beginExecution(planner, context);
  // While a statement stores values, a warning fails it.
  context.diagnostics.strict = statement.kind !== 'delete';
  switch (statement.kind) {
    case 'insert':
      return { affectedRows: yield* insertRows(yield* planInsert(planner, statement), begin()) };
    case 'update':
      return { affectedRows: yield* updateRows(yield* planUpdate(planner, statement), begin()) };
    case 'delete':
      return { affectedRows: yield* deleteRows(yield* planDelete(planner, statement), begin()) };
  }
}

/** DO is a SELECT whose values nobody wants. */
export function evaluate(context: Context, { expressions }: StatementOf<'do'>): Answer {
  const planned = expressions.map((expression) => standalone(context, expression, 'SELECT'));
  for (const { read } of planned) read<unknown>(({ evaluate }) => evaluate);
  return { affectedRows: 0 };
}

/** Every value is checked before any is set. MariaDB: `sql_set_variables`. */
export function* set(context: Context, { settings }: StatementOf<'set'>): Task<Answer> {
  for (const change of settings.map((setting) => prepare(context, setting))) {
    if (typeof change === 'function') change();
    else yield* change;
  }
  return { affectedRows: 0 };
}

function prepare(context: Context, setting: Setting): Change {
  return 'variable' in setting
    ? prepareVariable(context, setting.variable, settingOf(context, setting.value))
    : prepareUserVariable(context, setting.userVariable, standalone(context, setting.value, 'SET'));
}

/** A bare word stands for itself, as in `SET time_zone = UTC`. */
function settingOf(context: Context, value: ValueOrDefault): Standalone | null {
  if (value.kind === 'default') return null;
  return standalone(context, value.kind === 'column' ? { kind: 'string', value: value.path.name } : value, 'SET');
}
