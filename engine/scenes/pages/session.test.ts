import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bytesSource } from '../../files/tablespace';
import { fixtureBytes } from '../../files/testing/fixtures';
import { OpenFiles } from './open-files';
import { PagesSession } from './session';

const table = { database: 'd', name: 't' };
const sql = (text) => ({ kind: 'sql', text });
const load = (order, count) => ({ kind: 'load', table, order, count });

function scene(
  actions,
  { columns = 'id INT PRIMARY KEY, v VARCHAR(900) NOT NULL', rowFormat = 'dynamic', opened = [] } = {},
) {
  const setup = [sql(`CREATE DATABASE d; USE d; CREATE TABLE t (${columns}) CHARSET=latin1`)];
  const settings = { pageSize: 4096, rowFormat, rowWidth: 200 };
  return { setup: { kind: 'engine', settings, seed: 4, clock: 1_800_000_000, actions: setup }, actions, opened };
}

function play(played) {
  const session = new PagesSession();
  const timeline = session.play(played);
  const frames = Array.from({ length: timeline.length + 1 }, (_, position) => session.frame(position, null));
  return { session, timeline, frames, events: frames.slice(1).map(({ step }) => step.event) };
}

const action = fc.oneof(
  fc.record({
    kind: fc.constant('load'),
    table: fc.constant(table),
    order: fc.constantFrom('ascending', 'descending', 'random'),
    count: fc.integer({ min: 1, max: 60 }),
  }),
  fc.record({
    kind: fc.constantFrom('delete', 'find', 'update', 'grow'),
    table: fc.constant(table),
    key: fc.constant(null),
  }),
  fc
    .constantFrom(
      'DELETE FROM t WHERE id % 3 > 0',
      'DELETE FROM t',
      'OPTIMIZE TABLE t',
      'UPDATE t SET id = 7',
      'CREATE INDEX i ON t (id)',
    )
    .map(sql),
);

test('stepping back shows exactly the frames that stepping forward did, and settled pages are valid', () => {
  fc.assert(
    fc.property(
      fc.array(action, { minLength: 3, maxLength: 7 }),
      fc.constantFrom('dynamic', 'redundant'),
      (actions, rowFormat) => {
        const { session, frames, timeline } = play(scene(actions, { rowFormat }));
        for (const frame of frames.toReversed()) {
          expect(JSON.stringify(session.frame(frame.position, null))).toBe(JSON.stringify(frame));
          if (frame.step?.event.kind === 'statement-ended')
            expect([frame.focus.fault, frame.step.latches]).toEqual([null, []]);
          for (const { levels, summary } of frame.trees)
            expect(levels.flatMap(({ pages }) => pages)).toHaveLength(summary.pageCount);
        }
        const buttons = timeline.actions.filter((_, i) => actions[i].kind !== 'sql');
        expect(buttons.flatMap(({ statements }) => statements.filter(({ answer }) => answer.error))).toEqual([]);
      },
    ),
    { seed: 17, numRuns: 15 },
  );
});

test('adding actions one by one, with scrubbing in between, gives the same run as the scene alone', () => {
  const actions = [load('random', 50), sql('DELETE FROM t WHERE id > 40'), load('descending', 30)];
  const session = new PagesSession();
  for (let count = 1; count < actions.length; count++) {
    session.play(scene(actions.slice(0, count)));
    session.frame(2, null);
  }
  const { length } = session.play(scene(actions));
  expect(session.frame(length, null)).toEqual(play(scene(actions)).frames.at(-1));
});

test('a load is folded into counted steps, which open down to single rows and change nothing', () => {
  const actions = [load('ascending', 15)];
  const folds = ({ events }) => events.filter(({ kind }) => kind === 'rows-folded').map(({ fold }) => fold);
  const closed = play(scene(actions));
  expect(folds(closed)).toEqual([{ action: 0, from: 0, to: 15 }]);
  const byRow = play(scene(actions, { opened: folds(closed) }));
  expect(folds(byRow).map(({ from, to }) => to - from)).toEqual(Array(15).fill(1));
  const eighth = play(scene(actions, { opened: [...folds(closed), folds(byRow)[7]] }));
  expect(eighth.events.map(({ kind }) => kind).slice(7, 8)).toEqual(['search-began']);
  expect(eighth.events.filter(({ kind }) => kind === 'slot-split')).toHaveLength(1);
  expect(folds(eighth)).toHaveLength(14);
  expect(eighth.frames.at(-1).panes).toEqual(closed.frames.at(-1).panes);
});

