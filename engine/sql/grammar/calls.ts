// Function calls: the plain form, the functions that have a syntax of their own, and windows. Of the keywords and types
// in a special call, the tree keeps none, since the engine runs no such function.

import type { Expression } from '../expression-tree';
import type { ParsedCall, ParsedExpression, SpecialCall, Window } from '../parsed-tree';
import {
  byteString,
  characterSet,
  columnPath,
  count,
  intervalUnit,
  label,
  labelOrDefault,
  looseNumber,
  name,
  tableName,
} from './names';
import { anyExpression, isIntervalCallAt, limit, orderBy, orderings, tighterThan } from './nesting';
import { PRECEDENCE, shifted } from './operators';
import {
  accept,
  action,
  after,
  afterInMysql,
  bracketed,
  bracketedList,
  type Choices,
  chooser,
  commaList,
  consume,
  each,
  type Found,
  here,
  isAt,
  isLenient,
  isNameAt,
  or,
  peek,
  rule,
  skipUntil,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

/** A function's name as it was typed, and its place. */
interface Callee {
  name: string;
  offset: number;
}

function plain({ name: typed, offset }: Callee, operands: ParsedExpression[], distinct = false): ParsedCall {
  return { kind: 'call', name: typed, operands, distinct, offset };
}

function special({ name: typed, offset }: Callee, operands: ParsedExpression[]): SpecialCall {
  return { kind: 'special-call', name: typed.toUpperCase(), operands, offset };
}

/** Reads the bracket that ends a call. */
function closed(call: ParsedExpression): ParsedExpression {
  words(')');
  return call;
}

const expressions = (): ParsedExpression[] => commaList(anyExpression);

const operandAfter = (phrase: string): ParsedExpression => words(phrase) && anyExpression();

const moreOperands = (): ParsedExpression[] => after(',', expressions) ?? [];

// Windows.

function frameBound(): void {
  if (accept('UNBOUNDED PRECEDING|FOLLOWING') || accept('CURRENT ROW')) return;
  tighterThan(PRECEDENCE.sign);
  words('PRECEDING|FOLLOWING');
}

function frame(): void {
  const hasEnd = accept('BETWEEN');
  frameBound();
  if (hasEnd && words('AND')) frameBound();
  after('EXCLUDE', () => accept('CURRENT ROW') ?? accept('NO OTHERS') ?? words('GROUP|TIES'));
}

export const windowDefinition = rule('windowDefinition', (): Window => {
  words('(');
  const base = isNameAt(1) ? name() : undefined;
  const window = { base, partitionBy: after('PARTITION BY', orderings) ?? [], orderBy: orderBy() };
  after('ROWS|RANGE', frame);
  words(')');
  return window;
});

const namedWindow = (): Window => ({ base: name(), partitionBy: [], orderBy: [] });

const window = rule('window', (): Window => or(1, [{ ALT: windowDefinition }, { ALT: namedWindow }]));

const over = (call: ParsedExpression, { offset }: Found): ParsedExpression => ({
  kind: 'over',
  operands: [call],
  window: window(),
  offset,
});

function perhapsOver(call: ParsedExpression): ParsedExpression {
  afterInMysql('RESPECT NULLS', () => {});
  return after('OVER', (found) => over(call, found)) ?? call;
}

// The plain form. Here and below, a call is read from after its opening bracket.

const AGGREGATES = /^(COUNT|SUM|AVG|MIN|MAX|STD|STDDEV(_POP|_SAMP)?|VARIANCE|VAR_(POP|SAMP)|BIT_(AND|OR|XOR))$/i;
const WINDOW_FUNCTIONS =
  /^((DENSE_|PERCENT_)?RANK|CUME_DIST|NTILE|LAG|LEAD|(FIRST|LAST|NTH)_VALUE|MEDIAN|JSON_OBJECTAGG)$/i;

const DISTINCT = 'DISTINCT|DISTINCTROW';

function aggregate(callee: Callee): ParsedExpression {
  const isCount = callee.name.toUpperCase() === 'COUNT';
  const distinct = !accept('ALL') && Boolean(accept(DISTINCT));
  const countsRows = isCount && !distinct && accept('*');
  const operands = countsRows ? [] : isCount && distinct ? expressions() : [anyExpression()];
  return perhapsOver(closed(plain(callee, operands, distinct)));
}

const isOperandNameNext = (): boolean => (isNameAt(1) || isAt(1, T.Text)) && /^[,)]$/.test(wordAt(2));

