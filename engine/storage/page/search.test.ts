import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareWithRecord } from '../record/fields';
import { number, testTable } from '../testing/tables';

test('comparing leads gives the order that comparing byte by byte does, on every level', () => {
  const id = fc.oneof(fc.nat(600), fc.integer({ min: 0, max: 2 ** 32 - 1 }));
  const ids = fc.uniqueArray(id, { minLength: 60, maxLength: 100 });
  fc.assert(
    fc.property(ids, fc.array(id, { minLength: 20 }), fc.boolean(), (present, sought, compact) => {
      const { insert, rows, between, traceEvents, events, page, table } = testTable({ compact, poolBytes: 1 << 20 });
      insert(present.map((each) => ({ id: each, pad: 600 })));
      traceEvents();
      for (const each of [0, ...sought, ...present.slice(0, 5)]) {
        expect(rows(between(each, each))).toHaveLength(Number(present.includes(each)));
        for (const event of events.splice(0).filter((probe) => 'order' in probe)) {
          const order = compareWithRecord([number(each)], page(event.page.number), event.origin, table.clustered.shape);
          expect(event.order).toBe(order);
        }
      }
    }),
    { seed: 1, numRuns: 10 },
  );
});
