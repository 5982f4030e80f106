import { type ParsedStatement, type Setting, type Statements, unsupported } from '../statement-tree';
import { expression, value } from './expressions';
import { atName, labelOrDefault, name, SCOPE, scopeIn, variable, variableName } from './names';
import { statement } from './nesting';
import {
  accept,
  after,
  chooser,
  commaList,
  expecting,
  type Found,
  isAt,
  peek,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

const becomes = (): Found => words('=|:=', "'='");

/** Three reserved words can be a setting's value. */
function systemValue(): Setting['value'] {
  becomes();
  const isBinary = wordAt(1) === 'BINARY' && /^(EOF|,|;|FOR)$/.test(wordAt(2));
  return accept(isBinary ? 'BINARY' : 'ON|ALL') ? { kind: 'string', value: peek(0).image } : value();
}

/** A stored program may call a variable `session` or `charset`. */
const isBareNameNext = (): boolean => /^:?=$/.test(wordAt(2)) && wordAt(1) !== 'NAMES';

function assignment(): Setting {
  expecting('a variable');
  if (isAt(1, T.AtName)) return { userVariable: atName(), value: becomes() && expression() };
  const named =
    wordAt(1) === '@@'
      ? variable()
      : { scope: scopeIn(isBareNameNext() ? undefined : accept(SCOPE)?.text), name: variableName() };
  return { variable: named, value: systemValue() };
}

function characterSet({ text, offset }: Found): undefined {
  unmodelled(`SET ${text}`, offset);
  labelOrDefault();
  if (text === 'NAMES') after('COLLATE', labelOrDefault);
}

const encodingOrAssignment = chooser<Setting | undefined>(
  { 'NAMES|CHARSET': characterSet, 'CHARACTER|CHAR SET': characterSet },
  assignment,
);

const setting = (): Setting | undefined => when(isBareNameNext, assignment, encodingOrAssignment);

function forOneStatement({ offset }: Found): ParsedStatement {
  commaList(() => [variableName(), systemValue()]);
  words('FOR');
  statement();
  return unsupported('SET STATEMENT', offset);
}

const settings = (): ParsedStatement => ({
  kind: 'set',
  settings: commaList(setting).filter((each) => each !== undefined),
});

/** Whether SET gives a value to a variable whose name would otherwise begin another statement. */
export const isKeywordVariableNext = (): boolean =>
  wordAt(1) === 'SET' && /^(ROLE|STATEMENT|TRANSACTION)$/.test(wordAt(2)) && /^:?=$/.test(wordAt(3));

export const setStatement = (): ParsedStatement => words('SET') && settings();

export const sessionStatements: Statements = {
  USE: () => ({ kind: 'use', name: name() }),
  DO: () => ({ kind: 'do', expressions: commaList(expression) }),
  SET: settings,
  'SET STATEMENT': forOneStatement,
};
