/** Latch statistics. Each thread counts in its own slot, so counting is exact and threads never contend for it. */
import { type Memory, THREADS_MAX } from '../threads/memory';
import { type Thread, threadSlot } from '../threads/thread';

/** Offsets in a thread's slot; word 0 belongs to the wait array. */
export const COUNTER = {
  mutexSpinWaits: 1,
  mutexSpinRounds: 2,
  mutexOsWaits: 3,
  mutexSystemCalls: 4,
  mutexExits: 5,
  sharedSpins: 6,
  sharedOsWaits: 7,
  sharedSystemCalls: 8,
  sharedExits: 9,
  exclusiveSpins: 10,
  exclusiveOsWaits: 11,
  exclusiveSystemCalls: 12,
  exclusiveExits: 13,
} as const;

export type Counters = Record<keyof typeof COUNTER, number>;

export function count(thread: Thread, counter: number, amount = 1): void {
  thread.words[thread.slot + counter] += amount;
}

export function readCounters(memory: Memory): Counters {
  const totals: Counters = { ...COUNTER };
  for (const name of Object.keys(COUNTER) as (keyof Counters)[]) {
    totals[name] = 0;
    for (let id = 0; id < THREADS_MAX; id++) totals[name] += memory.words[threadSlot(memory, id) + COUNTER[name]] >>> 0;
  }
  return totals;
}
