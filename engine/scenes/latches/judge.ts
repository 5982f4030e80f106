/** The checker. It stands outside the protocols, and judges by the lists of holds and by who is asleep. */

import { holdsOf } from '../../latches/holds';
import { PRLOCK } from '../../latches/layout';
import { isGrantable, readCells } from '../../latches/wait-array';
import { waitersOn } from '../../threads/os-sync';
import type { Step, Thread } from '../../threads/thread';
import { latchAround, type Stage } from './stage';

export type Violation = 'exclusion-violated' | 'use-after-destroy' | 'reader-blocked' | 'lost-wakeup' | 'deadlock';

function sharesWrongly({ memory, actors }: Stage, thread: Thread): boolean {
  return holdsOf(memory, thread.id).some((own) =>
    actors.some(
      ({ thread: other }) =>
        other.id !== thread.id &&
        holdsOf(memory, other.id).some(({ latch, mode }) => latch === own.latch && (mode !== 'S' || own.mode !== 'S')),
    ),
  );
}

export function violationAfter(stage: Stage, thread: Thread, { kind, target, argument }: Step): Violation | null {
  const { words } = stage.memory;
  if (sharesWrongly(stage, thread)) return 'exclusion-violated';
  if (latchAround(stage, target)?.address !== target || latchAround(stage, target)?.kind !== 'prlock') return null;
  if (words[target + PRLOCK.destroyed] && kind.name !== 'destroy') return 'use-after-destroy';
  const isReaderHeldUp =
    kind.name === 'cond-wait' && argument === PRLOCK.readersGate && words[target + PRLOCK.activeReaders] > 0;
  return isReaderHeldUp && stage.setup.scenario === 'prlock' ? 'reader-blocked' : null;
}

/** The threads that sleep although what they wait for has come true. */
export function needlessSleepers({ memory, latches }: Stage): number[] {
  const inCells = readCells(memory).filter((cell) => cell.isWaiting && !cell.isEventSet && isGrantable(memory, cell));
  const onConditions = latches.flatMap(({ kind, address }) => {
    const unless = (field: number, condition: number): number[] =>
      memory.words[address + field] > 0 ? [] : waitersOn(memory, address + condition);
    if (kind !== 'prlock') return [];
    return [
      ...unless(PRLOCK.activeReaders, PRLOCK.noActiveReaders),
      ...unless(PRLOCK.writersWaitingReaders, PRLOCK.readersGate),
    ];
  });
  return [...inCells.map(({ thread }) => thread), ...onConditions];
}

export function violationWhenStuck(stage: Stage): Violation {
  return needlessSleepers(stage).length > 0 ? 'lost-wakeup' : 'deadlock';
}
