// USE, DO and SET.
import type { VariableName } from '../expression-tree';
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
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

const becomes = (): Found => words('=|:=', "'='");

const keywordOrValue = chooser<Setting['value']>({ 'ON|ALL': () => ({ kind: 'string', value: peek(0).image }) }, () =>
  when(
    () => wordAt(1) === 'BINARY' && /^(EOF|,|;)$/.test(wordAt(2)),
    (): Setting['value'] => ({ kind: 'string', value: words('BINARY').text }),
    value,
  ),
);

const systemValue = (): Setting['value'] => becomes() && keywordOrValue();

const assignment = rule('assignment', (): Setting => {
  expecting('a variable');
  const inScope = (): VariableName => ({ scope: scopeIn(accept(SCOPE)?.text), name: variableName() });
  return when<Setting>(
    () => isAt(1, T.AtName),
    () => ({ userVariable: atName(), value: becomes() && expression() }),
    () => ({ variable: when(() => wordAt(1) === '@@', variable, inScope), value: systemValue() }),
  );
});

function characterSet({ text, offset }: Found): undefined {
  unmodelled(`SET ${text}`, offset);
  labelOrDefault();
  when(
    () => text === 'NAMES',
    () => after('COLLATE', labelOrDefault),
  );
}

const setting = chooser<Setting | undefined>(
  { 'NAMES|CHARSET': characterSet, 'CHARACTER|CHAR SET': characterSet },
  assignment,
);

function forOneStatement({ offset }: Found): ParsedStatement {
  commaList(() => [name(), systemValue()]);
  words('FOR');
  statement();
  return unsupported('SET STATEMENT', offset);
}

export const sessionStatements: Statements = {
  USE: () => ({ kind: 'use', name: name() }),
  DO: () => ({ kind: 'do', expressions: commaList(expression) }),
  SET: () => ({ kind: 'set', settings: commaList(setting).filter((each) => each !== undefined) }),
  'SET STATEMENT': forOneStatement,
};
