import { expect, test } from 'vitest';
import { readImportGraph } from './import-graph';
import { importFaults } from './import-rules';

const faultsOf = (imports) => importFaults(new Map(Object.entries(imports)));

test('the source has no circle, no upward import and none past a door', () => {
  const graph = readImportGraph(['engine', 'web']);
  expect(graph.get('engine/storage/page/records.ts')).toContain('engine/storage/page/directory.ts');
  expect(importFaults(graph)).toEqual([]);
});

test('imports that go down, or stay in their layer, or use a door, pass', () => {
  expect(
    faultsOf({
      'engine/storage/btree/search.ts': ['engine/storage/page/search.ts', 'engine/storage/btree/tree.ts', 'fflate'],
      'engine/server/plan/query.ts': ['engine/storage/handler.ts', 'engine/server/errors.ts'],
      'web/labs/pages/worker.ts': ['engine/scenes/pages/index.ts'],
      'web/workers/files.ts': ['engine/files/index.ts'],
    }),
  ).toEqual([]);
});

test.each([
  ['engine/storage/page/heap.ts', 'engine/storage/btree/tree.ts', 'btree is not listed before page'],
  ['engine/storage/log/log.ts', 'engine/storage/buffer/buffer-pool.ts', 'buffer is not listed before log'],
  ['engine/sql/parse.ts', 'engine/server/errors.ts', 'server is not listed before sql'],
  ['engine/server/statements/rows/insert.ts', 'engine/server/statements/table.ts', 'table is not listed before rows'],
  ['engine/server/new/thing.ts', 'engine/server/errors.ts', 'new has no place'],
  ['engine/server/plan/query.ts', 'engine/storage/table.ts', 'through storage/handler.ts alone'],
  ['engine/scenes/pages/frame.ts', 'd3-shape', 'knows nothing of the app'],
  ['web/labs/pages/View.tsx', 'engine/scenes/pages/index.ts', 'only doors to the engine'],
  ['web/labs/pages/worker.ts', 'engine/server/client.ts', 'uses its own engine/scenes'],
])('%s may not import %s', (file, target, reason) => {
  expect(faultsOf({ [file]: [target] })).toEqual([expect.stringContaining(reason)]);
});

test('a circle within one layer is named', () => {
  const [a, b, c] = ['a', 'b', 'c'].map((name) => `engine/time/${name}.ts`);
  expect(faultsOf({ [a]: [b], [b]: [c], [c]: [b] })).toEqual([`These import each other in a circle: ${b}, ${c}.`]);
});
