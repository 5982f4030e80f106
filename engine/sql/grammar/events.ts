// CREATE, ALTER and DROP EVENT. A body is kept as text, and is parsed when the event runs (compound.ts).
import { EOF } from 'chevrotain';
import type { Account, AlterEvent, CreateEvent, EventStatus, ScheduleClause } from '../event-tree';
import type { Statements } from '../statement-tree';
import { expression } from './expressions';
import { ifExists, ifNotExists, intervalUnit, tableName, text } from './names';
import { accept, action, after, fail, here, option, or, peek, rule, skip, source, wordAt, words } from './rules';

export const createEvent = rule('createEvent', (orReplace: boolean, definer?: Account): CreateEvent => {
  return {
    kind: 'create-event',
    orReplace,
    definer,
    ifNotExists: ifNotExists(),
    event: tableName(),
    schedule: schedule(),
    preserve: option(3, completion),
    status: option(4, status),
    comment: after('COMMENT', text),
    body: body(),
  };
});

export const alterEvent = rule('alterEvent', (definer?: Account): AlterEvent => {
  const event = tableName();
  const clauses = {
    schedule: option(2, {
      GATE: () => wordAt(2) === 'SCHEDULE',
      DEF: schedule,
    }),
    preserve: option(3, completion),
    renameTo: after('RENAME TO', tableName),
    status: option(5, status),
    comment: after('COMMENT', text),
    body: option(7, body),
  };
  action(() => {
    if (Object.values(clauses).every((clause) => clause === undefined)) fail('something to alter');
  });
  return { kind: 'alter-event', definer, event, ...clauses };
});

const schedule = rule('schedule', (): ScheduleClause => {
  words('ON SCHEDULE');
  return or<ScheduleClause>(1, [
    { ALT: () => words('AT') && { kind: 'at', at: expression() } },
    {
      ALT: () =>
        words('EVERY') && {
          kind: 'every',
          amount: expression(),
          unit: intervalUnit(),
          starts: after('STARTS', expression),
          ends: after('ENDS', expression),
        },
    },
  ]);
});

const completion = rule('completion', (): boolean => {
  words('ON COMPLETION');
  const negated = accept('NOT');
  words('PRESERVE');
  return !negated;
});

const status = rule(
  'status',
  (): EventStatus =>
    or<EventStatus>(1, [
      { ALT: () => words('ENABLE') && 'ENABLED' },
      {
        ALT: () => {
          words('DISABLE');
          return accept('ON SLAVE|REPLICA') ? 'SLAVESIDE_DISABLED' : 'DISABLED';
        },
      },
    ]),
);

/** The rest of the text, unparsed. A block must at least end, or a forgotten END would swallow a whole script. */
const body = rule('body', (): string => {
  words('DO');
  return action(() => {
    const first = peek(1);
    const atEnd = (): boolean => peek(1).tokenType === EOF || (wordAt(1) === ';' && peek(2).tokenType === EOF);
    if (atEnd()) fail('a statement');
    const isBlock = /^BEGIN$/i.test(peek(peek(2).image === ':' ? 3 : 1).image);
    while (!atEnd()) skip();
    if (isBlock && wordAt(0) !== 'END' && wordAt(-1) !== 'END') fail('END');
    return source().slice(first.startOffset, here()).trimEnd();
  });
});

export const eventStatements: Statements = {
  'CREATE [OR REPLACE] EVENT': (head) => createEvent(head.text.includes('REPLACE')),
  'ALTER EVENT': () => alterEvent(),
  'DROP EVENT': () => ({ kind: 'drop-event', ifExists: ifExists(), event: tableName() }),
};
