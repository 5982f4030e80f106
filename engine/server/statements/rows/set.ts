import type { ValueOrDefault } from '../../../sql/row-tree';
import type { Setting, StatementOf } from '../../../sql/statement-tree';
import type { Task } from '../../../threads/thread';
import type { Answer } from '../../answer';
import { compile } from '../../expressions/compile';
import { type Operand, textOperand } from '../../expressions/operand';
import { prepareUserVariable } from '../../expressions/user-variables';
import { type Change, prepareVariable } from '../../expressions/variables';
import { NO_TABLE, scopeOf } from '../../plan/source';
import type { Context } from '../../session/context';

/** Every value is checked before any is set. */
export function* set(context: Context, { settings }: StatementOf<'set'>): Task<Answer> {
  for (const change of settings.map((setting) => prepare(context, setting))) {
    if (typeof change === 'function') change();
    else yield* change;
  }
  return { affectedRows: 0 };
}

function prepare(context: Context, setting: Setting): Change {
  return 'variable' in setting
    ? prepareVariable(context, setting.variable, operandOf(context, setting.value))
    : prepareUserVariable(context, setting.userVariable, compile(scopeOf(context, NO_TABLE, 'SET'), setting.value));
}

/** A bare word stands for itself, as in `SET time_zone = UTC`. */
function operandOf(context: Context, value: ValueOrDefault): Operand | null {
  if (value.kind === 'default') return null;
  return value.kind === 'column'
    ? textOperand(() => value.path.name)
    : compile(scopeOf(context, NO_TABLE, 'SET'), value);
}
