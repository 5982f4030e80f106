// The grammar's vocabulary: each kind of token, how it is spelt, and the categories that it counts as.
import { createToken, type TokenType } from 'chevrotain';
import { INTERVAL_UNITS } from '../../time/interval';
import { COMMENT, endOfQuoted } from './lexical';
import { RESERVED_WORDS } from './reserved-words';

/** Where a token that starts at an offset ends, or -1. */
type Matcher = (text: string, start: number) => number;

export const MATCHERS = new Map<TokenType, Matcher>();

/** A category has no spelling of its own, and neither has a keyword, which is lexed as a word. */
const category = (name: string, label: string, ...categories: TokenType[]): TokenType =>
  createToken({ name, label, categories });

function lexed(type: TokenType, matcher: Matcher): TokenType {
  MATCHERS.set(type, matcher);
  return type;
}

function token(name: string, label: string, pattern: RegExp, ...categories: TokenType[]): TokenType {
  const sticky = new RegExp(pattern, `${pattern.flags}y`);
  return lexed(category(name, label, ...categories), (text, start) => {
    sticky.lastIndex = start;
    return sticky.test(text) ? sticky.lastIndex : -1;
  });
}

const mark = (name: string, spelling: string, ...categories: TokenType[]): TokenType =>
  lexed(category(name, `'${spelling}'`, ...categories), (text, start) =>
    text.startsWith(spelling, start) ? start + spelling.length : -1,
  );

const quoted = (name: string, label: string, quotes: string[], ...categories: TokenType[]): TokenType =>
  lexed(category(name, label, ...categories), (text, start) =>
    quotes.includes(text[start]) ? endOfQuoted(text, start) : -1,
  );

/** Reserved or not, but without quotes. */
export const AnyWord = category('AnyWord', 'a word');
export const FunctionName = category('FunctionName', 'a function');
export const BareFunction = category('BareFunction', 'a function');
export const Name = category('Name', 'a name');
export const TypeName = category('TypeName', 'a column type');
export const Unit = category('Unit', 'a unit of time');
export const Sign = category('Sign', "'+' or '-'");
export const Operator = category('Operator', 'an operator');
export const Numeral = category('Numeral', 'a number');

/** A no-break space, which text copied from a web page has, is a space and no part of a name. */
const NAME_END = /(?![\w$\u00a1-\uffff])/.source;
export const Word = token('Word', 'a name', /[\w$\u00a1-\uffff]+/, Name, FunctionName, AnyWord);
export const Reserved = category('Reserved', 'a reserved word', AnyWord);
export const Text = quoted('Text', 'a string', ["'", '"']);
export const QuotedName = quoted('QuotedName', 'a name', ['`'], Name);
/** A user variable, or the host of an account. */
export const AtName = token('AtName', "'@' and a name", /@(?:[\w$.\u00a1-\uffff]+|`(?:[^`]|``)*`|'[^']*'|"[^"]*")/);
export const TimeType = token('TimeType', 'DATE or TIMESTAMP', /(?:date|timestamp)(?=\s*')/i);
export const Unclosed = token('Unclosed', 'an unclosed quote', /['"`][\s\S]*|\/\*[\s\S]*/);
export const Hex = token('Hex', 'a string', new RegExp(`[xX]'[0-9a-fA-F]*'|0x[0-9a-fA-F]+${NAME_END}`));
export const Digits = token('Digits', 'a whole number', new RegExp(`\\d+${NAME_END}`), Numeral);
export const AtAt = mark('AtAt', '@@');
export const Becomes = mark('Becomes', ':=');
export const Bang = mark('Bang', '!');
export const Close = mark('Close', ')');
export const Comma = mark('Comma', ',');
export const Dot = mark('Dot', '.');
export const Equals = mark('Equals', '=', Operator);
export const Open = mark('Open', '(');
export const Plus = mark('Plus', '+', Sign);
export const Semicolon = mark('Semicolon', ';');
export const Star = mark('Star', '*', Operator);

export const Blank = token('Blank', 'a space', new RegExp(`\\s+|${COMMENT.source}`));

/** The first that matches wins. */
export const LEXED = [
  Blank,
  ...[Comma, Open, Close],
  Text,
  QuotedName,
  Unclosed,
  Hex,
  AtName,
  TimeType,
  token('TypedLiteral', 'a literal', /[bn](?=')|(?:_utf8\w*|_latin1|_binary|time)(?=\s*')|0b[01]+\b/i),
  token('Fraction', 'a number', /(?:\d+\.\d*|\.\d+)(?:[eE][+-]?\d+)?|\d+[eE][+-]?\d+/, Numeral),
  Digits,
  Word,
  token('Shift', 'an operator', /<<|>>/),
  token('Symbol', 'an operator', /<=>|<>|!=|<=|>=|&&|\|\||[<>/%]/, Operator),
  mark('Minus', '-', Sign),
  ...[AtAt, Bang, Becomes, Dot, Equals, Plus, Semicolon, Star],
  token('Stray', 'a stray character', /[\0-\x9f]/),
];

