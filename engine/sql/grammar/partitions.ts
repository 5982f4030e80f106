// PARTITION BY, and the definitions of partitions. MariaDB: `partition_info`.
import type { NamedOption, Partition, Partitioning, PartitionScheme, PartitionValue } from '../parsed-schema-tree';
import { count, intervalUnit, label, looseCount, looseNumber, name, text } from './names';
import { anyExpression } from './nesting';
import { clauses, engineOption, optionWith } from './options';
import {
  accept,
  after,
  bracketed,
  bracketedList,
  type Choices,
  chooser,
  commaList,
  type Found,
  rule,
  when,
  wordAt,
  words,
} from './rules';

function schemeOf({ text: phrase }: Found): PartitionScheme {
  const method = /HASH|KEY|RANGE|LIST|SYSTEM_TIME/.exec(phrase)?.[0] as PartitionScheme['method'];
  return { method, isLinear: phrase.startsWith('LINEAR') };
}

const byExpression = (found: Found): PartitionScheme => ({ ...schemeOf(found), expression: bracketed(anyExpression) });

const byColumns = (found: Found): PartitionScheme => ({ ...schemeOf(found), columns: bracketedList(name) });

const HASHES: Choices<PartitionScheme> = {
  '[LINEAR] HASH': byExpression,
  '[LINEAR] KEY': (found) => {
    after('ALGORITHM =', count);
    return byColumns(found);
  },
};

/** When history moves on to the next partition is read, but not kept. */
function byTime(found: Found): PartitionScheme {
  const rotation =
    after('INTERVAL', () => [anyExpression(), intervalUnit(), after('STARTS', anyExpression)]) ??
    after('LIMIT', () => [looseNumber()]);
  when(
    () => rotation !== undefined,
    () => accept('AUTO'),
  );
  return schemeOf(found);
}

const scheme = chooser({
  ...HASHES,
  'RANGE|LIST': byExpression,
  'RANGE|LIST COLUMNS|FIELDS': byColumns,
  SYSTEM_TIME: byTime,
});

const subscheme = chooser(HASHES);

const partitionOption = rule(
  'partitionOption',
  chooser<NamedOption | undefined>(
    {
      '[STORAGE] ENGINE': optionWith(label),
      TABLESPACE: optionWith(label),
      'COMMENT|CONNECTION': optionWith(text),
      'DATA|INDEX DIRECTORY': optionWith(text),
      'MAX_ROWS|MIN_ROWS|NODEGROUP': optionWith(looseNumber),
    },
    engineOption,
  ),
);

const options = (): NamedOption[] => clauses(partitionOption, () => wordAt(1) === '(');

const value = chooser<PartitionValue>({ MAXVALUE: () => 'MAXVALUE', DEFAULT: () => 'DEFAULT' }, anyExpression);

const values = (): PartitionValue[] => bracketed(() => commaList(value));

const bound = chooser<Partial<Partition>>(
  {
    'VALUES LESS THAN MAXVALUE': () => ({ lessThan: ['MAXVALUE'] }),
    'VALUES LESS THAN': () => ({ lessThan: values() }),
    'VALUES IN': () => ({ among: values() }),
    DEFAULT: () => ({ among: ['DEFAULT'] }),
    HISTORY: () => ({ period: 'HISTORY' }),
    CURRENT: () => ({ period: 'CURRENT' }),
  },
  () => ({}),
);

const subpartitions = (): Partition['subpartitions'] =>
  bracketed(() => commaList(() => ({ name: words('SUBPARTITION') && label(), options: options() })));

/** The word PARTITION may be left out before the name. */
export const partition = rule('partition', (): Partition => {
  accept('PARTITION');
  return {
    name: name(),
    ...bound(),
    options: options(),
    subpartitions: when(() => wordAt(1) === '(', subpartitions) ?? [],
  };
});

export const partitionList = (): Partition[] => bracketed(() => commaList(partition));

export const partitionCount = (): number => when(() => wordAt(1) === 'Hex', looseCount, count);

/** What follows the words PARTITION BY. */
export const partitioning = rule(
  'partitioning',
  (offset: number): Partitioning => ({
    ...scheme(),
    count: after('PARTITIONS', partitionCount),
    subpartitioning: after('SUBPARTITION BY', () => ({
      ...subscheme(),
      count: after('SUBPARTITIONS', partitionCount),
    })),
    partitions: when(() => wordAt(1) === '(' && !/^(SELECT|WITH|\()$/.test(wordAt(2)), partitionList) ?? [],
    offset,
  }),
);
