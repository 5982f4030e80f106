import fc from 'fast-check';
import { expect, test } from 'vitest';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { DuplicateKey } from '../errors';
import { count, testTable } from '../testing/tables';

const KEYS = 600;
const key = fc.nat(KEYS);
const span = fc.oneof(fc.nat(3), fc.nat(60), fc.nat(KEYS));
const tag = fc.option(fc.nat(20));
const pad = fc.oneof(fc.nat(20), fc.nat(1000), fc.integer({ min: 700, max: 1000 }));

const operation = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('insert'),
      key,
      length: fc.nat(90),
      stride: fc.constantFrom(1, KEYS, 7, 173),
      tag,
      pad,
      skipsTaken: fc.nat(4),
    }),
  },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('delete'), key, span }) },
  {
    weight: 2,
    arbitrary: fc.record({ kind: fc.constant('update'), key, span, tag, pad, shift: fc.constantFrom(0, 0, 0, 1, 50) }),
  },
);

/** Applies an operation to both, and expects the table to refuse exactly when the map would get a duplicate. */
function apply(db, model, step, wideKey) {
  const next = new Map(model);
  const padOf = (id, wanted) => (wideKey ? 300 + ((id * 37) % 700) : wanted + (id % 3 === 0 && wanted > 800 ? 900 : 0));
  let isDuplicate = false;
  const put = (row) => {
    isDuplicate ||= next.has(row.id);
    next.set(row.id, row);
  };
  const inSpan = () =>
    [...model.values()].filter(({ id }) => id >= step.key && id <= step.key + step.span).sort((a, b) => a.id - b.id);
  let act = () => db.remove(step.key, step.key + step.span);
  if (step.kind === 'insert') {
    const ids = count(step.length, (i) => (step.key + i * step.stride) % (KEYS + 1)).filter(
      (id) => !step.skipsTaken || !model.has(id),
    );
    const rows = ids.map((id) => ({ id, tag: step.tag, pad: padOf(id, step.pad) }));
    rows.forEach(put);
    act = () => db.insert(rows);
  } else if (step.kind === 'update') {
    const change = ({ id }) => ({ id: id + step.shift, tag: step.tag, pad: padOf(id + step.shift, step.pad) });
    for (const row of inSpan()) {
      next.delete(row.id);
      put(change(row));
    }
    act = () => db.update(step.key, step.key + step.span, change);
  } else {
    for (const { id } of inSpan()) next.delete(id);
  }
  if (isDuplicate) expect(act).toThrow(DuplicateKey);
  else act();
  return isDuplicate ? model : next;
}

test('random inserts, updates and deletes agree with a sorted map, and every page and tree stays valid', () => {
  const reached = new Set();
  fc.assert(
    fc.property(
      fc.boolean(),
      fc.boolean(),
      fc.array(operation, { minLength: 20, maxLength: 40 }),
      (compact, wideKey, steps) => {
        const db = testTable({ compact, wideKey, secondaries: [{ name: 'by_tag', columns: [1], unique: false }] });
        db.thread.trace = (mark) => reached.add(mark.kind).add(mark.rule ?? mark.reason ?? mark.operation);
        let model = new Map();
        for (const step of steps) {
          model = apply(db, model, step, wideKey);
          expect(db.check()).toBeNull();
          expect(JSON.stringify(db.rows())).toBe(JSON.stringify([...model.values()].sort((a, b) => a.id - b.id)));
        }
        const sorted = [...model.values()].sort((a, b) => a.id - b.id);
        expect(db.rows({ backward: true })).toEqual(sorted.toReversed());
        expect(db.rows({ ...db.between(100, 300), backward: true })).toEqual(
          sorted.filter(({ id }) => id >= 100 && id <= 300).reverse(),
        );
        const byTag = sorted
          .filter((row) => row.tag !== null && row.tag >= 3 && row.tag <= 9)
          .sort((a, b) => a.tag - b.tag);
        expect(db.rows(db.between(3, 9), db.table.secondaries[0])).toEqual(byTag);
        expect(areAllLatchesFree(db.memory)).toBe(true);
      },
    ),
    { seed: 20021, numRuns: 60 },
  );
  const rareBranches = [
    ...[
      'slot-split',
      'slot-borrowed',
      'slots-merged',
      'free-record-reused',
      'heap-shrunk',
      'page-emptied',
      'reorganized',
    ],
    ...['root-raised', 'sibling-took-record', 'second-round', 'ascending', 'descending', 'middle'],
    ...['no-room', 'not-worth-reorganizing', 'sequential-reserve'],
    ...['records-merged', 'merge-declined', 'page-lifted', 'discard-chosen', 'undo'],
  ];
  expect(rareBranches.filter((branch) => !reached.has(branch))).toEqual([]);
});