/** Each type that a column can have, by each of its names. */
export const TYPE_NAMES: Record<string, string> = {
  TINYINT: 'TINYINT',
  SMALLINT: 'SMALLINT',
  MEDIUMINT: 'MEDIUMINT',
  INT: 'INT',
  INTEGER: 'INT',
  BIGINT: 'BIGINT',
  BOOL: 'BOOL',
  BOOLEAN: 'BOOL',
  CHAR: 'CHAR',
  VARCHAR: 'VARCHAR',
  BINARY: 'BINARY',
  VARBINARY: 'VARBINARY',
  DATETIME: 'DATETIME',
};

// biome-ignore format: one word a line would be five screens long
const GRAMMAR_WORDS = [
  'ADD', 'ALTER', 'ANALYZE', 'AND', 'AS', 'ASC', 'AUTO_INCREMENT', 'BETWEEN', 'BINARY', 'BY', 'CASE', 'CHARACTER', 'CHARSET',
  'CHECK', 'COLLATE', 'COLUMNS', 'COMMENT', 'CONSTRAINT', 'CREATE', 'DATABASE', 'DATABASES', 'DATE_ADD', 'DATE_SUB',
  'DEFAULT', 'DELETE', 'DESC', 'DESCRIBE', 'DISTINCT', 'DROP', 'DUAL', 'ELSE', 'END', 'ENGINE', 'ESCAPE', 'EXISTS',
  'FALSE', 'FORCE', 'FROM', 'FULL', 'GLOBAL', 'IF', 'IN', 'INSERT', 'INTERVAL', 'INTO', 'IS', 'KEY', 'LIKE', 'LIMIT',
  'NOT', 'NULL', 'OFFSET', 'ON', 'OPTIMIZE', 'ORDER', 'PRIMARY', 'ROW_FORMAT', 'SELECT', 'SESSION', 'SET', 'SHOW',
  'SIGNED', 'TABLE', 'TABLES', 'THEN', 'TRUE', 'TRUNCATE', 'UNIQUE', 'UNSIGNED', 'UPDATE', 'USE', 'VALUES',
  'VARIABLES', 'WARNINGS', 'WHEN', 'WHERE',
  'AT', 'COMPLETION', 'CURRENT_USER', 'DEFINER', 'DISABLE', 'DO', 'ENABLE', 'ENDS', 'EVENT', 'EVENTS', 'EVERY', 'OR',
  'PRESERVE', 'RENAME', 'REPLACE', 'SCHEDULE', 'SLAVE', 'STARTS', 'TO',
  'CONNECTION', 'DATA', 'FLUSH', 'FOREIGN', 'HOST', 'OPTIONS', 'OWNER', 'PASSWORD', 'PORT', 'PRIVILEGES', 'SERVER', 'SOCKET',
  'USER', 'WRAPPER',
  'ADMIN', 'ALGORITHM', 'ALL', 'CURRENT_ROLE', 'FOR', 'GRANT', 'GRANTS', 'IDENTIFIED', 'INVOKER', 'OPTION', 'REQUIRE', 'REVOKE',
  'ROLE', 'SECURITY', 'SQL', 'VIEW', 'WITH',
] as const;

/** Words that the grammar takes wherever it takes another. */
const SYNONYMS: Record<string, (typeof GRAMMAR_WORDS)[number]> = {
  INDEX: 'KEY',
  SCHEMA: 'DATABASE',
  SCHEMAS: 'DATABASES',
  FIELDS: 'COLUMNS',
  VALUE: 'VALUES',
  LOCAL: 'SESSION',
  REPLICA: 'SLAVE',
  ADDDATE: 'DATE_ADD',
  SUBDATE: 'DATE_SUB',
};

const CATEGORY_WORDS: [TokenType, string[]][] = [
  [Operator, ['AND', 'OR', 'XOR', 'DIV', 'MOD']],
  [FunctionName, ['IF', 'LEFT', 'RIGHT', 'MOD', 'REPEAT', 'REPLACE']],
  [BareFunction, ['CURRENT_TIMESTAMP', 'LOCALTIME', 'LOCALTIMESTAMP', 'UTC_TIMESTAMP', 'CURRENT_USER', 'CURRENT_ROLE']],
  [BareFunction, ['CURRENT_DATE', 'UTC_DATE']],
  [TypeName, Object.keys(TYPE_NAMES)],
  [Unit, INTERVAL_UNITS],
];

export const keywords = new Map<string, TokenType>();

function keyword(word: string): TokenType {
  const known = keywords.get(word);
  if (known) return known;
  const categories = CATEGORY_WORDS.filter(([, words]) => words.includes(word)).map(([type]) => type);
  if (word in SYNONYMS) categories.push(keyword(SYNONYMS[word]));
  if (!RESERVED_WORDS.has(word)) categories.push(Name, FunctionName);
  const created = category(word, word, AnyWord, ...categories);
  keywords.set(word, created);
  return created;
}

/** The keywords, by their spelling. */
export const K = Object.fromEntries(GRAMMAR_WORDS.map((word) => [word, keyword(word)])) as Record<
  (typeof GRAMMAR_WORDS)[number],
  TokenType
>;
for (const word of [...Object.keys(SYNONYMS), ...CATEGORY_WORDS.flatMap(([, words]) => words)]) keyword(word);

const CATEGORIES = [AnyWord, FunctionName, BareFunction, Name, TypeName, Unit, Sign, Operator, Numeral];
export const VOCABULARY = [...LEXED, ...CATEGORIES, Reserved, ...keywords.values()];
