// Expressions, by precedence climbing: read one operand, then each operator that binds more tightly than the caller's.
import type { IntervalUnit } from '../../time/interval';
import type { Expression } from '../expression-tree';
import { ParseError } from '../parse-error';
import { NameGrammar } from './names';
import { binary, negatedIf, PRECEDENCE, precedenceOf } from './operators';
import * as T from './tokens';
import { K } from './tokens';

const NESTING_MAX = 150;

interface IntervalClause {
  amount: Expression;
  unit: IntervalUnit;
}

function shift(time: Expression, sign: string, { amount, unit }: IntervalClause): Expression {
  return { kind: 'shift', operator: sign === '-' ? '-' : '+', unit, operands: [time, amount] };
}

export class ExpressionGrammar extends NameGrammar {
  nesting = 0;

  /** Reads operators for as long as they bind more tightly than `floor`. */
  protected expression = this.RULE('expression', (floor: number = 0): Expression => {
    if (++this.nesting > NESTING_MAX && !this.RECORDING_PHASE) {
      throw new ParseError('unsupported', `expressions nested over ${NESTING_MAX} deep`, this.LA(0).startOffset);
    }
    let left = this.SUBRULE(this.operand);
    this.MANY({
      GATE: () => precedenceOf(this.LA(1)) > floor,
      DEF: () => {
        left = this.SUBRULE(this.operation, { ARGS: [left] });
      },
    });
    this.nesting--;
    return left;
  });

  private operation = this.RULE(
    'operation',
    (left: Expression): Expression =>
      this.OR([
        { ALT: () => this.SUBRULE(this.sum, { ARGS: [left] }) },
        { ALT: () => this.SUBRULE(this.infix, { ARGS: [left] }) },
        { ALT: () => this.SUBRULE(this.truthTest, { ARGS: [left] }) },
        { ALT: () => this.SUBRULE(this.predicate, { ARGS: [left] }) },
        { ALT: () => this.SUBRULE(this.collate, { ARGS: [left] }) },
      ]),
  );

  private infix = this.RULE('infix', (left: Expression): Expression => {
    const operator = this.CONSUME(T.Operator);
    const right = this.SUBRULE(this.expression, { ARGS: [precedenceOf(operator)] });
    return binary(operator, left, right);
  });

