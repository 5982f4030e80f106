/** The Latches lab's ready scenes. */
import { once, type SteppingPreset, until } from './stepping/preset';
import type { Plan } from './worker';

const CROWD = 16;
const inTurn = (from: number): Plan[] => Array.from({ length: CROWD - from }, (_, i) => until(from + i));

export const LATCH_PRESETS: readonly SteppingPreset[] = [
  {
    id: 'contention',
    title: 'Three threads, one mutex',
    note: 'Three threads want one mutex, which lets in one at a time. Watch what those that find the door shut do, and how they learn that it is open again.',
    setup: { scenario: 'mutex', faults: [], threads: 3, rounds: 1 },
    show: [once(0), until(1), until(2), until(0), until(2, 'critical'), until(1), until(2), until(1)],
  },
  {
    id: 'lost-wakeup',
    title: 'Lose a wake-up',
    note: 'One step has been struck out: the last try before sleeping. Watch when T0 looks at the flag, and when T1 raises it.',
    setup: { scenario: 'mutex', faults: ['no-recheck'], threads: 2, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'test-and-set',
    title: 'Why test-and-set',
    note: 'Here, looking at the door and shutting it are two steps instead of one. Watch what can happen in between.',
    setup: { scenario: 'mutex', faults: ['non-atomic-tas'], threads: 2, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'fence',
    title: 'The missing fence',
    note: 'A processor lets the leaving thread look at the flag too early. M is the monitor, a thread that checks on the sleepers now and then.',
    setup: { scenario: 'mutex', faults: ['waiters-read-before-release', 'sweep'], threads: 2, rounds: 1 },
    show: [until(0, 'release'), until(1), until(0), until(2), until(1)],
  },
  {
    id: 'order',
    title: 'Latch order',
    note: 'A page split, an insert and a scan each need several latches. Watch each work its way down, from high levels to low.',
    setup: { scenario: 'latch-order', faults: [], threads: 3, rounds: 1 },
    show: [once(1), once(1), until(0), until(2), once(1), until(0), until(1), until(0), until(2)],
  },
  {
    id: 'inverted',
    title: 'Against the order',
    note: 'Here the split takes the log first, and the insert takes it last. Watch what each holds when it has to wait.',
    setup: { scenario: 'latch-order', faults: ['latch-order-inverted'], threads: 2, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'allowed-deadlock',
    title: 'A deadlock by the rules',
    note: 'The scan takes the leaves from right to left, and the split from left to right. Both leaves have the same level.',
    setup: { scenario: 'latch-order', faults: ['siblings-right-to-left'], threads: 3, rounds: 1 },
    show: 'explore',
  },
  {
    id: 'crowd',
    title: 'Sixteen threads',
    note: 'The same mutex with sixteen threads. Watch how many one signal wakes, and how many of those get in.',
    setup: { scenario: 'mutex', faults: [], threads: CROWD, rounds: 1 },
    show: [once(0), ...inTurn(1), until(0), until(1, 'critical'), ...inTurn(2), ...inTurn(1)],
  },
];
