/** What a scenario's thread does, as a task on the same latch code that storage uses. */
import type { Mode } from '../../latches/layout';
import { sweep } from '../../latches/monitor';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { destroy, readLock, unlockPrlock, writeLock } from '../../latches/prlock';
import { lockAtOnce, lockLatch, unlockAtOnce, unlockLatch } from '../../latches/rw-latch';
import { defineStep, defineTest, rejoin, type Step, type Task, type Thread } from '../../threads/thread';
import type { Operation } from './scenarios';
import { type Actor, latchNamed, type Stage, type StagedLatch } from './stage';

/** Reads and writes with no protection but the latch's, so a second holder loses an update. */
const critical = defineStep('critical', (thread, data, isWriting) => {
  const value = thread.words[data];
  thread.work();
  if (isWriting) thread.words[data] = value + 1;
});

const count = defineTest('count', ({ words }, counter, total) =>
  Atomics.add(words, counter, 1) + 1 === total ? 1 : 0,
);

export function workInside({ data }: StagedLatch, mode: Mode): Step {
  return critical(data, mode === 'X' ? 1 : 0);
}

function* lock(thread: Thread, { kind, address, ideal }: StagedLatch, mode: Mode): Task {
  const { site } = thread;
  if (ideal) yield* ideal.lock(thread, address, mode);
  else if (kind === 'prlock') yield* (mode === 'S' ? readLock : writeLock)(thread, address);
  else if (kind === 'mutex') {
    if (!enterAtOnce(thread, address, site)) yield* enterMutex(thread, address, site);
  } else if (!lockAtOnce(thread, address, mode, site)) yield* lockLatch(thread, address, mode, site);
}

function* unlock(thread: Thread, { kind, address, ideal }: StagedLatch, mode: Mode): Task {
  if (ideal) yield ideal.unlock(address, mode);
  else if (kind === 'prlock') yield* unlockPrlock(thread, address);
  else if (kind === 'mutex') {
    if (!exitAtOnce(thread, address)) yield* exitMutex(thread, address);
  } else if (!unlockAtOnce(thread, address, mode)) yield* unlockLatch(address, mode);
}

/** Lets a driver add to an operation, as real threads do to time a lock and to spend time inside it. */
export type Around = (operation: Operation, latch: StagedLatch, perform: Task) => Task;

export function* runProgram(
  stage: Stage,
  { role, sites }: Actor,
  thread: Thread,
  rounds: number,
  around?: Around,
): Task {
  while (!role) {
    rejoin(thread, 0);
    yield sweep(0);
  }
  for (let round = 0; round < rounds; round++) {
    let isLast = 0;
    for (const [line, operation] of role.operations.entries()) {
      if (operation.ifLast && !isLast) break;
      rejoin(thread, 0, round, line, isLast);
      thread.site = sites[line];
      const { verb, mode } = operation;
      const latch = latchNamed(stage, operation.latch);
      if (verb === 'critical') yield workInside(latch, mode);
      else if (verb === 'count') isLast = yield count(stage.countWord, stage.setup.threads * rounds);
      else if (verb === 'destroy') yield destroy(latch.address);
      else {
        const perform = (verb === 'lock' ? lock : unlock)(thread, latch, mode);
        yield* around ? around(operation, latch, perform) : perform;
      }
    }
  }
}
