import { toInteger } from '../../../types/numbers';
import { joinAccount } from '../../accounts';
import type { Connection } from '../../session/connection';
import { asInteger } from '../convert';
import { integerOperand, textOperand } from '../operand';
import type { SqlFunction } from './sql-function';

function fact(read: (connection: Connection) => string | null): SqlFunction {
  return { operands: [0, 0], apply: ({ context }) => textOperand(() => read(context.connection), 'SYSCONST') };
}

/** With an operand it sets what it will answer from then on. */
const lastInsertId: SqlFunction = {
  operands: [0, 1],
  volatile: true,
  apply({ context }, [operand]) {
    const { connection } = context;
    if (!operand) return integerOperand(() => connection.lastInsertId, true);
    const given = asInteger(context, operand);
    return integerOperand((row) => {
      const value = given(row);
      connection.lastInsertId = toInteger(BigInt.asUintN(64, BigInt(value ?? 0)));
      return value === null ? null : connection.lastInsertId;
    }, true);
  },
};

export const SESSION_FUNCTIONS: Record<string, SqlFunction> = {
  DATABASE: fact(({ database }) => database),
  SCHEMA: fact(({ database }) => database),
  USER: fact(({ user, host }) => `${user}@${host}`),
  CURRENT_USER: fact(({ account }) => joinAccount(account)),
  CURRENT_ROLE: fact(({ role }) => role),
  LAST_INSERT_ID: lastInsertId,
};
