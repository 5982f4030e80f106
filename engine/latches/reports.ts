/**
 * The server's full report on its latches, and the check that prints it.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0.
 */
import { type Memory, THREADS_MAX } from '../threads/memory';
import type { Thread } from '../threads/thread';
import { FatalLatchError, holdsOf, levelsHeld } from './holds';
import { MUTEX, RW_LATCH, readCounters, WRITER } from './layout';
import { LEVEL } from './levels';
import { isRwLatchTaken, listMutexes, listRwLatches } from './lifecycle';
import { addressText, siteText, waitArrayText } from './wait-array';

export const heading = (title: string): string[] => ['-'.repeat(title.length), title, '-'.repeat(title.length)];

/** InnoDB: `mutex_list_print_info`. */
function mutexListText(memory: Memory): string {
  const { words } = memory;
  const mutexes = listMutexes(memory);
  const line = (mutex: number): string =>
    `Locked mutex: addr ${addressText(mutex)} thread ${words[mutex + MUTEX.owner] - 1} file ${siteText(words[mutex + MUTEX.grantSite])}`;
  const taken = mutexes.filter((mutex) => words[mutex + MUTEX.word] === 1);
  return [...heading('MUTEX INFO'), ...taken.map(line), `Total number of mutexes ${mutexes.length}`].join('\n');
}

function holdLines(memory: Memory, latch: number): string[] {
  const field = (name: keyof typeof RW_LATCH): number => memory.words[latch + RW_LATCH[name]];
  const line = (id: number, site: number, mode: string): string =>
    `Locked: thread ${id} file ${siteText(site)}  ${mode}`;
  const listed = Array.from({ length: THREADS_MAX }, (_, id) =>
    holdsOf(memory, id).flatMap((hold) => (hold.latch === latch ? [line(id, hold.site, `${hold.mode}-LOCK`)] : [])),
  );
  // These two are on no thread's list, but the latch itself knows of them.
  const isClaimed = field('writer') === WRITER.waitExclusive;
  const isPassed = field('writer') !== WRITER.none && field('pass') !== 0;
  const mode = `${isClaimed ? 'WAIT ' : ''}X-LOCK${isPassed ? ` pass value ${field('pass')}` : ''}`;
  return [
    ...listed.flat(),
    ...(isClaimed || isPassed ? [line(field('writerThread') - 1, field('claimSite'), mode)] : []),
  ];
}

/** InnoDB: `rw_lock_list_print_info`. */
function rwLatchListText(memory: Memory): string {
  const { words } = memory;
  const latches = listRwLatches(memory);
  const lines = latches
    .filter((latch) => isRwLatchTaken(words, latch) || words[latch + RW_LATCH.waiters])
    .flatMap((latch) => [
      `RW-LOCK: ${addressText(latch)}${words[latch + RW_LATCH.waiters] ? ' Waiters for the lock exist' : ''}`,
      ...holdLines(memory, latch),
    ]);
  return [...heading('RW-LATCH INFO'), ...lines, `Total number of rw-locks ${latches.length}`].join('\n');
}

/** InnoDB: `sync_print_wait_info`. */
export function waitInfoText(memory: Memory): string {
  const sum = readCounters(memory);
  return [
    `Mutex exits ${sum.mutexExits}, rws exits ${sum.sharedExits}, rwx exits ${sum.exclusiveExits}`,
    `Mutex spin waits ${sum.mutexSpinWaits}, rounds ${sum.mutexSpinRounds}, OS waits ${sum.mutexOsWaits}`,
    `RW-shared spins ${sum.sharedSpins}, OS waits ${sum.sharedOsWaits}; RW-excl spins ${sum.exclusiveSpins}, OS waits ${sum.exclusiveOsWaits}`,
  ].join('\n');
}

/** InnoDB: `sync_print`. */
export function fullReport(memory: Memory): string {
  return [mutexListText, rwLatchListText, waitArrayText, waitInfoText].map((part) => part(memory)).join('\n');
}

const TOLERATED: readonly number[] = [LEVEL.DICT, LEVEL.FOREIGN_KEY_CHECK, LEVEL.PURGE_IS_RUNNING];

/**
 * For places where a thread should hold nothing. It passes unless the latch order is being checked. InnoDB:
 * `sync_thread_levels_empty_gen`.
 */
export function assertNoLevelsHeld({ memory, id, debug }: Thread, form: 'strict' | 'lenient'): void {
  if (debug === 'off' || debug === 'record') return;
  const held = levelsHeld(memory, id).filter((level) => form === 'strict' || !TOLERATED.includes(level));
  if (held.length > 0)
    throw new FatalLatchError(`Thread ${id} still holds a latch of level ${held[0]}\n${fullReport(memory)}`);
}