/** An operand of a function from a plugin may have a name, with or without AS. MariaDB: `udf_expr`. */
function plainOperand(): ParsedExpression {
  const operand = anyExpression();
  after('AS', ({ offset }) => [label(), unmodelled('named operands', offset)]);
  when(isOperandNameNext, () => [
    unmodelled('a name straight after an operand (is a comma missing?)', here()),
    label(),
  ]);
  afterInMysql('RETURNING', () => skipUntil());
  return operand;
}

const plainOperands = (): ParsedExpression[] => (wordAt(1) === ')' ? [] : commaList(plainOperand));

export function plainCall(callee: Callee): ParsedExpression {
  if (AGGREGATES.test(callee.name)) return aggregate(callee);
  const call = closed(plain(callee, plainOperands()));
  return WINDOW_FUNCTIONS.test(callee.name) ? perhapsOver(call) : call;
}

/** A function that is named with its database or in backticks, as a stored one usually is. */
export const storedCall = (callee: Callee, isQuoted: boolean): ParsedExpression =>
  closed({ ...special(callee, plainOperands()), isQuoted });

// Types, in CAST and its like.

function precision(): void {
  if (!accept('(')) return;
  if (wordAt(2) === ',') count();
  else consume(T.Numeral);
  after(',', count);
  words(')');
}

function characterOptions(): void {
  precision();
  each('BINARY|ASCII|UNICODE|BYTE', () => {});
  characterSet();
  accept('BINARY');
  after('COLLATE', labelOrDefault);
}

const castType = chooser<void>(
  {
    'SIGNED|UNSIGNED [INT|INTEGER|INT4]': () => {},
    'INT|INTEGER|INT4|FLOAT|FLOAT4|DATE|UUID|INET4|INET6': () => {},
    'GEOMETRY|POINT|LINESTRING|POLYGON|GEOMETRYCOLLECTION|MULTIPOINT|MULTILINESTRING|MULTIPOLYGON': () => {},
    'BINARY|NCHAR|TIME|DATETIME|DECIMAL|DEC|DOUBLE|FLOAT8': precision,
    'INTERVAL DAY_SECOND': precision,
    'CHAR|CHARACTER|VARCHAR|VARCHARACTER': characterOptions,
  },
  'a type',
);

/** MySQL casts to other types, such as JSON. */
const targetType = (): void => when(isLenient, () => skipUntil(), castType);

// Functions with a syntax of their own.

/** Where the name is a reserved word, the number of operands is part of the syntax. */
function exactly(number: number): ParsedExpression[] {
  const operands = [anyExpression()];
  while (operands.length < number) operands.push(operandAfter(','));
  return operands;
}

/** ADDDATE and SUBDATE also take a number of days. */
function timeShift(callee: Callee): ParsedExpression {
  const time = anyExpression();
  words(',');
  const isByInterval = wordAt(1) === 'INTERVAL' && !isIntervalCallAt(2);
  if (!isByInterval && !callee.name.includes('_')) return special(callee, [time, anyExpression()]);
  return shifted(time, /SUB/i.test(callee.name) ? '-' : '+', operandAfter('INTERVAL'), intervalUnit());
}

function cast(callee: Callee): ParsedExpression {
  const operand = anyExpression();
  afterInMysql('AT TIME ZONE', () => skipUntil('AS'));
  words('AS');
  targetType();
  return special(callee, [operand]);
}

function convert(callee: Callee): ParsedExpression {
  const operand = anyExpression();
  if (words(',|USING').text === ',') targetType();
  else label();
  return special(callee, [operand]);
}

function characters(callee: Callee): ParsedExpression {
  const codes = expressions();
  after('USING', label);
  return special(callee, codes);
}

function substring(callee: Callee): ParsedExpression {
  const subject = anyExpression();
  if (!accept('FROM')) return plain(callee, [subject].concat(moreOperands()));
  const operands = [subject, anyExpression()];
  after('FOR', () => operands.push(anyExpression()));
  return special(callee, operands);
}

function trim(callee: Callee): ParsedExpression {
  const side = accept('LEADING|TRAILING|BOTH');
  const operands = side && wordAt(1) === 'FROM' ? [] : [anyExpression()];
  if (side || wordAt(1) === 'FROM') return special(callee, [...operands, operandAfter('FROM')]);
  return plain(callee, operands.concat(moreOperands()));
}

function weightString(callee: Callee): ParsedExpression {
  const operands = expressions();
  after('AS CHAR|CHARACTER|BINARY', () => wordAt(1) === '(' && bracketed(looseNumber));
  after('LEVEL', () => commaList(() => [count(), after('-', count), accept('ASC|DESC'), accept('REVERSE')]));
  return special(callee, operands);
}

function typedOperand(): ParsedExpression {
  const operand = anyExpression();
  after('AS', castType);
  return operand;
}