  private sum = this.RULE('sum', (left: Expression): Expression => {
    const sign = this.CONSUME(T.Sign);
    return this.OR({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: () => shift(left, sign.image, this.SUBRULE(this.interval)) },
        { ALT: () => binary(sign, left, this.SUBRULE(this.expression, { ARGS: [PRECEDENCE.sum] })) },
      ],
    });
  });

  private interval = this.RULE('interval', (): IntervalClause => {
    this.CONSUME(K.INTERVAL);
    const amount = this.SUBRULE(this.expression);
    return { amount, unit: this.CONSUME(T.Unit).image.toUpperCase() as IntervalUnit };
  });

  private collate = this.RULE('collate', (subject: Expression): Expression => {
    this.CONSUME(K.COLLATE);
    return { kind: 'collate', collation: this.SUBRULE(this.label), operands: [subject] };
  });

  private truthTest = this.RULE('truthTest', (subject: Expression): Expression => {
    this.CONSUME(K.IS);
    const negated = this.OPTION(() => this.CONSUME(K.NOT));
    const test = this.OR(
      (['NULL', 'TRUE', 'FALSE'] as const).map((word) => ({ ALT: () => this.CONSUME(K[word]) && word })),
    );
    return negatedIf(negated, { kind: 'is', test, operands: [subject] });
  });

  private predicate = this.RULE('predicate', (subject: Expression): Expression => {
    const negated = this.OPTION(() => this.CONSUME(K.NOT));
    const test = this.OR([
      { ALT: () => this.SUBRULE(this.between, { ARGS: [subject] }) },
      { ALT: () => this.SUBRULE(this.membership, { ARGS: [subject] }) },
      { ALT: () => this.SUBRULE(this.like, { ARGS: [subject] }) },
    ]);
    return negatedIf(negated, test);
  });

  private between = this.RULE('between', (subject: Expression): Expression => {
    this.CONSUME(K.BETWEEN);
    const low = this.SUBRULE(this.expression, { ARGS: [PRECEDENCE.predicate] });
    this.CONSUME(K.AND);
    const high = this.SUBRULE2(this.expression, { ARGS: [PRECEDENCE.comparison] });
    return { kind: 'between', operands: [subject, low, high] };
  });

  private membership = this.RULE('membership', (subject: Expression): Expression => {
    this.CONSUME(K.IN);
    this.CONSUME(T.Open);
    const candidates = this.commaList(() => this.SUBRULE(this.expression));
    this.CONSUME(T.Close);
    return { kind: 'in', operands: [subject, ...candidates] };
  });

  private like = this.RULE('like', (subject: Expression): Expression => {
    this.CONSUME(K.LIKE);
    const pattern = this.SUBRULE(this.expression, { ARGS: [PRECEDENCE.predicate] });
    const given = this.OPTION(() => this.CONSUME(K.ESCAPE) && this.SUBRULE(this.text));
    return { kind: 'like', escape: given || '\\', operands: [subject, pattern] };
  });

  /** Built once: a long VALUES list comes through here for every value. */
  private operandChoices = {
    ERR_MSG: 'an expression',
    DEF: [
      { ALT: (): Expression => ({ kind: 'number', text: this.CONSUME(T.Numeral).image }) },
      { ALT: () => this.SUBRULE(this.string) },
      { ALT: (): Expression => this.CONSUME(K.NULL) && { kind: 'null' } },
      { ALT: (): Expression => this.CONSUME(K.TRUE) && { kind: 'boolean', value: true } },
      { ALT: (): Expression => this.CONSUME(K.FALSE) && { kind: 'boolean', value: false } },
      { ALT: (): Expression => ({ kind: 'hex', digits: this.CONSUME(T.Hex).image.slice(2).replace("'", '') }) },
      { ALT: (): Expression => ({ kind: 'variable', variable: this.SUBRULE(this.variable) }) },
      { ALT: (): Expression => ({ kind: 'user-variable', name: this.SUBRULE(this.atName) }) },
      { ALT: () => this.SUBRULE(this.typedTime) },
      { ALT: () => this.SUBRULE(this.bracketed) },
      { ALT: () => this.SUBRULE(this.prefixed) },
      { ALT: () => this.SUBRULE(this.caseOf) },
      { ALT: () => this.SUBRULE(this.bareCall) },
      { ALT: () => this.SUBRULE(this.shiftCall), GATE: () => this.LA(2).tokenType === T.Open },
      { ALT: () => this.SUBRULE(this.call), GATE: () => this.LA(2).tokenType === T.Open },
      { ALT: (): Expression => ({ kind: 'column', path: this.SUBRULE(this.columnPath) }) },
    ],
  };

  protected operand = this.RULE('operand', (): Expression => this.OR(this.operandChoices));

  /** Strings side by side are one string. */
  private string = this.RULE('string', (): Expression => {
    const parts: string[] = [];
    this.AT_LEAST_ONE(() => parts.push(this.SUBRULE(this.text)));
    return { kind: 'string', value: parts.join('') };
  });

  /** `DATE '2027-03-14'` is read as the function of that name. */
  private typedTime = this.RULE('typedTime', (): Expression => {
    const { image: name, startOffset: offset } = this.CONSUME(T.TimeType);
    return { kind: 'call', name, operands: [this.SUBRULE(this.string)], distinct: false, offset };
  });

  private bracketed = this.RULE('bracketed', (): Expression => {
    this.CONSUME(T.Open);
    const inner = this.SUBRULE(this.expression);
    this.ACTION(() => {
      if (this.LA(1).tokenType === T.Comma) throw new ParseError('unsupported', 'row values', this.LA(1).startOffset);
    });
    this.CONSUME(T.Close);
    return inner;
  });

  private prefixed = this.RULE(
    'prefixed',
    (): Expression =>
      this.OR([
        {
          ALT: () => {
            const sign = this.CONSUME(T.Sign).image;
            const operand = this.SUBRULE(this.expression, { ARGS: [PRECEDENCE.sign] });
            return sign === '-' ? { kind: 'negate', operands: [operand] } : operand;
          },
        },
        { ALT: () => negatedIf(this.CONSUME(T.Bang), this.SUBRULE2(this.expression, { ARGS: [PRECEDENCE.sign] })) },
        { ALT: () => negatedIf(this.CONSUME(K.NOT), this.SUBRULE3(this.expression, { ARGS: [PRECEDENCE.not] })) },
        {
          ALT: () => {
            const interval = this.SUBRULE(this.interval);
            this.CONSUME(T.Plus);
            return shift(this.SUBRULE4(this.expression, { ARGS: [PRECEDENCE.sum] }), '+', interval);
          },
        },
      ]),
  );

  private caseOf = this.RULE('caseOf', (): Expression => {
    this.CONSUME(K.CASE);
    const subject = this.OPTION(() => this.SUBRULE(this.expression));
    const operands = subject ? [subject] : [];
    this.AT_LEAST_ONE(() => {
      operands.push(this.CONSUME(K.WHEN) && this.SUBRULE2(this.expression));
      operands.push(this.CONSUME(K.THEN) && this.SUBRULE3(this.expression));
    });
    operands.push(this.OPTION2(() => this.CONSUME(K.ELSE) && this.SUBRULE4(this.expression)) ?? { kind: 'null' });
    this.CONSUME(K.END);
    return { kind: 'case', hasSubject: Boolean(subject), operands };
  });

  private call = this.RULE('call', (): Expression => {
    const { image: name, startOffset: offset } = this.CONSUME(T.FunctionName);
    this.CONSUME(T.Open);
    const distinct = Boolean(this.OPTION(() => this.CONSUME(K.DISTINCT)));
    const operands = this.OR<Expression[]>({
      ERR_MSG: 'an expression',
      DEF: [
        { ALT: () => this.CONSUME(T.Star) && [], GATE: () => name.toUpperCase() === 'COUNT' },
        { ALT: () => this.commaList(() => this.SUBRULE(this.expression)) },
        { ALT: () => [], GATE: () => name.toUpperCase() !== 'COUNT' },
      ],
    });
    this.CONSUME(T.Close);
    return { kind: 'call', name, operands, distinct, offset };
  });

  /** CURRENT_TIMESTAMP and its like need no brackets. */
  private bareCall = this.RULE('bareCall', (): Expression => {
    const { image: name, startOffset: offset } = this.CONSUME(T.BareFunction);
    const operands = this.OPTION(() => this.bracketedList(() => this.SUBRULE(this.expression))) ?? [];
    return { kind: 'call', name, operands, distinct: false, offset };
  });

  private shiftCall = this.RULE('shiftCall', (): Expression => {
    const sign = this.OR([
      { ALT: () => this.CONSUME(K.DATE_ADD) && '+' },
      { ALT: () => this.CONSUME(K.DATE_SUB) && '-' },
    ]);
    this.CONSUME(T.Open);
    const time = this.SUBRULE(this.expression);
    this.CONSUME(T.Comma);
    const interval = this.SUBRULE(this.interval);
    this.CONSUME(T.Close);
    return shift(time, sign, interval);
  });
}
