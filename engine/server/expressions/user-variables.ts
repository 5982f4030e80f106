// `@name`: a value that a connection keeps between statements. Names ignore case.
import type { Context } from '../session/context';
import { asText } from './convert';
import { NO_ROW, NULL_OPERAND, type Operand, textOperand, withEvaluate } from './operand';

export function readUserVariable({ connection }: Context, name: string): Operand {
  return { ...(connection.userVariables.get(name.toLowerCase()) ?? NULL_OPERAND) };
}

/** Works the value out now, and returns what sets it. A time is kept as text. */
export function prepareUserVariable({ connection }: Context, name: string, given: Operand): () => void {
  const operand = given.type === 'datetime' ? textOperand(asText(given)) : given;
  const value = operand.evaluate(NO_ROW);
  const plain: Operand =
    operand.type === 'string' ? { ...textOperand(() => null, 'IMPLICIT'), collation: operand.collation } : operand;
  return () =>
    connection.userVariables.set(
      name.toLowerCase(),
      withEvaluate(plain, () => value),
    );
}
