import { expect, test } from 'vitest';
import { layOutWaits } from './layout';

const thread = (key, ...children) => ({ key, kind: 'thread', label: key, notes: ['waits 268 s'], children });
const latch = (key, ...children) => ({
  key,
  kind: 'latch',
  label: 'adaptive hash index latch',
  notes: ['0x7f3d6a4be2c0'],
  children,
});
const waiters = (count) => Array.from({ length: count }, (_, i) => thread(`w${i}`));
const TREES = [
  { ...thread('root', latch('a', thread('b', latch('c', thread('d'))), ...waiters(10))), heading: 'The root' },
  { ...thread('e', latch('f', thread('g', latch('h')))), heading: 'A ring', waitsFor: 'h' },
];

test.each([
  [1400, 660],
  [760, 600],
  [780, 340],
  [370, 330],
])('in a room of %i by %i nothing overlaps, and no thread is lost', (width, height) => {
  const layout = layOutWaits(TREES, { width, height });
  expect(layout.width).toBe(width);
  expect(layout.fontSize).toBeGreaterThanOrEqual(14);
  for (const [i, a] of layout.nodes.entries()) {
    expect([a.x - a.width / 2, a.y - a.height / 2].every((edge) => edge >= 0)).toBe(true);
    expect(a.x + a.width / 2 <= layout.width && a.y + a.height / 2 <= layout.height).toBe(true);
    for (const b of layout.nodes.slice(0, i))
      expect(2 * Math.abs(a.x - b.x) >= a.width + b.width || 2 * Math.abs(a.y - b.y) >= a.height + b.height).toBe(true);
  }
  const threads = layout.nodes.filter(({ node }) => node.kind !== 'latch');
  expect(threads.reduce((sum, { node }) => sum + (node.count ?? 1), 0)).toBe(15);
});

test('the arrows of a ring close, and no others are marked', () => {
  const ring = layOutWaits(TREES, { width: 1400, height: 660 }).arrows.filter(({ isOnRing }) => isOnRing);
  expect(ring.map(({ from, to }) => from + to).sort()).toEqual(['eh', 'fe', 'gf', 'hg']);
});
