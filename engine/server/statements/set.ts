import type { StatementOf, ValueOrDefault } from '../../sql/statement-tree';
import type { Answer } from '../answer';
import type { Context } from '../context';
import { compile } from '../expressions/compile';
import { type Operand, textOperand } from '../expressions/operand';
import { NO_TABLE, scopeOf } from '../rows/source';
import { prepareVariable } from '../variables';

/** Every value is checked before any is set. */
export function set(context: Context, { settings }: StatementOf<'set'>): Answer {
  const changes = settings.map(({ variable, value }) => prepareVariable(context, variable, operandOf(context, value)));
  for (const change of changes) change();
  return { affectedRows: 0 };
}

/** A bare word stands for itself, as in `SET time_zone = UTC`. */
function operandOf(context: Context, value: ValueOrDefault): Operand | null {
  if (value.kind === 'default') return null;
  return value.kind === 'column'
    ? textOperand(() => value.path.name)
    : compile(scopeOf(context, NO_TABLE, 'SET'), value);
}
