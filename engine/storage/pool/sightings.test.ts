import { expect, test } from 'vitest';
import { createMemory } from '../../threads/memory';
import { createThread } from '../../threads/thread';
import { addBlock, removeBlock } from './buffer-pool';
import { beginMini, findPageAtOnce } from './mini-transaction';
import { sightingsOf } from './sightings';

function pool() {
  const memory = createMemory({ poolBytes: 1 << 20 });
  const thread = createThread(memory, 0);
  const add = (space, number) => addBlock(thread, { space, number }, 4096);
  return { memory, thread, add, sightings: sightingsOf(memory) };
}

test('a page is recalled once it has been found, and no other in its stead', () => {
  const { add, sightings } = pool();
  const block = add(1, 3);
  expect(sightings.recall(1, 3)).toBeNull();
  sightings.find(1, 3);
  expect(sightings.recall(1, 3).block).toBe(block);
  expect(sightings.recall(1, 3 + 2 ** 20)).toBeNull();
  expect(sightings.recall(1 + 2 ** 20, 3)).toBeNull();
});

test('a page that was freed, and made again in another block, is not recalled in the old one', () => {
  const { memory, add, sightings } = pool();
  const old = add(1, 3);
  sightings.find(1, 3);
  removeBlock(memory, old);
  expect(sightings.recall(1, 3)).toBeNull();
  expect(add(2, 9)).toBe(old);
  const moved = add(1, 3);
  expect(sightings.recall(1, 3)).toBeNull();
  expect(sightings.find(1, 3).block).toBe(moved);
});

test('a stepped thread goes to the page hash every time', () => {
  const { thread, add, sightings } = pool();
  const block = add(1, 3);
  sightings.find(1, 3);
  expect(findPageAtOnce(beginMini(thread), 1, 3).block).toBe(block);
  expect(findPageAtOnce(beginMini({ ...thread, fastPaths: false }), 1, 3)).toBeNull();
});
