import { firstNotNull, firstThatHolds } from '../choice';
import { CALENDAR_FUNCTIONS } from './calendar';
import { CLOCK_FUNCTIONS } from './clock';
import { NUMBER_FUNCTIONS } from './numbers';
import { SESSION_FUNCTIONS } from './session';
import type { SqlFunction } from './sql-function';
import { STRING_FUNCTIONS } from './strings';

const CHOICE_FUNCTIONS: Record<string, SqlFunction> = {
  IF: { operands: [3, 3], apply: ({ context }, operands) => firstThatHolds(context, operands, 'if') },
  IFNULL: { operands: [2, 2], apply: ({ context }, operands) => firstNotNull(context, operands, 'ifnull') },
  COALESCE: { operands: [1, Infinity], apply: ({ context }, operands) => firstNotNull(context, operands, 'coalesce') },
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
