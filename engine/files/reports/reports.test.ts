import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { defineSite, rwLatchAt } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { createMutex, createRwLatch, THREAD_AND_LATCH_REGIONS } from '../../latches/lifecycle';
import { lockLatch } from '../../latches/rw-latch';
import { cellText } from '../../latches/wait-array';
import { createMemory } from '../../threads/memory';
import { createThread, runAlone } from '../../threads/thread';
import { readReport } from './read-report';

const folder = new URL('./fixtures/', import.meta.url);
const fixture = (name) => readFileSync(new URL(name, folder), 'utf8');
const CASES = readdirSync(folder).flatMap((name) => (name.endsWith('.txt') ? [name.slice(0, -4)] : []));
const runs = { seed: Number(process.env.FUZZ_SEED ?? 1), numRuns: Number(process.env.FUZZ_RUNS ?? 400) };
const waitsOf = (text) => readReport(text).waits?.map(({ readers: _, ...wait }) => wait);

const first = (thread, file = 'a.cc') =>
  `--Thread ${thread} has waited at ${file} line 7 for 9.00 seconds the semaphore:\n`;
const mutex = (thread, holder, latch = `0xaaa${holder}`) =>
  `${first(thread)}Mutex at ${latch}, Mutex LOG_SYS created log0log.cc:9, locked by ${holder}\n`;
const rw = (thread, ...lines) =>
  `${first(thread)}X-lock on RW-latch at 0xbeef created in file btr0sea.cc line 1\n${lines.join('\n')}\n`;
const writer = (thread, mode) => `a writer (thread id ${thread}) has reserved it in mode ${mode}`;
const [WARNING, HEADING] = ['InnoDB: Warning: a long semaphore wait:\n', '----------\nSEMAPHORES\n----------\n'];

it.each(CASES)('reads %s', (name) => {
  expect(waitsOf(fixture(`${name}.txt`))).toEqual(JSON.parse(fixture(`${name}.expected.json`)).waits);
});

it("reads the engine's own wait array", () => {
  const memory = createMemory(THREAD_AND_LATCH_REGIONS);
  const [holder, site] = [createThread(memory, 0), defineSite('tree', 1)];
  const [tree, log] = [rwLatchAt(memory.at.scenario), memory.at.scenario + 32];
  createRwLatch(holder, tree, site, LEVEL.INDEX_TREE);
  createMutex(holder, log, defineSite('mini-transaction', 1), LEVEL.LOG);
  runAlone(holder, lockLatch(holder, tree, 'X', site));
  const cell = (thread, latch, request) =>
    cellText(memory, { thread, latch, request, site, seconds: 1.5, isWaiting: true });
  expect(readReport(`${HEADING}${cell(1, tree, 'S')}\n${cell(2, log, 'mutex')}`)).toMatchObject({
    waits: [
      { thread: '1', file: 'tree', seconds: 1.5, wants: 'S', heldBy: '0' },
      { thread: '2', wants: 'mutex', heldBy: null },
    ],
    latches: [{ name: 'index tree latch' }, { name: 'redo log mutex' }],
  });
});

describe('a record', () => {
  it.each([
    [mutex(1, 2), '2'],
    [mutex(1, 'nobody', '0xaaaa'), null],
    [rw(1, writer(2, 'wait exclusive'), 'number of readers 1 (thread id 3)'), '2'],
    [rw(1, writer(1, 'wait exclusive'), 'number of readers 1 (thread id 3)'), '3'],
    [rw(1, writer(1, 'exclusive')), '1'],
    [rw(1, 'number of readers 1 (thread id 3)'), '3'],
    [rw(1, 'number of readers 2'), null],
    [rw(1) + rw(2, writer(3, 'exclusive')).replace(first(2), ''), null],
    [mutex(14000000001, 14000000002).slice(0, -2), null],
  ])('names the holder in %j', (text, heldBy) => {
    expect(waitsOf(text)).toMatchObject([{ heldBy }]);
  });

  it('may come from Windows, escaped or not', () => {
    const file = String.raw`..\new\row\trx0trx.c`;
    const text = `${first(1, file)}Mutex at 00000000012AB4F0 created file ${file} line 3, lock var 1\n`;
    for (const form of [text, JSON.stringify({ log: text }), text.replaceAll('\n', '\\n')])
      expect(waitsOf(form)).toMatchObject([{ file, latch: '0x00000000012ab4f0' }]);
  });

  it('may have lost its file, but not its address', () => {
    expect(waitsOf(`${first(1)}${first(2, '')}Mutex at 0xabcd\n${first(3)}Mutex at 0x`)).toMatchObject([
      { thread: '2', file: '' },
    ]);
  });
});

