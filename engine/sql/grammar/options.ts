// The options of tables, databases, columns, keys and partitions. Most are a name, perhaps `=`, and a value.
import type { LockWait, NamedOption, ParsedTableOptions } from '../parsed-schema-tree';
import type { CollationClause } from '../schema-tree';
import { label, looseNumber, tableName, text } from './names';
import { waitSeconds } from './queries';
import {
  accept,
  action,
  bracketedList,
  type Choices,
  chooser,
  consume,
  type Found,
  fail,
  forgiving,
  here,
  isAt,
  isLenient,
  isNameAt,
  peek,
  rule,
  skipOne,
  textFrom,
  unmodelled,
  when,
  whilst,
  wordAt,
  words,
} from './rules';
import * as T from './tokens';

/** Whether an item of a list ends here, or the statement does. */
const isAtItemEnd = (): boolean => /^(EOF|[,;)])$/.test(wordAt(1));

/**
 * Reads clauses for as long as `read` finds one. A lenient reading passes over what it cannot read, and goes on to the
 * end of the item or to a word that `isEnd` knows.
 */
export function clauses<Clause>(read: () => Clause | undefined, isEnd?: () => boolean): Clause[] {
  const found: Clause[] = [];
  let isOver = false;
  whilst(
    () => !isOver,
    () => {
      const clause = forgiving(read);
      if (clause !== undefined) found.push(clause);
      else if (action(() => isLenient() && !isAtItemEnd() && !isEnd?.())) skipOne();
      else isOver = true;
    },
  );
  return found;
}

/** What several clauses say together. Of two that say the same thing, the later counts. */
export const combined = <Said extends object>(said: Said[]): Said =>
  said.reduce((all, one) => Object.assign(all, one), {} as Said);

export const numeral = (): string => consume(T.Numeral).image;

const isNumeralNext = (): boolean => wordAt(1) === '+' || isAt(1, T.Numeral) || isAt(1, T.Hex);

const orDefault = (value: () => string) => (): string => accept('DEFAULT')?.text ?? value();

/** Reads the value that follows an option's name. */
export function assigned<Value>(value: () => Value): Value {
  accept('=');
  return value();
}

export const optionWith =
  (value: () => string) =>
  ({ text: name, offset }: Found): NamedOption => ({ name, offset, value: assigned(value) });

export const flag = ({ text: name, offset }: Found): NamedOption => ({ name, offset });

const anyValue = orDefault(() => when(isNumeralNext, looseNumber, label));

/** An option that a storage engine defines, such as PAGE_COMPRESSED. MariaDB: `engine_option_value`. */
export const engineOption = (): NamedOption | undefined =>
  when(
    () => isNameAt(1) && wordAt(2) === '=',
    () => optionWith(anyValue)({ offset: here(), text: action(() => label().toUpperCase()) }),
  );

function encodingName(): string | undefined {
  accept('=');
  return when(
    () => wordAt(1) === 'DEFAULT',
    () => unmodelled('DEFAULT as a character set or a collation', words('DEFAULT').offset),
    label,
  );
}

export const encodingOptions = (prefix = ''): Choices<CollationClause> => ({
  [`${prefix} CHARSET`]: () => ({ charset: encodingName() }),
  [`${prefix} CHARACTER|CHAR SET`]: () => ({ charset: encodingName() }),
  [`${prefix} COLLATE`]: () => ({ collation: encodingName() }),
});

const among = (option: NamedOption | undefined): ParsedTableOptions | undefined => option && { others: [option] };

const other =
  (value: () => string) =>
  (found: Found): ParsedTableOptions => ({ others: [optionWith(value)(found)] });

function tableList(): string {
  const offset = here();
  bracketedList(tableName);
  return textFrom(offset);
}

const ROW_FORMATS = 'DEFAULT|DYNAMIC|COMPACT|REDUNDANT|COMPRESSED|FIXED|PAGE';

const tableOption = rule(
  'tableOption',
  chooser<ParsedTableOptions | undefined>(
    {
      ...encodingOptions('[DEFAULT]'),
      ENGINE: () => ({ engine: assigned(label) }),
      ROW_FORMAT: () => ({ rowFormat: assigned(() => words(ROW_FORMATS, 'a row format').text) }),
      COMMENT: () => ({ comment: assigned(text) }),
      CONNECTION: () => ({ connection: assigned(label) }),
      AUTO_INCREMENT: () => ({ autoIncrement: assigned(looseNumber) }),
      'AVG_ROW_LENGTH|CHECKSUM|TABLE_CHECKSUM|DELAY_KEY_WRITE|KEY_BLOCK_SIZE|MAX_ROWS|MIN_ROWS': other(looseNumber),
      'PACK_KEYS|PAGE_CHECKSUM|SEQUENCE|STATS_AUTO_RECALC|STATS_PERSISTENT|STATS_SAMPLE_PAGES|TRANSACTIONAL': other(
        orDefault(looseNumber),
      ),
      'DATA|INDEX DIRECTORY': other(text),
      PASSWORD: other(text),
      'INSERT_METHOD|TABLESPACE|STORAGE': other(label),
      UNION: other(tableList),
      'WITH SYSTEM VERSIONING': (found) => among(flag(found)),
    },
    () => among(engineOption()),
  ),
);

const databaseOption = rule(
  'databaseOption',
  chooser<ParsedTableOptions | undefined>(
    { ...encodingOptions('[DEFAULT]'), COMMENT: other(text), '[DEFAULT] ENCRYPTION': other(text) },
    () => undefined,
  ),
);

/** Every one of `others` is kept. */
function merged(all: ParsedTableOptions[]): ParsedTableOptions {
  const others = all.flatMap((options) => options.others ?? []);
  return others.length > 0 ? { ...combined(all), others } : combined(all);
}

const isAfterOptions = (): boolean => /^(PARTITION|AS|SELECT)$/.test(wordAt(1));

/** Those up to the next comma. */
export const tableOptionRun = (): ParsedTableOptions => merged(clauses(tableOption, isAfterOptions));

/** They may have commas between them. */
export function tableOptions(): ParsedTableOptions {
  const runs = [tableOptionRun()];
  whilst(
    () => wordAt(1) === ',',
    () => {
      const { offset } = words(',');
      runs.push(tableOptionRun());
      expectOptionAfter(offset);
    },
  );
  return merged(runs);
}

function expectOptionAfter(offset: number): void {
  action(() => peek(0).startOffset === offset && !isLenient() && fail('a table option'));
}

export const databaseOptions = (): ParsedTableOptions => merged(clauses(databaseOption));

export function lockWait(): LockWait | undefined {
  const offset = here();
  const seconds = waitSeconds();
  return seconds === undefined ? undefined : { seconds, offset };
}