test('a long load shows its first splits, counts the rest, and stays short', () => {
  const { events, frames } = play(scene([load('random', 3000)]));
  const shown = events.filter(({ kind }) => kind === 'records-moved').length;
  const counted = events.reduce((sum, { splits = 0 }) => sum + splits, 0);
  const { pageCount, levels } = frames.at(-1).trees[0].summary;
  expect(shown).toBeGreaterThan(0);
  expect(shown + counted).toBe(pageCount - levels);
  expect(events.length).toBeLessThan(80);
});

test('records keep their identity as a split moves them', () => {
  const { frames, events } = play(scene([load('ascending', 20)]));
  const moved = events.findIndex(({ kind }) => kind === 'records-moved') + 1;
  const { page, other } = events[moved - 1];
  const identities = ({ panes }) =>
    [page.number, other].map((number) =>
      panes
        .find(({ id }) => id.number === number)
        .listed.slice(1, -1)
        .map(({ identity }) => identity),
    );
  const [before, after] = [identities(frames[moved - 1]), identities(frames[moved])];
  expect(before[1]).toEqual([]);
  expect(after[1]).toHaveLength(events[moved - 1].count);
  expect(after.flat()).toEqual(before[0]);
});

test('a group keeps its identity: only a split makes one, and only a merge ends one', () => {
  const seen = new Set();
  const change = fc.oneof(
    fc.constant({ kind: 'insert', table, keys: null }),
    fc.constant({ kind: 'delete', table, key: null }),
  );
  fc.assert(
    fc.property(fc.array(change, { minLength: 30, maxLength: 40 }), (changes) => {
      const { frames } = play(scene([load('random', 40), ...changes], { columns: 'id INT PRIMARY KEY' }));
      for (const [i, { step, focus }] of frames.entries()) {
        if (i < 2) continue;
        const [{ event }, was, is] = [step, frames[i - 1].focus.page.groups, focus.page.groups];
        seen.add(event.kind);
        if (event.kind === 'slot-split') {
          expect(is.toSpliced(event.slot, 1)).toEqual(was);
          expect(was.map(({ id }) => id)).not.toContain(is[event.slot].id);
          expect([is[event.slot - 1].colour, is[event.slot + 1].colour]).not.toContain(is[event.slot].colour);
        } else expect(is).toEqual(event.kind === 'slots-merged' ? was.toSpliced(event.slot, 1) : was);
      }
    }),
    { seed: 5, numRuns: 4 },
  );
  expect([...seen]).toEqual(expect.arrayContaining(['slot-split', 'slot-borrowed', 'slots-merged']));
});

test('a walk is one step, each halving of a leaf’s directory is another, and the search counts both', () => {
  const find = { kind: 'find', table, key: 310 };
  const { frames, timeline } = play(scene([load('ascending', 40), find]));
  const stops = timeline.stops.filter((stop) => stop > timeline.actions[1].start).map((stop) => frames[stop]);
  expect(stops.map(({ step }) => step.event.kind)).toEqual([
    'search-began',
    'pointer-followed',
    'slot-probed',
    'slot-probed',
    'record-read',
    'statement-ended',
  ]);
  const made = frames
    .slice(timeline.actions[1].start + 1)
    .filter(({ step }) => /probed|compared/.test(step.event.kind));
  expect(stops.at(-1).search).toMatchObject({ key: '310', walking: 31 });
  expect(stops.at(-1).search.comparisons.map(({ position }) => position)).toEqual(made.map(({ position }) => position));
});

