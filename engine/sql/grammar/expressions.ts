// Expressions, by precedence climbing: read one operand, then each operator that binds more tightly than the caller's.
import type { IToken } from 'chevrotain';
import type { IntervalUnit } from '../../time/interval';
import type { Expression } from '../expression-tree';
import { ParseError } from '../parse-error';
import { atName, columnPath, intervalUnit, label, text, variable } from './names';
import { binary, negatedIf, PRECEDENCE, precedenceOf } from './operators';
import {
  accept,
  action,
  after,
  ascend,
  atLeastOne,
  bracketedList,
  commaList,
  consume,
  descend,
  here,
  many,
  option,
  or,
  peek,
  rule,
  unmodelled,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

interface IntervalClause {
  amount: Expression;
  unit: IntervalUnit;
}

function shift(time: Expression, sign: string, { amount, unit }: IntervalClause): Expression {
  return { kind: 'shift', operator: sign === '-' ? '-' : '+', unit, operands: [time, amount] };
}

/** Reads operators for as long as they bind more tightly than `floor`. */
export const expression = (): Expression => tighterThan(0);

const tighterThan = rule('expression', (floor: number): Expression => {
  const depth = descend('expressions');
  let left = operand();
  many(1, {
    GATE: () => precedenceOf(peek(1)) > floor,
    DEF: () => {
      left = operation(left);
    },
  });
  ascend(depth);
  return left;
});

const operation = rule(
  'operation',
  (left: Expression): Expression =>
    or(1, [
      { ALT: () => sum(left) },
      { ALT: () => infix(left) },
      { ALT: () => truthTest(left) },
      { ALT: () => predicate(left) },
      { ALT: () => collate(left) },
    ]),
);

const infix = rule('infix', (left: Expression): Expression => {
  const operator = operatorToken();
  const right = tighterThan(precedenceOf(operator));
  return binary(operator, left, right);
});

const sum = rule('sum', (left: Expression): Expression => {
  const mark = sign();
  return or(1, {
    ERR_MSG: 'an expression',
    DEF: [
      { IGNORE_AMBIGUITIES: true, ALT: () => shift(left, mark.image, interval()) },
      { ALT: () => binary(mark, left, tighterThan(PRECEDENCE.sum)) },
    ],
  });
});

const interval = rule('interval', (): IntervalClause => {
  words('INTERVAL');
  const amount = expression();
  return { amount, unit: intervalUnit() };
});

const collate = rule('collate', (subject: Expression): Expression => {
  words('COLLATE');
  return { kind: 'collate', collation: label(), operands: [subject] };
});

const truthTest = rule('truthTest', (subject: Expression): Expression => {
  words('IS');
  const negated = accept('NOT');
  const test = or(
    1,
    (['NULL', 'TRUE', 'FALSE'] as const).map((word) => ({ ALT: () => words(word) && word })),
  );
  return negatedIf(negated, { kind: 'is', test, operands: [subject] });
});

const predicate = rule('predicate', (subject: Expression): Expression => {
  const negated = accept('NOT');
  const test = or(1, [
    { ALT: () => between(subject) },
    { ALT: () => membership(subject) },
    { ALT: () => like(subject) },
  ]);
  return negatedIf(negated, test);
});

const between = rule('between', (subject: Expression): Expression => {
  words('BETWEEN');
  const low = tighterThan(PRECEDENCE.predicate);
  words('AND');
  const high = tighterThan(PRECEDENCE.comparison);
  return { kind: 'between', operands: [subject, low, high] };
});

const membership = rule('membership', (subject: Expression): Expression => {
  words('IN (');
  const candidates = commaList(expression);
  words(')');
  return { kind: 'in', operands: [subject, ...candidates] };
});

const like = rule('like', (subject: Expression): Expression => {
  words('LIKE');
  const pattern = tighterThan(PRECEDENCE.predicate);
  const given = after('ESCAPE', text);
  return { kind: 'like', escape: given || '\\', operands: [subject, pattern] };
});

/** Strings side by side are one string. */
const string = rule('string', (): Expression => {
  const parts: string[] = [];
  atLeastOne(1, () => parts.push(text()));
  return { kind: 'string', value: parts.join('') };
});

/** `DATE '2027-03-14'` is read as the function of that name. */
const typedTime = rule('typedTime', (): Expression => {
  const { text: name, offset } = words('DATE|TIMESTAMP');
  return { kind: 'call', name, operands: [string()], distinct: false, offset };
});

const inBrackets = rule('bracketed', (): Expression => {
  words('(');
  const inner = expression();
  action(() => {
    if (wordAt(1) === ',') throw new ParseError('unsupported', 'row values', peek(1).startOffset);
  });
  words(')');
  return inner;
});

const prefixed = rule(
  'prefixed',
  (): Expression =>
    or(1, [
      {
        ALT: () => {
          const mark = sign().image;
          const inner = tighterThan(PRECEDENCE.sign);
          return mark === '-' ? { kind: 'negate', operands: [inner] } : inner;
        },
      },
      { ALT: () => negatedIf(words('!'), tighterThan(PRECEDENCE.sign)) },
      { ALT: () => negatedIf(words('NOT'), tighterThan(PRECEDENCE.not)) },
      {
        ALT: () => {
          const span = interval();
          words('+');
          return shift(tighterThan(PRECEDENCE.sum), '+', span);
        },
      },
    ]),
);

const caseOf = rule('caseOf', (): Expression => {
  words('CASE');
  const subject = option(1, expression);
  const operands = subject ? [subject] : [];
  atLeastOne(1, () => {
    operands.push(words('WHEN') && expression());
    operands.push(words('THEN') && expression());
  });
  operands.push(after('ELSE', expression) ?? { kind: 'null' });
  words('END');
  return { kind: 'case', hasSubject: Boolean(subject), operands };
});

const call = rule('call', (): Expression => {
  const { image: name, startOffset: offset } = or(2, [
    { ALT: () => consume(T.Name) },
    { ALT: () => words('IF|LEFT|RIGHT|MOD|REPEAT|REPLACE') && peek(0) },
  ]);
  words('(');
  const distinct = Boolean(accept('DISTINCT'));
  const operands = or<Expression[]>(1, {
    ERR_MSG: 'an expression',
    DEF: [
      { ALT: () => words('*') && [], GATE: () => name.toUpperCase() === 'COUNT' },
      { ALT: () => commaList(expression) },
      { ALT: () => [], GATE: () => name.toUpperCase() !== 'COUNT' },
    ],
  });
  words(')');
  return { kind: 'call', name, operands, distinct, offset };
});

/** CURRENT_TIMESTAMP and its like need no brackets. */
const bareCall = rule('bareCall', (): Expression => {
  const { image: name, startOffset: offset } =
    words('CURRENT_TIMESTAMP|LOCALTIME|LOCALTIMESTAMP|UTC_TIMESTAMP|CURRENT_USER|CURRENT_ROLE|CURRENT_DATE|UTC_DATE') &&
    peek(0);
  const operands = option(1, () => bracketedList(expression)) ?? [];
  return { kind: 'call', name, operands, distinct: false, offset };
});

const shiftCall = rule('shiftCall', (): Expression => {
  const sign = or(1, [
    { ALT: () => words('DATE_ADD|ADDDATE') && '+' },
    { ALT: () => words('DATE_SUB|SUBDATE') && '-' },
  ]);
  words('(');
  const time = expression();
  words(',');
  const span = interval();
  words(')');
  return shift(time, sign, span);
});

const sign = () => words('+|-') && peek(0);
const operatorToken = (): IToken => anyOperator() && peek(0);
const anyOperator = rule('operator', () =>
  or(
    1,
    'AND OR XOR DIV MOD = * <=> <> != <= >= && || < > / %'
      .split(' ')
      .map((each) => ({ ALT: () => consume(T.tokenSpelt(each)) })),
  ),
);

const TYPED = 'literals with a type or a character set';

function typedLiteral(): Expression {
  unmodelled(TYPED, here());
  or<unknown>(2, [{ ALT: () => consume(T.Bits) }, { ALT: () => consume(T.Introducer) && text() }]);
  return { kind: 'null' };
}

/** Built once: a long VALUES list comes through here for every value. */
const operandChoices = {
  ERR_MSG: 'an expression',
  DEF: [
    { ALT: (): Expression => ({ kind: 'number', text: consume(T.Numeral).image }) },
    { ALT: string },
    { ALT: typedLiteral },
    { GATE: () => peek(2).tokenType === T.Text, ALT: () => unmodelled(TYPED, words('TIME').offset) ?? string() },
    { ALT: (): Expression => words('NULL') && { kind: 'null' } },
    { ALT: (): Expression => words('TRUE') && { kind: 'boolean', value: true } },
    { ALT: (): Expression => words('FALSE') && { kind: 'boolean', value: false } },
    { ALT: (): Expression => ({ kind: 'hex', digits: consume(T.Hex).image.slice(2).replace("'", '') }) },
    { ALT: (): Expression => ({ kind: 'variable', variable: variable() }) },
    { ALT: (): Expression => ({ kind: 'user-variable', name: atName() }) },
    { ALT: typedTime, GATE: () => peek(2).tokenType === T.Text },
    { ALT: inBrackets },
    { ALT: prefixed },
    { ALT: caseOf },
    { ALT: bareCall },
    { ALT: shiftCall, GATE: () => wordAt(2) === '(' },
    { ALT: call, GATE: () => wordAt(2) === '(' },
    { ALT: (): Expression => ({ kind: 'column', path: columnPath() }) },
  ],
};

export const operand = rule('operand', (): Expression => or(1, operandChoices));
