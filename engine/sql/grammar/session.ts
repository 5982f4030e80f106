// The statements that act on the session.
import type { Setting, Statements } from '../statement-tree';
import { expression } from './expressions';
import { atName, name, SCOPE, scopeIn, tableName, variable } from './names';
import { value } from './rows';
import { accept, choice, commaList, or, rule, words } from './rules';

const becomes = (): unknown => words('=|:=', "'='");

const setting = rule(
  'setting',
  (): Setting =>
    or<Setting>(1, {
      ERR_MSG: 'a variable',
      DEF: [
        {
          ALT: () => {
            const userVariable = atName();
            becomes();
            return { userVariable, value: expression() };
          },
        },
        { ALT: () => ({ variable: variable(), value: systemValue() }) },
        { ALT: () => ({ variable: { scope: scopeIn(accept(SCOPE)?.text), name: name() }, value: systemValue() }) },
      ],
    }),
);

function systemValue(): Setting['value'] {
  becomes();
  return choice<Setting['value']>({ ON: () => ({ kind: 'string', value: 'ON' }) }, value);
}

export const sessionStatements: Statements = {
  USE: () => ({ kind: 'use', name: name() }),
  DO: () => ({ kind: 'do', expressions: commaList(expression) }),
  SET: () => ({ kind: 'set', settings: commaList(setting) }),
  'DESCRIBE|DESC': () => ({ kind: 'show-columns', table: tableName() }),
};
