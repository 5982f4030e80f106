/** The Latches lab's ready scenes. */
import { once, type SteppingPreset, until } from './stepping/preset';
import type { Plan } from './worker';

const CROWD = 16;
const sleepers = (from: number): Plan[] => Array.from({ length: CROWD - from }, (_, i) => until(from + i));

export const LATCH_PRESETS: readonly SteppingPreset[] = [
  {
    id: 'contention',
    title: 'Three threads, one mutex',
    note: 'Each thread wants the mutex once. Step them in any order you like, or watch one order play.',
    setup: { scenario: 'mutex', faults: [], threads: 3, rounds: 1 },
    show: [once(0), until(1), until(2), until(0), until(2, 'critical'), until(1), until(2), until(1)],
  },
  {
    id: 'lost-wakeup',
    title: 'Lose a wake-up',
    note: 'You are the scheduler, and the retry is gone. Leave a thread asleep on a free mutex.',
    setup: { scenario: 'mutex', faults: ['no-recheck'], threads: 2, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'test-and-set',
    title: 'Why test-and-set',
    note: 'Here reading the lock word and writing it are two steps. Get two threads inside at once.',
    setup: { scenario: 'mutex', faults: ['non-atomic-tas'], threads: 2, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'fence',
    title: 'The missing fence',
    note: 'The leaving thread reads the flag too early, and a wake-up is lost. The monitor’s sweep turns the hang into a stall.',
    setup: { scenario: 'mutex', faults: ['waiters-read-before-release', 'sweep'], threads: 2, rounds: 1 },
    show: [until(0, 'release'), until(1), until(0), until(2), until(1)],
  },
  {
    id: 'order',
    title: 'Latch order',
    note: 'A split, an insert and a scan each take several latches, from high levels to low. Watch the ladder on the right.',
    setup: { scenario: 'latch-order', faults: [], threads: 3, rounds: 1 },
    show: [once(1), once(1), until(0), until(2), once(1), until(0), until(1), until(0), until(2)],
  },
  {
    id: 'inverted',
    title: 'Against the order',
    note: 'The split takes the log mutex first. The rules object at once; can you make it really deadlock?',
    setup: { scenario: 'latch-order', faults: ['latch-order-inverted'], threads: 2, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'allowed-deadlock',
    title: 'A deadlock by the rules',
    note: 'The scan takes its leaves from right to left. All leaves share one level, so the rules admit every grant.',
    setup: { scenario: 'latch-order', faults: ['siblings-right-to-left'], threads: 3, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'crowd',
    title: 'Sixteen threads',
    note: 'One signal wakes every sleeper, and all but one go back to sleep.',
    setup: { scenario: 'mutex', faults: [], threads: CROWD, rounds: 1 },
    show: [once(0), ...sleepers(1), until(0), until(1, 'critical'), ...sleepers(2), { seed: 1 }],
  },
];
