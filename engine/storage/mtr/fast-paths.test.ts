// A mini-transaction's plain calls against the tasks that they stand in for, access by access.
import { describe, expect, test } from 'vitest';
import { clearCounters } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { enterMutex, exitMutex } from '../../latches/mutex';
import { watchMemory } from '../../latches/testing/accesses';
import { createThread, runAlone, runToEnd } from '../../threads/thread';
import { FILE_HEADER } from '../format/page-layout';
import { setSibling } from '../page/page';
import { createStorageMemory, startStorage } from '../start';
import { makeLogRoom } from './checkpoint';
import {
  beginMiniTransaction,
  commitAtOnce,
  commitMiniTransaction,
  createPage,
  dropPage,
  latch,
  latchAtOnce,
  pinPage,
  releaseEarly,
  releaseEarlyAtOnce,
} from './mini-transaction';

const PAGE_SIZE = 4096;

/** Runs some work in a new mini-transaction that has fetched two pages, after `setUp` has done its part with them. */
function observe(logBytes, setUp, work) {
  const { memory, record } = watchMemory(createStorageMemory({ poolBytes: 1 << 20, logBytes }));
  const [thread, other] = [0, 1].map((id) => createThread(memory, id));
  const run = (task) => runAlone(thread, task);
  function begin() {
    const miniTransaction = beginMiniTransaction(thread);
    run(makeLogRoom(miniTransaction, 4 * PAGE_SIZE));
    return miniTransaction;
  }
  startStorage(thread);
  const creating = begin();
  for (const number of [3, 4]) run(createPage(creating, { space: 1, number }, PAGE_SIZE));
  run(commitMiniTransaction(creating));

  const miniTransaction = begin();
  const pages = [3, 4].map((number) => run(pinPage(miniTransaction, 1, number)));
  const hold = (i, mode) => run(latch(miniTransaction, pages[i], mode));
  const stage = { thread, other, miniTransaction, pages, hold };
  setUp(stage);
  const { result, accesses } = record(() => work(stage), {
    meanwhile: () => runAlone(other, exitMutex(other, memory.at.log)),
    glance: () => pages.map(({ bytes }) => bytes.subarray(FILE_HEADER.lsn, FILE_HEADER.type)),
  });
  clearCounters(thread);
  const bytes = Buffer.concat([memory.buffer, memory.durable?.buffer ?? []].map((buffer) => new Uint8Array(buffer)));
  return { result, accesses, bytes, holds: miniTransaction.holds.map(({ latch, mode }) => [latch, mode]) };
}

const asTask = (task) => (stage) => runToEnd(Object.assign(stage.thread, { fastPaths: false }), task(stage));

const take = (mode) => ({
  atOnce: ({ miniTransaction, pages }) => latchAtOnce(miniTransaction, pages[1], mode, 'page', LEVEL.FSP_PAGE),
  task: ({ miniTransaction, pages }) => latch(miniTransaction, pages[1], mode, 'page', LEVEL.FSP_PAGE),
});
const release = {
  atOnce: ({ miniTransaction, pages }) => releaseEarlyAtOnce(miniTransaction, pages[0], 'page'),
  task: ({ miniTransaction, pages }) => releaseEarly(miniTransaction, pages[0], 'page'),
};
const commit = {
  atOnce: ({ miniTransaction }) => commitAtOnce(miniTransaction),
  task: ({ miniTransaction }) => commitMiniTransaction(miniTransaction),
};

const debugging = ({ thread }) => Object.assign(thread, { debug: 'record' });
const reading = ({ hold }) => [hold(0, 'S'), hold(1, 'S')];
const changing = ({ hold }) => [hold(0, 'S'), setSibling(hold(1, 'X'), 'left', 3)];

describe.each([
  ['without a log', undefined],
  ['with a log', 1 << 20],
])('%s', (_, logBytes) => {
  /** A stepped commit also writes half of its group, so that a crash can tear it, and reads the log's words for that. */
  const comparable = (operation, accesses) =>
    operation === commit && logBytes ? accesses.filter((line) => !line.startsWith('read')) : accesses;

  test.each([
    ['latch a page in S', take('S'), debugging],
    ['latch a page in X', take('X'), debugging],
    ['release a page early', release, reading],
    ['commit a read', commit, reading],
    ['commit a change', commit, changing],
  ])('the fast path to %s makes the accesses of the task', (_, operation, setUp) => {
    const [fast, task] = [operation.atOnce, asTask(operation.task)].map((work) => observe(logBytes, setUp, work));
    expect(fast.result).toBeTruthy();
    expect(task.accesses).not.toEqual([]);
    expect(comparable(operation, fast.accesses)).toEqual(comparable(operation, task.accesses));
    expect(fast.holds).toEqual(task.holds);
    expect(fast.bytes.equals(task.bytes)).toBe(true);
  });

  test.each([
    ['the log mutex is taken', ({ other }) => runAlone(other, enterMutex(other, other.memory.at.log, 0))],
    ['a page has been freed', ({ miniTransaction, pages }) => dropPage(miniTransaction, pages[1])],
  ])('a commit declines when %s, and leaves the task all its work', (_, hinder) => {
    const setUp = (stage) => [changing(stage), hinder(stage)];
    const alone = observe(logBytes, setUp, asTask(commit.task));
    const both = observe(logBytes, setUp, (stage) => [commit.atOnce(stage), asTask(commit.task)(stage)][0]);
    expect([both.result, both.holds, both.bytes.equals(alone.bytes)]).toEqual([false, [], true]);
  });
});
