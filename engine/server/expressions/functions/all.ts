// Every function by its name, and those that tell a connection about itself.

import { toInteger } from '../../../types/numbers';
import { joinAccount } from '../../accounts';
import type { Connection } from '../../session/connection';
import { CHOICE_FUNCTIONS } from '../choice';
import { asInteger } from '../convert';
import type { SqlFunction } from '../operand';
import { integerOperand, textOperand } from '../operand';
import { CALENDAR_FUNCTIONS } from './calendar';
import { CLOCK_FUNCTIONS } from './clock';
import { NUMBER_FUNCTIONS } from './numbers';
import { STRING_FUNCTIONS } from './strings';

function fact(read: (connection: Connection) => string | null): SqlFunction {
  return { operands: [0, 0], apply: () => textOperand((_, { context }) => read(context.connection), 'SYSCONST') };
}

const currentUser: SqlFunction = {
  operands: [0, 0],
  apply: ({ definer }) =>
    textOperand((_, { context }) => joinAccount(definer ?? context.connection.account), 'SYSCONST'),
};

/** With an operand it sets what it will answer from then on. */
const lastInsertId: SqlFunction = {
  operands: [0, 1],
  volatile: true,
  apply(_, [operand]) {
    if (!operand) return integerOperand((_, { context }) => context.connection.lastInsertId, true);
    const given = asInteger(operand);
    return integerOperand((row, execution) => {
      const { connection } = execution.context;
      const value = given(row, execution);
      connection.lastInsertId = toInteger(BigInt.asUintN(64, BigInt(value ?? 0)));
      return value === null ? null : connection.lastInsertId;
    }, true);
  },
};

const SESSION_FUNCTIONS: Record<string, SqlFunction> = {
  DATABASE: fact(({ database }) => database),
  SCHEMA: fact(({ database }) => database),
  USER: fact(({ user, host }) => `${user}@${host}`),
  CURRENT_USER: currentUser,
  CURRENT_ROLE: fact(({ role }) => role),
  LAST_INSERT_ID: lastInsertId,
};

/** By name in capitals. */
export const FUNCTIONS = new Map(
  Object.entries({
    ...CALENDAR_FUNCTIONS,
    ...CHOICE_FUNCTIONS,
    ...CLOCK_FUNCTIONS,
    ...NUMBER_FUNCTIONS,
    ...SESSION_FUNCTIONS,
    ...STRING_FUNCTIONS,
  }),
);
