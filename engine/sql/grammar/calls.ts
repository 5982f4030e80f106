// Function calls: the plain form, the functions that have a syntax of their own, and windows.
import type { Expression } from '../expression-tree';
import type { ParsedCall, ParsedExpression, SpecialCall, Window } from '../parsed-tree';
import { characterSet, columnPath, count, intervalUnit, label, labelOrDefault, name, tableName, text } from './names';
import { anyExpression, isIntervalCallAt, limit, orderBy, orderings, tighterThan } from './nesting';
import { PRECEDENCE, shifted } from './operators';
import {
  accept,
  action,
  after,
  bracketed,
  bracketedList,
  type Choices,
  choice,
  chooser,
  commaList,
  consume,
  each,
  type Found,
  isNameAt,
  or,
  peek,
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

const special = (word: string, offset: number, operands: ParsedExpression[]): SpecialCall => ({
  kind: 'special-call',
  name: word,
  operands,
  offset,
});

const plain = (word: string, offset: number, operands: ParsedExpression[], distinct = false): ParsedCall => ({
  kind: 'call',
  name: word,
  operands,
  distinct,
  offset,
});

const expressions = (): ParsedExpression[] => commaList(anyExpression);

const precision = (): unknown => after('(', () => [count(), after(',', count), words(')')]);

function characterOptions(): void {
  precision();
  each('BINARY|ASCII|UNICODE|BYTE', () => {});
  characterSet();
  accept('BINARY');
  after('COLLATE', labelOrDefault);
}

/** The type in CAST or CONVERT. */
const castType = rule(
  'castType',
  chooser<unknown>(
    {
      'SIGNED|UNSIGNED [INT|INTEGER]': () => {},
      'INT|INTEGER|FLOAT|DATE': () => {},
      'BINARY|NCHAR|TIME|DATETIME|DECIMAL|DEC|DOUBLE': precision,
      'CHAR|CHARACTER|VARCHAR': characterOptions,
      'INTERVAL DAY_SECOND': precision,
      'UUID|INET4|INET6|GEOMETRY|POINT|LINESTRING|POLYGON': () => {},
    },
    'a type',
  ),
);

// Windows.

function frameBound(): void {
  choice<unknown>({ 'UNBOUNDED PRECEDING|FOLLOWING': () => {}, 'CURRENT ROW': () => {} }, () => [
    tighterThan(PRECEDENCE.sign),
    words('PRECEDING|FOLLOWING'),
  ]);
}

export const windowDefinition = rule(
  'windowDefinition',
  (): Window =>
    bracketed(() => {
      const window = {
        base: when(() => isNameAt(1), name),
        partitionBy: after('PARTITION BY', orderings) ?? [],
        orderBy: orderBy(),
      };
      after('ROWS|RANGE', () => {
        choice({ BETWEEN: () => [frameBound(), words('AND'), frameBound()] }, () => [frameBound()]);
        after('EXCLUDE', () => accept('CURRENT ROW') ?? accept('NO OTHERS') ?? words('GROUP|TIES'));
      });
      return window;
    }),
);

const over = rule(
  'over',
  (call: ParsedExpression, offset: number): ParsedExpression => ({
    kind: 'over',
    operands: [call],
    window: or<Window>(1, [{ ALT: windowDefinition }, { ALT: () => ({ base: name(), partitionBy: [], orderBy: [] }) }]),
    offset,
  }),
);

const perhapsOver = (call: ParsedExpression): ParsedExpression =>
  after('OVER', ({ offset }) => over(call, offset)) ?? call;

// The plain form.

const AGGREGATES = /^(COUNT|SUM|AVG|MIN|MAX|STD|STDDEV(_POP|_SAMP)?|VARIANCE|VAR_(POP|SAMP)|BIT_(AND|OR|XOR))$/;
const WINDOW_FUNCTIONS =
  /^((DENSE_|PERCENT_)?RANK|CUME_DIST|NTILE|LAG|LEAD|(FIRST|LAST|NTH)_VALUE|MEDIAN|JSON_OBJECTAGG)$/;

/** An operand of a function from a plugin may have a name. */
function plainOperand(): ParsedExpression {
  const operand = anyExpression();
  after('AS', ({ offset }) => [label(), unmodelled('named operands', offset)]);
  return operand;
}

function aggregate(word: string, offset: number): ParsedExpression {
  const isCount = (): boolean => word.toUpperCase() === 'COUNT';
  const distinct = accept('DISTINCT|ALL')?.text === 'DISTINCT';
  const operands =
    when(
      () => isCount() && !distinct,
      () => after('*', () => []),
    ) ??
    when(
      () => isCount() && distinct,
      expressions,
      () => [anyExpression()],
    );
  words(')');
  return perhapsOver(plain(word, offset, operands, distinct));
}

function scalar(word: string, offset: number): ParsedExpression {
  const call = plain(
    word,
    offset,
    when(
      () => wordAt(1) !== ')',
      () => commaList(plainOperand),
    ) ?? [],
  );
  words(')');
  return (
    when(
      () => wordAt(1) === 'OVER' && WINDOW_FUNCTIONS.test(word.toUpperCase()),
      () => perhapsOver(call),
    ) ?? call
  );
}

/** From after the opening bracket. */
export const plainCall = rule(
  'plainCall',
  (word: string, offset: number): ParsedExpression =>
    when(
      () => AGGREGATES.test(word.toUpperCase()),
      () => aggregate(word, offset),
      () => scalar(word, offset),
    ),
);

/** A stored function, named with its database or in backticks. From after the opening bracket. */
export function storedCall(written: string, offset: number): ParsedExpression {
  const operands = when(() => wordAt(1) !== ')', expressions) ?? [];
  words(')');
  return special(written, offset, operands);
}

// Functions with a syntax of their own. Each is read from after its opening bracket.

type Reader = (word: string, offset: number) => ParsedExpression;

/** For a function whose own syntax is all that it has. */
const own =
  (operands: () => ParsedExpression[]): Reader =>
  (word, offset) => {
    const call = special(word.toUpperCase(), offset, operands());
    words(')');
    return call;
  };

/** For one that also has the plain form. `rest` reads on from the first operand, and gives nothing for that form. */
const either =
  (rest: () => ParsedExpression[] | undefined): Reader =>
  (word, offset) => {
    const first = anyExpression();
    const others = rest();
    const listed =
      when(
        () => !others,
        () => after(',', expressions),
      ) ?? [];
    words(')');
    return action(() =>
      others ? special(word.toUpperCase(), offset, [first, ...others]) : plain(word, offset, [first, ...listed]),
    );
  };

// Keywords and types before or after the operands are read, but not kept.
const led = (_keywords: unknown, operands: ParsedExpression[]): ParsedExpression[] => operands;
const besides = (operands: ParsedExpression[], _keywords: unknown): ParsedExpression[] => operands;

const operandAfter = (phrase: string): ParsedExpression => words(phrase) && anyExpression();

/** For one whose name is a reserved word. The number of its operands is part of the syntax. */
const withOperands =
  (number: number): Reader =>
  (word, offset) => {
    const operands = [anyExpression()];
    while (operands.length < number) operands.push(operandAfter(','));
    words(')');
    return plain(word, offset, operands);
  };

const timeShift: Reader = (word, offset) => {
  const time = anyExpression();
  words(',');
  const byInterval = (): ParsedExpression => {
    words('INTERVAL');
    return shifted(time, /SUB/i.test(word) ? '-' : '+', anyExpression(), intervalUnit());
  };
  const isByDays = (): boolean => (wordAt(1) !== 'INTERVAL' || isIntervalCallAt(2)) && !word.includes('_');
  const call = when(
    isByDays,
    (): ParsedExpression => special(word.toUpperCase(), offset, [time, anyExpression()]),
    byInterval,
  );
  words(')');
  return call;
};

const trim: Reader = (word, offset) =>
  choice(
    {
      'LEADING|TRAILING|BOTH': () =>
        own(() =>
          (
            when(
              () => wordAt(1) !== 'FROM',
              () => [anyExpression()],
            ) ?? []
          ).concat(operandAfter('FROM')),
        )(word, offset),
    },
    () => either(() => after('FROM', () => [anyExpression()]))(word, offset),
  );

const concatenation: Reader = (word, offset) =>
  perhapsOver(
    own(() => {
      accept('DISTINCT');
      const operands = expressions();
      const order = orderBy();
      when(
        () => /CONCAT/i.test(word),
        () =>
          after('SEPARATOR', () =>
            when(
              () => peek(1).tokenType === T.Text,
              text,
              () => consume(T.Hex).image,
            ),
          ),
      );
      limit();
      return action(() => [...operands, ...order.map(({ expression }) => expression)]);
    })(word, offset),
  );

const percentile: Reader = (word, offset) => {
  const fraction = anyExpression();
  words(') WITHIN GROUP ( ORDER BY');
  const call = special(word.toUpperCase(), offset, [fraction, anyExpression()]);
  words('[ASC|DESC] ) OVER');
  return over(call, offset);
};

const weightString = own(() => {
  const operands = expressions();
  after('AS CHAR|BINARY', precision);
  after('LEVEL', () => commaList(() => [count(), after('-', count), accept('ASC|DESC'), accept('REVERSE')]));
  return operands;
});

const typedOperands = own(() => commaList(() => besides([anyExpression()], after('AS', castType))[0]));

const READERS: Record<string, Reader> = {
  'LEFT|RIGHT|MOD|REPEAT': withOperands(2),
  'IF|REPLACE': withOperands(3),
  'DATE_ADD|DATE_SUB|ADDDATE|SUBDATE': timeShift,
  CAST: own(() => besides([anyExpression()], words('AS') && castType())),
  CONVERT: own(() => besides([anyExpression()], choice<unknown>({ ',': castType, USING: label }))),
  CHAR: own(() => besides(expressions(), after('USING', label))),
  INSERT: own(expressions),
  DEFAULT: own(() => [{ kind: 'column', path: columnPath() }]),
  EXTRACT: own(() => led(intervalUnit(), [operandAfter('FROM')])),
  'TIMESTAMPADD|TIMESTAMPDIFF': own(() => led(intervalUnit(), [operandAfter(','), operandAfter(',')])),
  GET_FORMAT: own(() => led(words('DATE|TIME|DATETIME|TIMESTAMP'), [operandAfter(',')])),
  POSITION: own(() => [tighterThan(PRECEDENCE.predicate), operandAfter('IN')]),
  'SUBSTRING|SUBSTR|MID': either(() =>
    after('FROM', () => [anyExpression(), after('FOR', anyExpression)].filter((each) => each !== undefined)),
  ),
  'TRIM|TRIM_ORACLE': trim,
  'GROUP_CONCAT|JSON_ARRAYAGG': concatenation,
  'PERCENTILE_CONT|PERCENTILE_DISC': percentile,
  ROW_NUMBER: (word, offset) => over(plain(word, offset, []), words(') OVER') && offset),
  WEIGHT_STRING: weightString,
  'COLUMN_CREATE|COLUMN_ADD|COLUMN_GET': typedOperands,
  'NEXTVAL|LASTVAL|SETVAL': own(() => led(tableName(), after(',', expressions) ?? [])),
  'VALUES|VALUE': (_, offset) => {
    const path = columnPath();
    words(')');
    return { kind: 'inserted', path, offset };
  },
  ROW: (_, offset) => {
    const row: ParsedExpression = {
      kind: 'row',
      operands: [anyExpression(), operandAfter(',')].concat(after(',', expressions) ?? []),
      offset,
    };
    words(')');
    return row;
  },
};

function fullTextMatch({ offset }: Found): ParsedExpression {
  const columns = (): Expression[] => commaList(() => ({ kind: 'column', path: columnPath() }));
  const operands: ParsedExpression[] = when(
    () => wordAt(1) === '(',
    () => bracketed(columns),
    columns,
  );
  words('AGAINST (');
  const search = tighterThan(PRECEDENCE.predicate);
  when(
    () => !accept('IN BOOLEAN MODE'),
    () => [accept('IN NATURAL LANGUAGE MODE'), accept('WITH QUERY EXPANSION')],
  );
  words(')');
  return action(() => special('MATCH', offset, [...operands, search]));
}

/** CURRENT_TIMESTAMP and its like need no brackets. */
function bareCall({ offset }: Found): ParsedExpression {
  const { image } = peek(0);
  return plain(
    image,
    offset,
    when(
      () => wordAt(1) === '(',
      () => bracketedList(anyExpression),
    ) ?? [],
  );
}

/** The calls that begin with a keyword. */
export const keywordCalls: Choices<ParsedExpression> = {
  ...Object.fromEntries(
    Object.entries(READERS).map(([names, read]) => [`${names} (`, ({ offset }: Found) => read(peek(-1).image, offset)]),
  ),
  'CURRENT_TIMESTAMP|LOCALTIME|LOCALTIMESTAMP|UTC_TIMESTAMP|CURRENT_DATE|UTC_DATE|CURRENT_USER|CURRENT_ROLE': bareCall,
  'CURRENT_TIME|UTC_TIME': ({ text: word, offset }) =>
    special(
      word,
      offset,
      besides(
        [],
        after('(', () => [when(() => wordAt(1) !== ')', count), words(')')]),
      ),
    ),
  'NEXT|PREVIOUS VALUE FOR': ({ text: word, offset }) => special(word, offset, besides([], tableName())),
  MATCH: fullTextMatch,
};