/** Each reads what is between the brackets. */
const SCALARS: Record<string, (callee: Callee) => ParsedExpression> = {
  'LEFT|RIGHT|MOD|REPEAT': (callee) => plain(callee, exactly(2)),
  'IF|REPLACE': (callee) => plain(callee, exactly(3)),
  INSERT: (callee) => special(callee, exactly(4)),
  'DATE_ADD|DATE_SUB|ADDDATE|SUBDATE': timeShift,
  CAST: cast,
  CONVERT: convert,
  'CHAR|CHARACTER': characters,
  'SUBSTRING|SUBSTR|MID': substring,
  'TRIM|TRIM_ORACLE': trim,
  WEIGHT_STRING: weightString,
  POSITION: (callee) => special(callee, [tighterThan(PRECEDENCE.predicate), operandAfter('IN')]),
  EXTRACT: (callee) => {
    intervalUnit();
    return special(callee, [operandAfter('FROM')]);
  },
  'TIMESTAMPADD|TIMESTAMPDIFF': (callee) => {
    intervalUnit();
    return special(callee, [operandAfter(','), operandAfter(',')]);
  },
  GET_FORMAT: (callee) => words('DATE|TIME|DATETIME|TIMESTAMP') && special(callee, [operandAfter(',')]),
  'COLUMN_CREATE|COLUMN_ADD|COLUMN_GET': (callee) => special(callee, commaList(typedOperand)),
  'NEXTVAL|LASTVAL|SETVAL': (callee) => tableName() && special(callee, moreOperands()),
  DEFAULT: (callee) => special(callee, [{ kind: 'column', path: columnPath() }]),
  'VALUES|VALUE': ({ offset }) => ({ kind: 'inserted', path: columnPath(), offset }),
  ROW: ({ offset }) => ({ kind: 'row', operands: exactly(2).concat(moreOperands()), offset }),
};

/** Of a phrase that is a function's name and its opening bracket. */
const calleeOf = ({ offset }: Found): Callee => ({ name: peek(-1).image, offset });

function concatenation(found: Found): ParsedExpression {
  const callee = calleeOf(found);
  accept(DISTINCT);
  const operands = expressions();
  const order = orderBy();
  if (found.text.startsWith('GROUP')) after('SEPARATOR', byteString);
  limit();
  const keys = action(() => order.map(({ expression }) => expression));
  return perhapsOver(closed(special(callee, operands.concat(keys))));
}

function percentile(found: Found): ParsedExpression {
  const call = special(calleeOf(found), [anyExpression(), operandAfter(') WITHIN GROUP ( ORDER BY')]);
  words('[ASC|DESC] )');
  return over(call, words('OVER'));
}

function fullTextMatch({ offset }: Found): ParsedExpression {
  const columns = (): Expression[] => commaList(() => ({ kind: 'column', path: columnPath() }));
  const searched = wordAt(1) === '(' ? bracketed(columns) : columns();
  words('AGAINST (');
  const search = tighterThan(PRECEDENCE.predicate);
  if (!accept('IN BOOLEAN MODE')) {
    accept('IN NATURAL LANGUAGE MODE');
    accept('WITH QUERY EXPANSION');
  }
  return closed(special({ name: 'MATCH', offset }, [...searched, search]));
}

/** CURRENT_TIMESTAMP and its like need no brackets. */
function bareCall({ text: word, offset }: Found): ParsedExpression {
  const callee = { name: peek(0).image, offset };
  const operands = wordAt(1) === '(' ? bracketedList(anyExpression) : [];
  return word === 'CURRENT_TIME' || word === 'UTC_TIME' ? special(callee, operands) : plain(callee, operands);
}

/** The calls that begin with a keyword. */
export const keywordCalls: Choices<ParsedExpression> = {
  ...Object.fromEntries(
    Object.entries(SCALARS).map(([names, read]) => [`${names} (`, (found: Found) => closed(read(calleeOf(found)))]),
  ),
  'GROUP_CONCAT|JSON_ARRAYAGG (': concatenation,
  'PERCENTILE_CONT|PERCENTILE_DISC (': percentile,
  'ROW_NUMBER (': (found) => over(closed(plain(calleeOf(found), [])), words('OVER')),
  MATCH: fullTextMatch,
  'CURRENT_TIMESTAMP|LOCALTIME|LOCALTIMESTAMP|UTC_TIMESTAMP|CURRENT_DATE|UTC_DATE|CURRENT_TIME|UTC_TIME': bareCall,
  'CURRENT_USER|CURRENT_ROLE': bareCall,
  'NEXT|PREVIOUS VALUE FOR': ({ text: phrase, offset }) => tableName() && special({ name: phrase, offset }, []),
};