it.each([
  [[WARNING, 1, WARNING, 2, WARNING, 1], '12'],
  [[WARNING, 1, 'Starts InnoDB Monitor\n', WARNING, 2], '2'],
  [[WARNING, 1, HEADING, 2], '2'],
  [[HEADING, 1, WARNING, 2], '2'],
  [[HEADING, 1, HEADING], '1'],
  [[1, 'OS WAIT ARRAY INFO: signal count 3\n', WARNING, 2], '2'],
  [[HEADING, 1, 'more of the SEMAPHORES section:\n', 2], '12'],
])('uses the last report of %j', (parts, threads) => {
  const text = parts.map((part) => (typeof part === 'number' ? mutex(part, 9) : part)).join('');
  expect(waitsOf(text).map(({ thread }) => thread)).toEqual([...threads]);
});

describe('the chain', () => {
  it('puts the root that blocks most first', () => {
    const { roots, cycle, verdict, latches } = readReport(mutex(1, 8) + mutex(2, 3) + mutex(3, 9) + mutex(4, 2));
    expect(roots).toEqual([
      { thread: '9', latch: '0xaaa9', blocks: 3 },
      { thread: '8', latch: '0xaaa8', blocks: 1 },
    ]);
    expect([cycle, latches[0].name]).toEqual([null, 'redo log mutex']);
    expect(verdict).toMatch(/^Thread 9 is at the root/);
  });

  it('finds a cycle, but not through a wait that has ended or a thread that waits for its own I/O', () => {
    const circle = mutex(1, 2) + mutex(2, 3) + mutex(3, 2);
    expect(readReport(circle)).toMatchObject({ cycle: ['2', '3'], roots: [] });
    expect(readReport(`${circle}wait has ended`)).toMatchObject({ cycle: null, roots: [{ thread: '3', blocks: 2 }] });
    expect(readReport(rw(1, writer(1, 'exclusive'))).verdict).toMatch(/I\/O thread, which is no deadlock/);
  });

  it('names the last known thread when readers are the root', () => {
    const { roots, verdict } = readReport(fixture('mysql80-sx-double-spaced.txt'));
    expect(roots).toEqual([{ thread: null, latch: '0x7f6fb31e8a48', blocks: 3 }]);
    expect(verdict).toMatch(/^Thread 140114906113792 .*page latch.*readers/);
  });
});

it.each([
  [`${HEADING}OS WAIT ARRAY INFO: reservation count 3`, /no thread was asleep/],
  [`${HEADING}------------\nTRANSACTIONS`, /MariaDB 10\.6/],
  [first(1), /no wait is complete/],
  ['SELECT 1', /no waits found/],
  [' '.repeat(100_000_001), /over 100,000,000 characters/],
])('says why text %# has no waits', (text, problem) => {
  expect(readReport(text).problem).toMatch(problem);
});

const eachLine = (change) => (text) => text.split('\n').map(change).join('\n');
const prefix = (start) => eachLine((line) => start + line);
const joined = (text) => text.replaceAll('\n', ' ');
const same = (text) => text;
const maybe = (...changes) => fc.constantFrom(same, ...changes);
/** Wraps count from the end of the prefix, as the server's own lines are the long ones. */
const wrap = (width, atSpaces) => (line) =>
  atSpaces
    ? line.replace(new RegExp(`(.{${width},}?) (?=\\S)`, 'g'), '$1\n')
    : line.replace(new RegExp(`.{${width}}(?=.)`, 'g'), '$&\n');

