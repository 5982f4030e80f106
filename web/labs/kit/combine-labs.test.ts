import { expect, test } from 'vitest';
import { combineLabs } from './combine-labs';

const partFor = (kind, open = async () => {}) => ({ presets: [], kinds: [kind], open, subscribe: () => () => {} });
const refuse = () => Promise.reject(new Error('refused'));

test('a scene that is refused leaves the part that was on screen', async () => {
  const parts = [partFor('latches'), partFor('report', refuse)];
  const { adapter, useActive } = combineLabs(...parts);
  await expect(adapter.open({ kind: 'report' })).rejects.toThrow('refused');
  expect(useActive.getState().part).toBe(parts[0]);
});

test('a scene that fails after another was asked for leaves that other on screen', async () => {
  const parts = [partFor('latches', refuse), partFor('report')];
  const { adapter, useActive } = combineLabs(...parts);
  await Promise.allSettled([adapter.open({ kind: 'latches' }), adapter.open({ kind: 'report' })]);
  expect(useActive.getState().part).toBe(parts[1]);
});
