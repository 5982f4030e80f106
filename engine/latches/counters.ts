/** Latch statistics. Each thread counts in its own slot, so counting is exact and threads never contend for it. */
import { type Memory, THREADS_MAX } from '../threads/memory';
import { SLOT, type Thread, threadSlot } from '../threads/thread';

export const COUNTER = {
  mutexSpinWaits: 0,
  mutexSpinRounds: 1,
  mutexOsWaits: 2,
  mutexSystemCalls: 3,
  mutexExits: 4,
  sharedSpins: 5,
  sharedOsWaits: 6,
  sharedSystemCalls: 7,
  sharedExits: 8,
  exclusiveSpins: 9,
  exclusiveOsWaits: 10,
  exclusiveSystemCalls: 11,
  exclusiveExits: 12,
  prlockMutexLocks: 13,
  prlockWaits: 14,
  prlockSignals: 15,
} as const;

export type Counters = Record<keyof typeof COUNTER, number>;

export function count(thread: Thread, counter: number, amount = 1): void {
  thread.words[thread.slot + SLOT.counters + counter] += amount;
}

export function readCounters(memory: Memory): Counters {
  const totals: Counters = { ...COUNTER };
  for (const name of Object.keys(COUNTER) as (keyof Counters)[]) {
    totals[name] = 0;
    for (let id = 0; id < THREADS_MAX; id++)
      totals[name] += memory.words[threadSlot(memory, id) + SLOT.counters + COUNTER[name]] >>> 0;
  }
  return totals;
}

export function clearCounters({ words, slot }: Thread): void {
  words.fill(0, slot + SLOT.counters, slot + SLOT.counters + Object.keys(COUNTER).length);
}