it('reads the same waits through any mix of damage', () => {
  const undamaged = ['mariadb101-listed-twice', 'mysql57-repeated-dumps', 'mysql80-sx-double-spaced'].map((name) =>
    fixture(`${name}.txt`),
  );
  undamaged.push(fixture('percona55-named-quoted.txt').replaceAll('\n> ', '\n'));
  undamaged.push(fixture('mysql55-batch-escaped.txt').replaceAll('\\n', '\n'));
  undamaged.push(mutex(140001, 140002) + rw(140002, 'number of readers 1 (thread id 140003)'));
  const damage = fc.record({
    start: fc.constantFrom('', '> ', '>> ', 'Mar  4 02:17:51 db-1 mysqld[8140]: ', 'db_1   | '),
    wrapped: fc.option(fc.tuple(fc.integer({ min: 30, max: 100 }), fc.boolean())),
    later: fc.tuple(
      maybe((text) => text.replaceAll('mode  ', 'mode ')),
      maybe((text) => `${text}\nStarts InnoDB Monitor\n${text}`),
      maybe(prefix('> '), prefix('> > '), prefix('web-db-1  | ')),
      maybe((text) => text.replaceAll('\n', '\n\n')),
      maybe(
        joined,
        (text) => text.replaceAll('\n', '\r\n'),
        (text) => text.replaceAll('\n', '\\n'),
        (text) => JSON.stringify({ log: text.replaceAll('\n', '\r\n') }).replaceAll('>', '\\u003e'),
      ),
      maybe((text) => `See:\`\`\`${text.trim()}\`\`\`Thanks`),
    ),
  });
  fc.assert(
    fc.property(fc.constantFrom(...undamaged), damage, (text, { start, wrapped, later }) => {
      const logged = eachLine((line) => start + (wrapped ? wrap(...wrapped)(line) : line))(text);
      // A word broken by a wrap and then joined with a space cannot be told from two words.
      fc.pre(!(wrapped && !wrapped[1] && later.includes(joined)));
      expect(waitsOf(later.reduce((damaged, change) => change(damaged), logged))).toEqual(waitsOf(text));
    }),
    runs,
  );
});

it('invents nothing when the text is cut anywhere', () => {
  for (const name of ['mariadb101-listed-twice', 'percona55-named-quoted', 'mysql80-sx-double-spaced']) {
    const text = fixture(`${name}.txt`);
    const whole = waitsOf(text);
    for (let at = 0; at < text.length; at += 5) {
      for (const wait of waitsOf(text.slice(at)) ?? []) expect(whole).toContainEqual(wait);
      for (const wait of waitsOf(text.slice(0, at)) ?? []) {
        const original = whole.find(({ thread }) => thread === wait.thread);
        expect([null, original.heldBy]).toContain(wait.heldBy);
        expect(original.latch.startsWith(wait.latch)).toBe(true);
      }
    }
  }
});

it('gives a sound report or a problem for spliced and garbled text', () => {
  const all = CASES.map((name) => fixture(`${name}.txt`)).join('');
  const slice = fc.tuple(fc.nat(all.length), fc.nat(700)).map(([at, length]) => all.slice(at, at + length));
  fc.assert(
    fc.property(fc.array(fc.oneof(slice, slice, fc.string({ unit: 'binary' })), { maxLength: 20 }), (pieces) => {
      const report = readReport(pieces.join(''));
      if ('problem' in report) return void expect(report.problem).toMatch(/no wait/);
      expect(new Set(report.waits.map(({ thread }) => thread)).size).toBe(report.waits.length);
      for (const { latch, seconds, line } of report.waits) {
        expect(latch).toMatch(/^0x[\da-f]+$/);
        expect(seconds + line).not.toBeNaN();
      }
      expect(report.roots.reduce((sum, { blocks }) => sum + blocks, 0)).toBeLessThanOrEqual(report.waits.length);
    }),
    runs,
  );
});