test('the map of the file shows pages that are freed, and then used again', () => {
  const { frames, timeline } = play(
    scene([load('ascending', 200), sql('DELETE FROM t WHERE id > 200'), load('ascending', 100)]),
  );
  const [full, emptied, refilled] = timeline.actions.map(({ end }) => frames[end]);
  const used = ({ files: [{ map }] }) => map.indexes.filter((index) => index > 0).length;
  for (const frame of [full, emptied, refilled]) expect(used(frame)).toBe(frame.trees[0].summary.pageCount);
  expect(used(emptied)).toBeLessThan(used(refilled));
  expect(refilled.files[0].map.kinds).toHaveLength(emptied.files[0].size);
});

test('a query reads a secondary index alone unless it needs another column', () => {
  const columns = 'id INT PRIMARY KEY, n INT, v VARCHAR(900), KEY by_n (n)';
  const indexesRead = (query) => {
    const { frames } = play(scene([load('ascending', 9), sql(query)], { columns }));
    return frames.filter(({ step }) => step?.event.kind === 'record-read').map(({ focus }) => focus.index.name);
  };
  expect(indexesRead('SELECT id FROM t WHERE n = 47')).toEqual(['by_n']);
  expect(indexesRead('SELECT id FROM t WHERE n = 47 ORDER BY v')).toEqual(['by_n', 'PRIMARY']);
});

test('any damaged byte can be drawn, and is put back before the engine goes on', () => {
  const sound = play(scene([load('ascending', 40), load('random', 5)])).frames.at(-1);
  const offset = fc.oneof(fc.nat(400), fc.integer({ min: 4070, max: 4095 }));
  fc.assert(
    fc.property(fc.integer({ min: 3, max: 5 }), offset, fc.nat(255), (number, at, value) => {
      const page = { space: sound.focus.page.id.space, number };
      const session = new PagesSession();
      const { actions, length } = session.play(
        scene([load('ascending', 40), { kind: 'damage', page, offset: at, value }, load('random', 5)]),
      );
      const damaged = session.frame(actions[1].end, null);
      expect(damaged.step.event.kind).toBe('damaged');
      expect(session.frame(actions[1].end + 1, null).focus.fault).toBeNull();
      expect([damaged.focus.page.id, damaged.focus.page.bytes[at]]).toEqual([page, value]);
      expect(session.frame(length, null).panes).toEqual(sound.panes);
    }),
    { seed: 2, numRuns: 120 },
  );
});

test('a file is shown with its checksums, and damaging it leaves the file alone', () => {
  const bytes = fixtureBytes('ibd/three-levels-compact-4k.ibd.gz');
  const session = new PagesSession();
  expect(new OpenFiles(session).open(bytesSource(bytes))).toMatchObject({
    pageSize: 4096,
    checksums: ['full_crc32'],
    findings: [],
  });
  expect(new OpenFiles(session).open(bytesSource(new Uint8Array(9)))).toMatch(/not an InnoDB tablespace/);
  const damage = { kind: 'damage', page: { space: 0, number: 5 }, offset: 55, value: 99 };
  session.play({ setup: { kind: 'file' }, actions: [damage], opened: [] });
  expect(session.frame(1, null).focus).toMatchObject({ fault: { check: 7 }, checksum: { matches: false } });
  const { trees, focus } = session.frame(0, { page: damage.page });
  expect(focus).toMatchObject({ fault: null, checksum: { matches: true } });
  expect(trees.map(({ levels }) => levels.length)).toEqual([3, 3]);
  expect(bytes).toEqual(fixtureBytes('ibd/three-levels-compact-4k.ibd.gz'));
});

test('a large file shows a page before it has been verified', () => {
  const bytes = new Uint8Array(32 * 2 ** 20);
  bytes.set(fixtureBytes('ibd/three-levels-compact-4k.ibd.gz'));
  const heard = [];
  const witness = { preview: (frame) => heard.push(frame), progress: (share) => heard.push(share) };
  expect(new OpenFiles(new PagesSession()).open(bytesSource(bytes), witness)).toMatchObject({ findings: [] });
  expect(heard[0]).toMatchObject({ trees: [], focus: { page: { id: { number: 3 } }, checksum: { matches: true } } });
  expect(heard.at(-1)).toBe(1);
});
