import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { instant, startClocked } from '../../server/scheduler/testing/clocked';
import { readPrintedRows } from './client-output';
import { loadEvents, looksLikeEvents } from './load-events';

const FIXTURES = new URL('./fixtures/', import.meta.url);
const files = readdirSync(FIXTURES);
const read = (name: string) => readFileSync(new URL(name, FIXTURES), 'utf8');
const DAILY = 'ON SCHEDULE EVERY 1 DAY';

function load(text: string, from = '2027-03-10T00:00:00Z') {
  const session = startClocked(instant(from));
  const report = loadEvents(session.server, text);
  const events = session.events();
  return { ...session, report, events, names: events.map(({ database, name }) => `${database}.${name}`) };
}

it.each(files.filter((name) => name.endsWith('.json')))('runs the events as in %s', (name) => {
  const { from, to, firings } = JSON.parse(read(name));
  const text = read(files.find((file) => file !== name && file.split('.')[0] === name.split('.')[0]) ?? '');
  const { report, names, playUntil } = load(text, from);
  const played = playUntil(instant(to));
  const runsOf = (event: string) =>
    played.filter(({ database, name }) => `${database}.${name}` === event).map(({ at }) => at);
  expect([looksLikeEvents(text), report.problems, names.toSorted()]).toEqual([true, [], Object.keys(firings).sort()]);
  for (const event of names) expect(runsOf(event), event).toEqual(firings[event].map(instant));
});

it.each(['boxed', 'batch', 'raw', 'vertical'])('reads SHOW CREATE EVENT in its %s form', (form) => {
  const { report, events } = load(`MariaDB [shop]> SHOW CREATE EVENT m;\n${read(`create-${form}.txt`)}1 row in set\n`);
  expect(report).toMatchObject({ kind: 'show-create', eventStatements: 1, problems: [] });
  expect(events).toMatchObject([
    { database: 'shop', comment: 'a|b', body: "begin\n  do 'x | y\\\\n';\n\n\tdo 2;\nend" },
  ]);
});

it.each(['mysql>', 'mariadb>', 'MariaDB [(none)]>', 'MySQL [a]b]>'])(
  'ends a vertical row at the prompt %s',
  (prompt) => {
    const rows = read('list-vertical.txt')
      .replace(/^\d+ rows in set.*/m, '')
      .trimEnd();
    expect(readPrintedRows(`${rows}\n${prompt} exit\n`)).toEqual(readPrintedRows(rows));
  },
);

it.each([
  ['MariaDB [shop]>', 'shop'],
  ['mysql> \nMariaDB [(none)]> \nMySQL [a]b]>', 'a]b'],
])('takes the database from the prompt in %j', (prompts, database) => {
  expect(load(`${prompts} CREATE EVENT e ${DAILY} DO DO 1;`).names).toEqual([`${database}.e`]);
});

it.each(['boxed', 'batch', 'vertical'])('reads SHOW EVENTS in its %s form, with either line ending', (form) => {
  for (const ending of ['\n', '\r\n']) {
    const { report, names, events } = load(read(`list-${form}.txt`).replaceAll('\n', ending));
    expect([report.kind, report.problems, names]).toEqual(['show-events', [], ['d.a', 'd.b', 'd.c', 'd.g', 'd.m']]);
    expect(events[0]).toMatchObject({ next: instant('2030-01-01'), isRunnable: false });
    expect(events[4].status).toBe('DISABLED');
  }
});

it('names the events that vanish', () => {
  expect(load(read('billing.sql')).report.vanished).toEqual([
    { database: 'audit-log', name: 'one_off_before_restore' },
  ]);
});

it('mentions --events for a dump that has none', () => {
  expect(looksLikeEvents(read('no-events.sql'))).toBe(true);
  expect(load(read('no-events.sql')).report.advice).toContain('--events');
  expect(looksLikeEvents("CREATE TABLE event (a INT); INSERT INTO event VALUES ('CREATE EVENT e')")).toBe(false);
});

it('reports a bad statement with its line, and goes on', () => {
  const { report, names } = load(
    [
      'USE shop;',
      `CREATE EVENT a ON SCHEDULE\n EVERY DO DO 1;`,
      "SET time_zone = 'Mars';",
      `CREATE EVENT b ${DAILY} DO DO 1;`,
      "INSERT INTO t VALUES ('cut",
    ].join('\n'),
  );
  expect(names).toEqual(['shop.b']);
  expect(report.problems).toEqual([
    { line: 2, message: expect.stringContaining('syntax at line 3') },
    { line: 4, message: expect.stringContaining('1298') },
    { line: 6, message: expect.stringContaining('never closed') },
  ]);
});

it('does not take an event from a dump that ends inside it', () => {
  const dump = read('shop.sql');
  const { report, names } = load(dump.slice(0, dump.indexOf('UPDATE orders SET note') + 13));
  expect(names).toEqual(['shop.nightly_totals', 'shop.old_report']);
  expect(report.problems).toEqual([{ line: expect.any(Number), message: expect.stringContaining('a closing */') }]);
});

it('runs nothing inside a routine or a body, with or without DELIMITER', () => {
  const body = "BEGIN DO 1; SET time_zone = 'Asia/Tokyo'; DROP EVENT a; END";
  const { events, report } = load(`CREATE EVENT a ${DAILY} DO DO 1; CREATE PROCEDURE p() ${body};
    DELIMITER $$
    SET @zone = 'Europe/Rome'; SET time_zone = @zone$$ CREATE EVENT b ${DAILY} DO ${body}$$`);
  expect(report.problems).toEqual([]);
  expect(events.map(({ database, schedule }) => [database, schedule.zone.name])).toEqual([
    ['unnamed', 'SYSTEM'],
    ['unnamed', 'Europe/Rome'],
  ]);
});
