// The names and other small things that statements of every subject are made of.
import { INTERVAL_UNITS, type IntervalUnit } from '../../time/interval';
import type { Account } from '../event-tree';
import type { ColumnPath, TableName, VariableName } from '../expression-tree';
import { unquoteName, unquoteString } from '../quoting';
import {
  accept,
  action,
  after,
  bracketed,
  choice,
  commaList,
  consume,
  here,
  isAt,
  isLenient,
  or,
  peek,
  rule,
  skip,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

export const name = (): string => unquoteName(consume(T.Name).image);

export const text = (): string => unquoteString(consume(T.Text).image);

export const atName = (): string => unquoteName(consume(T.AtName).image.slice(1));

export const count = (): number => Number(consume(T.Digits).image);

/** Where the server wants a size or a setting's number, it also takes `+1`, `1.5` and `0x1f`. MariaDB: `ulong_num`. */
export function looseNumber(): string {
  const offset = here();
  accept('+');
  const isHex = (): boolean => isAt(1, T.Hex);
  const { image } = when(
    isHex,
    () => consume(T.Hex),
    () => consume(T.Numeral),
  );
  const whole = /^\d+/.exec(image)?.[0] ?? '0';
  if (whole !== image) unmodelled(`${image} in place of a whole number`, offset);
  return whole;
}

export const looseCount = (): number => Number(looseNumber());

/** A string that may also be written in hexadecimal or in bits. MariaDB: `text_string`. */
export const byteString = rule('byteString', (): unknown =>
  or<unknown>(1, {
    ERR_MSG: 'a string',
    DEF: [{ ALT: text }, { ALT: () => consume(T.Hex) }, { ALT: () => consume(T.Bits) }],
  }),
);

export const nameList = (): string[] => bracketed(() => commaList(name));

/** The name of a character set, an engine or the like. */
export const label = rule('label', (): string =>
  or(1, [{ ALT: name }, { ALT: text }, { ALT: () => consume(T.tokenSpelt('BINARY')).image }]),
);

export const labelOrDefault = (): string => accept('DEFAULT')?.text ?? label();

export const characterSet = (): string | undefined =>
  after('CHARSET', labelOrDefault) ?? after('CHARACTER|CHAR SET', labelOrDefault);

function dotted(part: () => string): TableName {
  const isCurrent = accept('.');
  const first = part();
  const second = when(
    () => !isCurrent,
    () => after('.', part),
  );
  return second === undefined ? { name: first } : { database: first, name: second };
}

export const tableName = rule('tableName', (): TableName => dotted(name));

const isStrangeNameNext = (): boolean => isLenient() && /^[\w'"]/.test(peek(1).image);

/** In a definition from another server, a name may be a word that is reserved here, or be in double quotes. */
export const definedName = (): string => when(isStrangeNameNext, () => unquoteName(skip() && peek(0).image), name);

export const definedTable = (): TableName => dotted(definedName);

export const tableNames = (): TableName[] => commaList(tableName);

export const columnPath = rule('columnPath', (): ColumnPath => {
  const first = name();
  const second = after('.', name);
  const third = after('.', name);
  if (second === undefined) return { table: undefined, name: first };
  return third === undefined ? { table: first, name: second } : { database: first, table: second, name: third };
});

/** A stored program's variable, or a field of one. */
export const localVariable = (): string => [name(), after('.', name)].filter(Boolean).join('.');

export const SCOPE = 'GLOBAL|SESSION|LOCAL';

/** Of a phrase that has one of the words of SCOPE, or none. */
export const scopeIn = (phrase = ''): VariableName['scope'] =>
  phrase.includes('GLOBAL') ? 'global' : /SESSION|LOCAL/.test(phrase) ? 'session' : undefined;

/** With a dot, it is part of a key cache or of a replica's connection, or a column of a trigger's row. */
export function variableName(): string {
  const offset = here();
  const first = when(() => wordAt(2) === '.', labelOrDefault, name);
  after('.', () => [name(), unmodelled('variables with a dot in their name', offset)]);
  return first;
}

export const variable = rule('variable', (): VariableName => {
  const scope = scopeIn(words(`@@ [${SCOPE} .]`).text);
  return { scope, name: variableName() };
});

const UNITS = INTERVAL_UNITS.join('|');

/** The spellings of ODBC. */
const SQL_UNITS = 'SECOND|MINUTE|HOUR|DAY|WEEK|MONTH|QUARTER|YEAR'.replace(/\w+/g, 'SQL_TSI_$&');

export const intervalUnit = (): IntervalUnit =>
  (accept(SQL_UNITS)?.text.replace('SQL_TSI_', '') ?? words(UNITS, 'a unit of time').text) as IntervalUnit;

export const ifExists = (): boolean => Boolean(accept('IF EXISTS'));

export const ifNotExists = (): boolean => Boolean(accept('IF NOT EXISTS'));

const account = rule('account', (): Account => {
  const user = or(1, { ERR_MSG: 'an account', DEF: [{ ALT: label }] });
  const host = or(2, [{ ALT: atName }, { ALT: () => '%' }]);
  return action(() => ({ user, host: host.toLowerCase() }));
});

/** What follows the word DEFINER. Undefined for the current user. */
export const definer = rule('definer', (): Account | undefined => {
  words('=');
  return choice<Account | undefined>(
    {
      'CURRENT_USER [( )]': () => undefined,
      'CURRENT_ROLE [( )]': ({ offset }) => unmodelled('a role as the definer', offset),
    },
    account,
  );
});
