// Keys, foreign keys, CHECK constraints and periods: all that a table's definition lists besides its columns.
import type {
  Check,
  NamedOption,
  ParsedKey,
  ParsedKeyPart,
  Reference,
  ReferentialAction,
  TableElement,
} from '../parsed-schema-tree';
import type { ParsedExpression } from '../parsed-tree';
import { count, definedName, definedTable, ifNotExists, looseNumber, name, text } from './names';
import { anyExpression } from './nesting';
import { clauses, engineOption, flag, optionWith } from './options';
import {
  accept,
  action,
  after,
  bracketed,
  choice,
  chooser,
  commaList,
  type Found,
  forgiving,
  here,
  rule,
  skipOne,
  textFrom,
  when,
  wordAt,
  words,
} from './rules';

/** In a lenient reading, one that cannot be read is NULL. */
export function bracketedExpression(): ParsedExpression {
  return forgiving(() => bracketed(anyExpression)) ?? skipOne() ?? { kind: 'null' };
}

/** What follows the word CHECK. */
export const check = rule('check', (offset: number, named?: string): Check => {
  const start = here();
  const condition = bracketedExpression();
  return {
    name: named,
    condition,
    text: textFrom(start),
    isIdle: accept('[NOT] ENFORCED')?.text === 'NOT ENFORCED',
    offset,
  };
});

const columnNames = (): string[] => bracketed(() => commaList(definedName));

const asAction = ({ text: phrase }: Found): ReferentialAction => phrase as ReferentialAction;

const referentialAction = chooser({
  'RESTRICT|CASCADE': asAction,
  'SET NULL|DEFAULT': asAction,
  'NO ACTION': asAction,
});

/** What follows the word REFERENCES. InnoDB takes no notice of MATCH. */
export const reference = rule('reference', (offset: number): Reference => {
  const table = definedTable();
  const columns = when(() => wordAt(1) === '(', columnNames);
  accept('MATCH FULL|PARTIAL|SIMPLE');
  const onDelete = after('ON DELETE', referentialAction);
  const onUpdate = after('ON UPDATE', referentialAction);
  return { table, columns, onUpdate, onDelete: onDelete ?? after('ON DELETE', referentialAction), offset };
});

function keyPart(): ParsedKeyPart {
  const offset = here();
  const part = when<ParsedKeyPart>(
    () => wordAt(1) === '(',
    () => ({ column: '', expression: { value: bracketedExpression(), offset } }),
    () => ({
      column: definedName(),
      prefix: after('(', (open) => {
        const length = count();
        return words(')') && { length, offset: open.offset };
      }),
    }),
  );
  const order = accept('ASC|DESC');
  return {
    ...part,
    descending: order?.text === 'DESC' ? order : undefined,
    withoutOverlaps: accept('WITHOUT OVERLAPS'),
  };
}

export const keyParts = rule('keyParts', (): ParsedKeyPart[] => bracketed(() => commaList(keyPart)));

const METHOD = 'USING|TYPE BTREE|HASH|RTREE';

const methodOf = ({ text: phrase, offset }: Found): NamedOption => ({
  name: 'USING',
  value: phrase.split(' ')[1],
  offset,
});

/** A list of one or none. */
export const keyMethod = (): NamedOption[] => after(METHOD, (found) => [methodOf(found)]) ?? [];

const keyOption = rule(
  'keyOption',
  chooser<NamedOption | undefined>(
    {
      [METHOD]: methodOf,
      KEY_BLOCK_SIZE: optionWith(looseNumber),
      COMMENT: optionWith(text),
      'WITH PARSER': optionWith(name),
      '[NOT] IGNORED': flag,
      'VISIBLE|INVISIBLE': flag,
    },
    // After CREATE INDEX, ALGORITHM is no option of the key's.
    () => when(() => wordAt(1) !== 'ALGORITHM', engineOption),
  ),
);

export const keyOptions = (): NamedOption[] => clauses(keyOption);

const KEY_KINDS = ['primary', 'unique', 'fulltext', 'spatial', 'vector', 'foreign'] as const;

export const keyKindIn = (phrase: string): ParsedKey['kind'] =>
  KEY_KINDS.find((kind) => phrase.includes(kind.toUpperCase())) ?? 'plain';

const isKeyNameNext = (): boolean =>
  wordAt(1) !== '(' && wordAt(1) !== 'USING' && !(wordAt(1) === 'TYPE' && wordAt(2) !== '(' && wordAt(3) === '(');

const key = rule('key', (head: Found, constraint?: string): TableElement => {
  const mayExist = ifNotExists();
  const kind = action(() => keyKindIn(head.text));
  const named = when(isKeyNameNext, definedName) ?? constraint;
  const method = keyMethod();
  const parts = keyParts();
  const references = when(
    () => kind === 'foreign',
    () => reference(words('REFERENCES').offset),
  );
  const options = method.concat(keyOptions());
  return action(() => ({
    kind: 'add-key',
    ifNotExists: mayExist,
    key: { kind, name: named, constraint, parts, references, options, offset: head.offset },
  }));
});

function constrained({ offset }: Found): TableElement {
  const mayExist = ifNotExists();
  const named = when(() => !/^(PRIMARY|UNIQUE|FOREIGN|CHECK)$/.test(wordAt(1)), definedName);
  const namedKey = ({ text: phrase }: Found): TableElement => key({ text: phrase, offset }, named);
  return choice<TableElement>({
    'PRIMARY|FOREIGN KEY': namedKey,
    'UNIQUE [KEY|INDEX]': namedKey,
    CHECK: () => ({ kind: 'add-check', ifNotExists: mayExist, check: check(offset, named) }),
  });
}

function period({ text: phrase, offset }: Found): TableElement {
  const named = name();
  const [start, end] = bracketed(() => [definedName(), words(',') && definedName()]);
  return { kind: 'add-period', ifNotExists: phrase.includes('EXISTS'), period: { name: named, start, end, offset } };
}

/** Undefined if a column is next. */
export const keyOrConstraint = rule(
  'keyOrConstraint',
  chooser<TableElement | undefined>(
    {
      'KEY|INDEX': key,
      'PRIMARY|FOREIGN KEY': key,
      'UNIQUE|FULLTEXT|SPATIAL [KEY|INDEX]': key,
      'VECTOR KEY|INDEX': key,
      CONSTRAINT: constrained,
      CHECK: ({ offset }) => ({ kind: 'add-check', ifNotExists: false, check: check(offset) }),
      'PERIOD [IF NOT EXISTS] FOR': period,
    },
    () => undefined,
  ),
);
