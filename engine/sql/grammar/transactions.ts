// Transactions, savepoints and table locks.
import { ParseError } from '../parse-error';
import type { Isolation, TableLock, TransactionStatement, TransactionTraits } from '../parsed-tree';
import { type ParsedStatement, type Statements, unsupported } from '../statement-tree';
import { byteString, label, looseNumber, name, SCOPE, scopeIn, tableName } from './names';
import { waitSeconds } from './queries';
import { accept, after, choice, chooser, commaList, type Found, here, isNameAt, when, wordAt } from './rules';
import { tableAlias } from './tables';

const ACCESS = {
  'READ ONLY|WRITE': ({ text: phrase }: Found): TransactionTraits => ({ isReadOnly: phrase === 'READ ONLY' }),
};

const startTrait = chooser<TransactionTraits>({
  ...ACCESS,
  'WITH CONSISTENT SNAPSHOT': () => ({ withSnapshot: true }),
});

const level = ({ text: phrase }: Found): TransactionTraits => ({ isolation: phrase as Isolation });

const isolation = chooser(
  { 'READ UNCOMMITTED|COMMITTED': level, 'REPEATABLE READ': level, SERIALIZABLE: level },
  'an isolation level',
);

const setTrait = chooser<TransactionTraits>({ ...ACCESS, 'ISOLATION LEVEL': isolation });

/** `mayRepeat` lets one be given again, though never contradicted. */
function traits(trait: () => TransactionTraits, mayRepeat = false): TransactionTraits {
  const all: TransactionTraits = {};
  commaList(() => {
    const offset = here();
    const given = trait();
    const [key] = Object.keys(given) as (keyof TransactionTraits)[];
    if (key in all && !(mayRepeat && all[key] === given[key]))
      throw new ParseError('syntax', 'each characteristic once', offset);
    return Object.assign(all, given);
  });
  return all;
}

const isOn = (phrase: Found | undefined): boolean | undefined => phrase && !phrase.text.includes('NO');

const ending =
  (kind: 'commit' | 'rollback') =>
  ({ offset }: Found): TransactionStatement => {
    const chain = isOn(accept('AND [NO] CHAIN'));
    // A connection that is released cannot begin another transaction.
    return { kind, chain, release: isOn(accept(chain ? 'NO RELEASE' : '[NO] RELEASE')), offset };
  };

function tableLock(): TableLock {
  const table = { ...tableName(), alias: tableAlias() };
  const mode = choice<TableLock['mode']>({
    'READ [LOCAL]': () => 'READ',
    '[LOW_PRIORITY] WRITE': () => 'WRITE',
    'WRITE CONCURRENT': () => 'WRITE',
  });
  return { table, mode };
}

const xaId = (): unknown => [byteString(), after(',', () => [byteString(), after(',', looseNumber)])];

function distributed({ offset }: Found): ParsedStatement {
  choice<unknown>({
    'START|BEGIN': () => [xaId(), accept('JOIN|RESUME')],
    END: () => [xaId(), accept('SUSPEND [FOR MIGRATE]')],
    'PREPARE|ROLLBACK': xaId,
    COMMIT: () => [xaId(), accept('ONE PHASE')],
    RECOVER: () => after('FORMAT =', label),
  });
  return unsupported('XA transactions', offset);
}

export const transactionStatements: Statements = {
  'BEGIN [WORK]': ({ offset }) => ({ kind: 'begin', offset }),
  'START TRANSACTION': ({ offset }) => ({
    kind: 'begin',
    ...when(
      () => /^(READ|WITH)$/.test(wordAt(1)),
      () => traits(startTrait, true),
    ),
    offset,
  }),
  [`SET [${SCOPE}] TRANSACTION`]: ({ text: phrase, offset }) => ({
    kind: 'set-transaction',
    scope: scopeIn(phrase),
    ...traits(setTrait),
    offset,
  }),
  'COMMIT [WORK]': ending('commit'),
  'ROLLBACK [WORK]': ending('rollback'),
  SAVEPOINT: ({ offset }) => ({ kind: 'savepoint', name: name(), offset }),
  'ROLLBACK [WORK] TO': ({ offset }) => {
    when(
      () => isNameAt(2),
      () => accept('SAVEPOINT'),
    );
    return { kind: 'rollback-to-savepoint', name: name(), offset };
  },
  'RELEASE SAVEPOINT': ({ offset }) => ({ kind: 'release-savepoint', name: name(), offset }),
  'LOCK TABLE|TABLES': ({ offset }) => ({
    kind: 'lock-tables',
    locks: commaList(tableLock),
    waitSeconds: waitSeconds(),
    offset,
  }),
  'UNLOCK TABLE|TABLES': ({ offset }) => ({ kind: 'unlock-tables', offset }),
  XA: distributed,
};
