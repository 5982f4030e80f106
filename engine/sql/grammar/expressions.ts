// Expressions, by precedence climbing: read one operand, then each operator that binds more tightly than the caller's.

import type { ComparisonOperator, Expression } from '../expression-tree';
import type { ParsedExpression, ParsedValue } from '../parsed-tree';
import type { ValueOrDefault } from '../row-tree';
import { firstLackingIn } from '../subset';
import { keywordCalls, plainCall, storedCall } from './calls';
import { atName, columnPath, intervalUnit, label, name, text, variable } from './names';
import { anyExpression, defineExpression, isIntervalCallAt, isSubqueryNext, subquery, tighterThan } from './nesting';
import { binary, isBinary, negatedIf, PRECEDENCE, precedenceOf, shifted } from './operators';
import {
  accept,
  action,
  after,
  afterInMysql,
  ascend,
  bracketed,
  choice,
  chooser,
  commaList,
  consume,
  descend,
  each,
  expecting,
  type Found,
  here,
  isAt,
  isLenient,
  or,
  peek,
  rule,
  skip,
  textFrom,
  unmodelled,
  when,
  whilst,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

// Operands.

/** Strings side by side are one string. */
function string(): ParsedExpression {
  let value = text();
  while (isTextNext()) value += text();
  return { kind: 'string', value };
}

const isTextNext = (): boolean => peek(1).tokenType === T.Text;

const typedLiteral = (offset: number, _value: unknown): ParsedExpression => ({
  kind: 'typed-literal',
  text: textFrom(offset),
  offset,
});

const introduced = rule(
  'introduced',
  (): ParsedExpression =>
    typedLiteral(
      consume(T.Introducer).startOffset,
      or<unknown>(1, [{ ALT: string }, { ALT: () => consume(T.Hex) }, { ALT: () => consume(T.Bits) }]),
    ),
);

function userVariable(): ParsedExpression {
  const named = atName();
  return (
    after(
      ':=',
      ({ offset }): ParsedExpression => ({ kind: 'assign', userVariable: named, operands: [anyExpression()], offset }),
    ) ?? { kind: 'user-variable', name: named }
  );
}

const scalarSubquery = (): ParsedExpression => ({ kind: 'subquery', offset: here(), query: subquery() });

function inBrackets(): ParsedExpression {
  const offset = here();
  const operands = bracketed(() => commaList(anyExpression));
  return operands.length === 1 ? operands[0] : { kind: 'row', operands, offset };
}

function caseOf(): ParsedExpression {
  const subject = when(() => wordAt(1) !== 'WHEN', anyExpression);
  const operands = subject ? [subject] : [];
  const branch = (): unknown => operands.push(anyExpression(), words('THEN') && anyExpression());
  words('WHEN');
  branch();
  each('WHEN', branch);
  operands.push(after('ELSE', anyExpression) ?? { kind: 'null' });
  words('END');
  return { kind: 'case', hasSubject: Boolean(subject), operands };
}

const intervalFirst = ({ offset }: Found): ParsedExpression =>
  when<ParsedExpression>(
    () => isIntervalCallAt(1),
    () => ({ kind: 'special-call', name: 'INTERVAL', operands: bracketed(() => commaList(anyExpression)), offset }),
    () => {
      const [amount, unit] = [anyExpression(), intervalUnit(), words('+')];
      return shifted(tighterThan(PRECEDENCE.sum), '+', amount, unit);
    },
  );

/** `DATE '2027-03-14'` is read as the function of that name. */
function typedTime(): ParsedExpression {
  const { text: type, offset } = words('DATE|TIMESTAMP|TIME');
  const { image } = peek(0);
  const operands = [string()];
  return type === 'TIME'
    ? typedLiteral(offset, operands)
    : { kind: 'call', name: image, operands, distinct: false, offset };
}

const isTypedTimeNext = (): boolean => peek(2).tokenType === T.Text && /^(DATE|TIME|TIMESTAMP)$/.test(wordAt(1));

function columnOrCall(): ParsedExpression {
  const { image, startOffset: offset } = peek(1);
  const path = columnPath();
  if (!accept('(')) return { kind: 'column', path };
  if (path.table === undefined && image === path.name) return plainCall({ name: image, offset });
  return storedCall({ name: [path.table, path.name].filter(Boolean).join('.'), offset }, path.table === undefined);
}

const signed = (): ParsedExpression => tighterThan(PRECEDENCE.sign);

const wordedOperand = chooser<ParsedExpression>(
  {
    'NULL|\\N': () => ({ kind: 'null' }),
    'TRUE|FALSE': ({ text: word }) => ({ kind: 'boolean', value: word === 'TRUE' }),
    '?': ({ offset }) => ({ kind: 'parameter', offset }),
    '+': signed,
    '-': () => ({ kind: 'negate', operands: [signed()] }),
    '!': () => ({ kind: 'not', operands: [signed()] }),
    NOT: () => ({ kind: 'not', operands: [tighterThan(PRECEDENCE.not)] }),
    '~|BINARY': ({ text: mark, offset }) => ({
      kind: 'operator',
      operator: mark === '~' ? '~' : 'BINARY',
      operands: [signed()],
      offset,
    }),
    EXISTS: ({ offset }) => ({ kind: 'exists', query: subquery(), offset }),
    '.': () => ({ kind: 'column', path: { table: name(), name: words('.') && name() } }),
    CASE: caseOf,
    INTERVAL: intervalFirst,
    // The escape of ODBC, as in `{d '2027-03-14'}`.
    '{': ({ offset }) => typedLiteral(offset, [name(), anyExpression(), words('}')]),
    ...keywordCalls,
  },
  () => when(isTypedTimeNext, typedTime, columnOrCall),
);

/** Built once: a long VALUES list comes through here for every value. */
const LITERALS = [
  { ALT: (): ParsedExpression => ({ kind: 'number', text: consume(T.Numeral).image }) },
  { ALT: string },
  { ALT: (): ParsedExpression => ({ kind: 'hex', digits: consume(T.Hex).image.slice(2).replace("'", '') }) },
  { ALT: () => typedLiteral(here(), consume(T.Bits)) },
  { ALT: introduced },
];

const literal = rule('literal', (): ParsedExpression => or(1, LITERALS));

const isLiteralNext = (): boolean => isAt(1, T.Literal);

const markedOperand = (): ParsedExpression | undefined =>
  when(
    () => wordAt(1) === '(',
    () => when(isSubqueryNext, scalarSubquery, inBrackets),
  ) ??
  when(
    () => wordAt(1) === '@@',
    (): ParsedExpression => ({ kind: 'variable', variable: variable() }),
  ) ??
  when(() => isAt(1, T.AtName), userVariable);

function otherOperand(): ParsedExpression {
  expecting('an expression');
  return markedOperand() ?? wordedOperand();
}

export const anyOperand = rule('operand', (): ParsedExpression => when(isLiteralNext, literal, otherOperand));

// Operators.

function membership(subject: ParsedExpression): ParsedExpression {
  return when<ParsedExpression>(
    isSubqueryNext,
    () => ({
      kind: 'quantified',
      operator: '=',
      quantifier: 'ANY',
      operands: [subject],
      offset: here(),
      query: subquery(),
    }),
    () => ({ kind: 'in', operands: [subject, ...bracketed(() => commaList(anyExpression))] }),
  );
}

function like(subject: ParsedExpression): ParsedExpression {
  const pattern = tighterThan(PRECEDENCE.predicate);
  const given = after('ESCAPE', ({ offset }) => {
    const character = tighterThan(PRECEDENCE.predicate);
    return character.kind === 'string' ? character.value : unmodelled('an expression after ESCAPE', offset);
  });
  return { kind: 'like', escape: given || '\\', operands: [subject, pattern] };
}

function predicate(subject: ParsedExpression): ParsedExpression {
  const matching = ({ text: word, offset }: Found): ParsedExpression => ({
    kind: 'operator',
    operator: word === 'SOUNDS LIKE' ? word : 'REGEXP',
    operands: [subject, tighterThan(PRECEDENCE.predicate)],
    offset,
  });
  const negated = when(
    () => wordAt(2) !== 'SOUNDS',
    () => accept('NOT'),
  );
  const test = choice<ParsedExpression>({
    BETWEEN: () => ({
      kind: 'between',
      operands: [subject, tighterThan(PRECEDENCE.predicate), words('AND') && tighterThan(PRECEDENCE.comparison)],
    }),
    IN: () => membership(subject),
    LIKE: () => like(subject),
    'REGEXP|RLIKE': matching,
    'SOUNDS LIKE': matching,
  });
  return negatedIf(negated, test);
}

function truthTest(subject: ParsedExpression): ParsedExpression {
  const negated = accept('NOT');
  const { text: word } = words('NULL|TRUE|FALSE|UNKNOWN');
  return negatedIf(negated, {
    kind: 'is',
    test: word === 'TRUE' || word === 'FALSE' ? word : 'NULL',
    operands: [subject],
  });
}

function infix(left: ParsedExpression, level: number): ParsedExpression {
  const operator = { text: wordAt(1), offset: here() };
  skip();
  const quantified = (): ParsedExpression => {
    const { text: word, offset } = words('ANY|SOME|ALL');
    const comparison = (operator.text === '!=' ? '<>' : operator.text) as ComparisonOperator;
    return {
      kind: 'quantified',
      operator: comparison,
      quantifier: word === 'ALL' ? word : 'ANY',
      operands: [left],
      query: subquery(),
      offset,
    };
  };
  const byInterval = (): ParsedExpression =>
    words('INTERVAL') && shifted(left, operator.text === '-' ? '-' : '+', anyExpression(), intervalUnit());
  return (
    when(
      () =>
        level === PRECEDENCE.comparison &&
        operator.text !== '<=>' &&
        wordAt(2) === '(' &&
        /^(ANY|SOME|ALL)$/.test(wordAt(1)),
      quantified,
    ) ??
    when(() => level === PRECEDENCE.sum && wordAt(1) === 'INTERVAL' && !isIntervalCallAt(2), byInterval) ??
    binary(operator, left, tighterThan(level))
  );
}

const jsonOperation = ({ text: name, offset }: Found, operands: ParsedExpression[]): ParsedExpression => ({
  kind: 'special-call',
  name,
  operands,
  offset,
});

const operation = rule(
  'operation',
  (left: ParsedExpression, level: number): ParsedExpression =>
    afterInMysql('- >|>>', (arrow) => jsonOperation(arrow, [left, { kind: 'string', value: text() }])) ??
    when(
      () => isBinary(wordAt(1)),
      () => infix(left, level),
    ) ??
    afterInMysql('MEMBER OF', (found) => jsonOperation(found, [left, bracketed(anyExpression)])) ??
    after('IS', () => truthTest(left)) ??
    after('COLLATE', (): ParsedExpression => ({ kind: 'collate', collation: label(), operands: [left] })) ??
    predicate(left),
);

/** SOUNDS is not reserved, so without LIKE it is an alias. */
function nextLevel(): number {
  const mark = wordAt(1);
  if (isLenient() && /^(- >>?|MEMBER OF)$/.test(`${mark} ${wordAt(2)}`)) return PRECEDENCE.sign + 1;
  return mark === 'SOUNDS' && wordAt(2) !== 'LIKE' ? 0 : precedenceOf(mark);
}

function operations(first: ParsedExpression, floor: number): ParsedExpression {
  let left = first;
  whilst(
    () => nextLevel() > floor,
    () => {
      left = operation(left, nextLevel());
    },
  );
  return left;
}

defineExpression((floor) => {
  const depth = descend('expressions');
  const whole = operations(anyOperand(), floor);
  ascend(depth);
  return whole;
});

const isKeywordValueNext = (): boolean => (wordAt(1) === 'DEFAULT' && wordAt(2) !== '(') || wordAt(1) === 'IGNORE';

function keywordValue(): ParsedValue {
  const { text: word, offset } = words('DEFAULT|IGNORE');
  if (word === 'IGNORE') unmodelled('IGNORE as a value', offset);
  return { kind: 'default' };
}

export const anyValue = (): ParsedValue => when(isKeywordValueNext, keywordValue, anyExpression);

// For the statements whose trees hold only what the engine runs. Anything more is noted, and so refuses the statement.

function runnable<Narrow extends ValueOrDefault>(parsed: ParsedValue): Narrow {
  const lacking = action(() => firstLackingIn(parsed));
  if (lacking) unmodelled(lacking.feature, lacking.offset);
  return parsed as Narrow;
}

export const expression = (): Expression => runnable(anyExpression());

export const value = (): ValueOrDefault => runnable(anyValue());
