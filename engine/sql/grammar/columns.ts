// A column's definition: its name, its type and its attributes. MariaDB: `column_def` and `field_type`.
import type { TypeClause } from '../../types/column-type';
import type { NamedOption, ParsedColumn } from '../parsed-schema-tree';
import { anyOperand } from './expressions';
import { bracketedExpression, check, reference } from './keys';
import { definedName, label, looseNumber, name, text } from './names';
import { clauses, combined, encodingOptions, engineOption, flag, numeral, optionWith } from './options';
import {
  accept,
  action,
  after,
  bracketed,
  chooser,
  commaList,
  consume,
  each,
  type Found,
  fail,
  forgiving,
  here,
  isLenient,
  or,
  rule,
  unmodelled,
  when,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

// Types. The grammar knows only how they are written; engine/types knows which exist.

const spelt = ({ text: phrase }: Found): string => phrase.replace('VARCHARACTER', 'VARCHAR');

/** The names that are reserved words, or have several words. Any other is an ordinary name. */
const KEYWORD_TYPES = [
  'TINYINT|SMALLINT|MEDIUMINT|MIDDLEINT|INT|INTEGER|BIGINT|INT1|INT2|INT3|INT4|INT8',
  'DECIMAL|DEC|NUMERIC|FLOAT|FLOAT4|FLOAT8|REAL|SET',
  'BINARY|VARBINARY|TINYBLOB|BLOB|MEDIUMBLOB|LONGBLOB|TINYTEXT|MEDIUMTEXT|LONGTEXT',
  'DOUBLE [PRECISION]',
  '[NATIONAL] CHAR|CHARACTER [VARYING]',
  '[NATIONAL|NCHAR|LONG] VARCHAR|VARCHARACTER',
  'NCHAR VARYING',
  'LONG [VARBINARY]',
  'LONG CHAR|CHARACTER VARYING',
];

/** Under some SQL modes MariaDB prints a type with its schema, as in `mariadb_schema.date`. */
function namedType(): string {
  const first = or(1, { ERR_MSG: 'a column type', DEF: [{ ALT: name }] });
  const last = after('.', name) ?? first;
  return action(() => last.toUpperCase().replace(/^SQL_TSI_YEAR$/, 'YEAR'));
}

const typeName = rule('typeName', chooser(Object.fromEntries(KEYWORD_TYPES.map((names) => [names, spelt])), namedType));

// What may follow a type's name. Any other name may have a length and no more.
const HAS_MEMBERS = /^(ENUM|SET)$/;
const NEEDS_LENGTH = /^(?!LONG).*VAR/;
const HAS_NO_LENGTH = /^(TINY|MEDIUM|LONG)(?!INT)|^(BOOL|BOOLEAN|DATE|JSON|SERIAL)$/;
const HAS_SCALE = /^(DEC|NUMERIC|FIXED|FLOAT|DOUBLE|REAL|GEOMETRY|MULTI|POINT|LINESTRING|POLYGON)/;
const IS_NUMBER = /^(?!.*POINT).*INT|^(DEC|NUMERIC|FIXED|FLOAT|DOUBLE|REAL|YEAR)/;
const IS_TEXT = /CHAR|TEXT|^(ENUM|SET|LONG|JSON)$/;

function bytesAsText(digits: string, radix: 2 | 16): string {
  const width = radix === 2 ? 8 : 2;
  const padded = digits.padStart(Math.ceil(digits.length / width) * width, '0');
  const bytes = padded.match(new RegExp(`.{${width}}`, 'g'))?.map((byte) => Number.parseInt(byte, radix));
  return new TextDecoder().decode(new Uint8Array(bytes ?? []));
}

const digitsOf = ({ image }: { image: string }): string => image.slice(2).replace("'", '');

const member = rule('member', (): string =>
  or(1, {
    ERR_MSG: 'a string',
    DEF: [
      { ALT: text },
      { ALT: () => consume(T.Introducer) && text() },
      { ALT: () => bytesAsText(digitsOf(consume(T.Hex)), 16) },
      { ALT: () => bytesAsText(digitsOf(consume(T.Bits)), 2) },
    ],
  }),
);

const size = (): number => Math.trunc(Number(numeral()));

function parametersOf(type: string): TypeClause['parameters'] {
  const scale = (): number[] | undefined =>
    when(
      () => wordAt(1) === ',' || /^(DOUBLE|REAL)/.test(type),
      () => words(',') && [size()],
    );
  const sizes = (): number[] => bracketed(() => [size(), ...(when(() => HAS_SCALE.test(type), scale) ?? [])]);
  return (
    when(
      () => HAS_MEMBERS.test(type),
      () => bracketed(() => commaList(member)),
    ) ??
    when(() => NEEDS_LENGTH.test(type) || (wordAt(1) === '(' && !HAS_NO_LENGTH.test(type)), sizes) ??
    []
  );
}

// Attributes.

type Attribute = Partial<ParsedColumn> & Pick<TypeClause, 'unsigned' | 'zerofill'>;

/** What SERIAL stands for, besides BIGINT UNSIGNED. */
const SERIAL: Attribute = { nullable: false, autoIncrement: true, key: 'unique' };
const CHARSET_NAMED: Record<string, string> = { ASCII: 'latin1', UNICODE: 'ucs2', BYTE: 'binary' };

const among = (option: NamedOption | undefined): Attribute | undefined => option && { options: [option] };

/** Those that are part of the type. */
const TYPE_ATTRIBUTES = {
  'SIGNED|UNSIGNED': ({ text: word }: Found): Attribute => ({ unsigned: word === 'UNSIGNED' }),
  ZEROFILL: (): Attribute => ({ unsigned: true, zerofill: true }),
  BINARY: (): Attribute => ({ binary: true }),
  'ASCII|UNICODE|BYTE': ({ text: word }: Found): Attribute => ({ charset: CHARSET_NAMED[word] }),
  ...encodingOptions(),
  COMPRESSED: (found: Found) => among({ ...flag(found), value: after('=', label) }),
};

const NOW = 'CURRENT_TIMESTAMP|LOCALTIME|LOCALTIMESTAMP|NOW';

function onUpdate({ offset }: Found): Attribute {
  action(() => NOW.split('|').includes(wordAt(1)) || fail('CURRENT_TIMESTAMP'));
  return { onUpdate: { value: anyOperand(), offset } };
}

const typeAttribute = rule(
  'typeAttribute',
  chooser<Attribute | undefined>(TYPE_ATTRIBUTES, () => undefined),
);

const otherAttribute = rule(
  'columnAttribute',
  chooser<Attribute | undefined>(
    {
      'NOT NULL [ENABLE]': () => ({ nullable: false }),
      NULL: () => ({ nullable: true }),
      DEFAULT: () => ({ default: anyOperand() }),
      'ON UPDATE': onUpdate,
      AUTO_INCREMENT: () => ({ autoIncrement: true }),
      'SERIAL DEFAULT VALUE': () => SERIAL,
      COMMENT: () => ({ comment: text() }),
      '[PRIMARY] KEY': () => ({ key: 'primary' }),
      'UNIQUE [KEY]': () => ({ key: 'unique' }),
      '[GENERATED ALWAYS] AS': ({ offset }) => ({ generated: { expression: bracketedExpression(), offset } }),
      '[GENERATED ALWAYS] AS ROW START|END': ({ text: phrase, offset }) => ({
        rowTime: { edge: phrase.endsWith('END') ? 'END' : 'START', offset },
      }),
      'VIRTUAL|STORED|PERSISTENT': ({ text: word }) => ({ isStored: word !== 'VIRTUAL' }),
      CHECK: ({ offset }) => ({ check: check(offset) }),
      REFERENCES: ({ offset }) => ({ references: reference(offset) }),
      CONSTRAINT: ({ offset }) => {
        const named = when(() => !/^(CHECK|REFERENCES)$/.test(wordAt(1)), name);
        return (
          after('CHECK', (): Attribute => ({ check: check(offset, named) })) ??
          (words('REFERENCES') && { references: reference(offset) })
        );
      },
      'INVISIBLE|VISIBLE': (found) => among(flag(found)),
      'WITH|WITHOUT SYSTEM VERSIONING': (found) => among(flag(found)),
      // SRID, COLUMN_FORMAT and STORAGE are MySQL's.
      'REF_SYSTEM_ID|SRID': (found) => among(optionWith(looseNumber)(found)),
      'COLUMN_FORMAT|STORAGE': (found) => among(optionWith(() => accept('DEFAULT')?.text ?? name())(found)),
    },
    () => among(engineOption()),
  ),
);

/** Whether the next word is an attribute that the type cannot have. */
function isMisplaced(type: string, isGenerated: boolean): boolean {
  const word = wordAt(1);
  if (/^(SIGNED|UNSIGNED|ZEROFILL)$/.test(word)) return !IS_NUMBER.test(type);
  if (/^(BINARY|ASCII|UNICODE|BYTE|CHARSET|CHARACTER|CHAR)$/.test(word)) return !IS_TEXT.test(type);
  return /^(VIRTUAL|STORED|PERSISTENT)$/.test(word) && !isGenerated;
}

/** The type, and the attributes that `read` finds after it. */
function typed(named: string, read: () => Attribute | undefined): ParsedColumn {
  const offset = here();
  const type = forgiving(typeName) ?? '';
  const parameters = forgiving(() => parametersOf(type)) ?? [];
  let isGenerated = false;
  const written = clauses(
    () => {
      action(() => isMisplaced(type, isGenerated) && !isLenient() && fail(`an attribute that ${type} can have`));
      const attribute = read();
      isGenerated ||= attribute?.generated !== undefined;
      return attribute;
    },
    () => /^(FIRST|AFTER)$/.test(wordAt(1)),
  );
  return action(() => {
    const implied: Attribute = type === 'SERIAL' ? { ...SERIAL, unsigned: true } : {};
    if (/^(NATIONAL|NCHAR|NVARCHAR)\b/.test(type)) implied.charset = 'utf8mb3';
    const { unsigned, zerofill, ...attributes }: Attribute = combined([implied, ...written]);
    const column = { ...attributes, name: named, type: { name: type, parameters, unsigned, zerofill }, offset };
    if (written.some(({ key }) => key === 'primary')) column.key = 'primary';
    if (column.options) column.options = written.flatMap(({ options = [] }) => options);
    return column;
  });
}

/** The server lets the table's name, and its database's, come first. */
function columnName(): string {
  const offset = here();
  let last = definedName();
  each('.', () => {
    unmodelled("a table's name before a column that is being defined", offset);
    last = name();
  });
  return last;
}

export const column = rule(
  'column',
  (): ParsedColumn => typed(columnName(), () => typeAttribute() ?? otherAttribute()),
);

/** Of a routine's parameter, variable or result. MariaDB too describes these as it does columns. */
export const variableType = rule('variableType', (named: string): ParsedColumn => typed(named, typeAttribute));
