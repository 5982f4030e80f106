import { expect, test } from 'vitest';
import { createThread } from '../../threads/thread';
import { beginMiniTransaction, findPageAtOnce } from '../mtr/mini-transaction';
import { createStorageMemory } from '../start';
import { addBlock, pageHintsOf, removeBlock } from './buffer-pool';

function pool() {
  const memory = createStorageMemory({ poolBytes: 1 << 20 });
  const thread = createThread(memory, 0);
  const add = (space, number) => addBlock(thread, { space, number }, 4096);
  return { memory, thread, add, pageHints: pageHintsOf(memory) };
}

test('a page is recalled once it has been found, and no other in its stead', () => {
  const { add, pageHints } = pool();
  const block = add(1, 3);
  expect(pageHints.recall(1, 3)).toBeNull();
  pageHints.find(1, 3);
  expect(pageHints.recall(1, 3).block).toBe(block);
  expect(pageHints.recall(1, 3 + 2 ** 20)).toBeNull();
  expect(pageHints.recall(1 + 2 ** 20, 3)).toBeNull();
});

test('a page that was freed, and made again in another block, is not recalled in the old one', () => {
  const { memory, add, pageHints } = pool();
  const old = add(1, 3);
  pageHints.find(1, 3);
  removeBlock(memory, old);
  expect(pageHints.recall(1, 3)).toBeNull();
  expect(add(2, 9)).toBe(old);
  const moved = add(1, 3);
  expect(pageHints.recall(1, 3)).toBeNull();
  expect(pageHints.find(1, 3).block).toBe(moved);
});

test('a stepped thread goes to the page hash every time', () => {
  const { thread, add, pageHints } = pool();
  const block = add(1, 3);
  pageHints.find(1, 3);
  expect(findPageAtOnce(beginMiniTransaction(thread), 1, 3).block).toBe(block);
  expect(findPageAtOnce(beginMiniTransaction({ ...thread, fastPaths: false }), 1, 3)).toBeNull();
});
