import { expect, test } from 'vitest';
import { treeCounts } from '../../storage/btree/tree';
import { attachMemory } from '../../threads/memory';
import { seededRandom } from '../../threads/random';
import { createStepper } from '../../threads/stepper';
import { runSeeded } from '../../threads/testing/run-seeded';
import { checkLive, liveStats, openConsole, recoverLive, requestStop, setUpLive } from '.';
import { Ledger } from './ledger';
import { programOf } from './roles';
import { runStepped, smallSetup } from './testing/stepped';

const seeds = (first, count) => Array.from({ length: count }, (_, i) => first + i);

function withSeed(seed, work) {
  try {
    return work();
  } catch (cause) {
    throw new Error(`Seed ${seed}: ${cause.message}`, { cause });
  }
}

test('seeded interleavings of all roles keep every invariant and the latch order', () => {
  const reached = new Set();
  for (const server of seeds(0, 8)) {
    const handle = setUpLive(smallSetup(server));
    const memory = attachMemory(handle.memory);
    const before = treeCounts(memory);
    for (const seed of seeds(100 * server, 25)) {
      withSeed(seed, () => {
        for (const name of runStepped(handle, seed, { statements: 10 })) reached.add(name);
        expect(checkLive(handle).violations).toEqual([]);
      });
    }
    for (const kind of ['splits', 'merges']) if (treeCounts(memory)[kind] > before[kind]) reached.add(kind);
    for (const { event } of liveStats(handle).firings) reached.add(event);
  }
  const rare = ['splits', 'merges', 'reserve-cell', 'wait-for-row-lock', 'wait-for-table-lock', 'live.hourly'];
  expect(rare.filter((each) => !reached.has(each))).toEqual([]);
});

test('a crash at any step loses no acknowledged statement and keeps no part of an unfinished one', () => {
  let inDoubt = 0;
  for (const server of seeds(10, 5)) {
    let handle = setUpLive(smallSetup(server));
    for (const seed of seeds(100 * server, 10)) {
      withSeed(seed, () => {
        runStepped(handle, seed, { statements: Infinity, steps: 1 + seededRandom(seed)(12_000) });
        handle = recoverLive(handle);
        const verdict = checkLive(handle);
        expect(verdict.violations).toEqual([]);
        expect(verdict.rows).toBe(verdict.acknowledgedRows);
        inDoubt += verdict.inDoubt;
      });
    }
  }
  expect(inDoubt).toBeGreaterThan(30);
});

/** Eight inserts each find their leaf and let go of the tree. They stand there while the others fill and split leaves. */
function overtakeInserts(seed, faults) {
  const handle = setUpLive({ ...smallSetup(seed), workload: 'random', connections: 16, rowsMax: 3000, faults });
  const sent = [];
  const stepper = createStepper(
    seeds(1, 16).map((id) => programOf(handle, id, { beforeStatement: (sql) => sent.push({ id, sql }) })),
  );
  const random = seededRandom(seed);
  const runUntil = (threads, isOver) => {
    const choices = () => stepper.runnable().filter((thread) => threads.includes(thread));
    while (!isOver() && choices().length > 0) {
      const thread = choices()[random(choices().length)];
      for (let i = 0; i < 2000 && !isOver() && stepper.canStep(thread); i++) stepper.step(thread);
    }
  };
  const sentBy = (thread) => sent.filter(({ id }) => id === thread + 1);
  // A thread's first statement reads the catalog, whose tree is not the one meant.
  for (const thread of seeds(0, 16)) runUntil([thread], () => sentBy(thread).length > 1);
  for (const thread of seeds(0, 8)) {
    const isInserting = () => sentBy(thread).at(-1).sql.startsWith('INSERT INTO live.orders');
    runUntil([thread], () => isInserting() && stepper.pending(thread).kind.name === 'drop-s');
    runUntil([thread], () => stepper.pending(thread).kind.name === 'guard-exit');
    if (stepper.canStep(thread)) stepper.step(thread);
  }
  const before = sent.length;
  runUntil(seeds(8, 8), () => sent.length > before + 300);
  requestStop(handle);
  runSeeded(stepper, random);
  return checkLive(handle).violations;
}

test('the checks fail when leaves are not latched', () => {
  const damagesTree = (seed) => {
    try {
      return /^live\.orders: Index PRIMARY, page \d+/.test(overtakeInserts(seed, ['no-leaf-latch'])[0]);
    } catch {
      // A connection noticed first, which says nothing about the checks at the end.
      return false;
    }
  };
  const seed = seeds(0, 10).find(damagesTree);
  expect(seed).toBeDefined();
  expect(overtakeInserts(seed, [])).toEqual([]);
});

test('the checks notice a lost row, a half-done statement and a thread that never finished', () => {
  const handle = setUpLive(smallSetup(1));
  const ledger = new Ledger(handle, 1);
  const [empty, full] = [true, false].map((isEmpty) =>
    seeds(0, ledger.slots).find((slot) => !ledger.orderIn(slot) === isEmpty),
  );
  ledger.begin({ rows: [{ slot: empty, order: { id: 9999, customer: 1, n: 0 } }] });
  ledger.acknowledge();
  expect(checkLive(handle).violations).toEqual(['Row 9999 was acknowledged, but is missing.']);

  ledger.begin({ rows: [empty, full].map((slot) => ({ slot, order: null })) });
  const recovered = recoverLive(handle);
  expect(checkLive(recovered).violations[0]).toMatch(/client 1 was neither answered nor found whole or absent/);

  const abandoned = setUpLive(smallSetup(1));
  runStepped(abandoned, 1, { statements: Infinity, steps: 500 });
  expect(checkLive(abandoned).violations.join()).toMatch(/still holds the table lock/);
});

test.each([
  ['SELECT COUNT(*) FROM live.orders', false],
  ['INSERT INTO live.orders VALUES (1, 1, 1, "taken")', false],
  ['DROP USER clerk@localhost; DROP SERVER replica; DROP TABLE live.ticks', false],
  ['USE live; UPDATE orders SET n = 7', true],
  ['DELETE FROM live.orders', true],
  ['DROP DATABASE live', true],
])('the threads carry on after the console runs %s', (script, ledgerSkipped) => {
  const handle = setUpLive(smallSetup(3));
  expect(openConsole(handle).run(script)).toHaveLength(script.split(';').length);
  runStepped(handle, 3, { statements: 25 });
  expect(checkLive(handle)).toMatchObject({ violations: [], ledgerSkipped });
});

test('a bad setup is refused by name', () => {
  expect(() => setUpLive({ ...smallSetup(1), connections: 17 })).toThrow('1 to 16 connections, not 17');
  expect(() => setUpLive({ ...smallSetup(1), zone: 'Mars/Olympus' })).toThrow('a known time zone, not Mars/Olympus');
});
