/** The RW locks lab's ready scenes: arrivals fed to both locks, and scenarios on one. */
import type { Arrival } from '../../workers/latches';
import { once, type StagePreset, until } from '../latches/presets';

export interface ArrivalsPreset {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly arrivals: readonly Arrival[];
  /** The tick at which the scene opens. */
  readonly opensAt: number;
}

const reader = (at: number, hold = 4): Arrival => ({ mode: 'S', at, hold });
const writer = (at: number, hold = 2): Arrival => ({ mode: 'X', at, hold });

export const ARRIVALS_PRESETS: readonly ArrivalsPreset[] = [
  {
    id: 'side-by-side',
    title: 'A writer among readers',
    note: 'Two readers are inside and a writer has come. More readers are on their way. Who goes next?',
    arrivals: [reader(1), reader(2), writer(3), reader(4), reader(6), reader(8), reader(11)],
    opensAt: 3,
  },
  {
    id: 'starvation',
    title: 'Starve a writer',
    note: 'Each reader arrives before the last has left. One lock makes the writer wait for them all.',
    arrivals: [reader(1), writer(2), ...[3, 6, 9, 12, 15, 18, 21, 24].map((at) => reader(at))],
    opensAt: 2,
  },
  {
    id: 'blocked-readers',
    title: 'Block the readers',
    note: 'One slow reader, and a writer behind it. In one lock, quick readers now wait for both.',
    arrivals: [reader(1, 12), writer(2), reader(3, 1), reader(5, 1), reader(7, 1), reader(9, 1)],
    opensAt: 2,
  },
];

export const RW_PRESETS: readonly StagePreset[] = [
  {
    id: 'prlock',
    title: 'The prlock, step by step',
    note: 'A reader only counts itself. A writer keeps the mutex, but gives it up while it waits for readers.',
    setup: { scenario: 'prlock', faults: [], threads: 4, rounds: 1 },
    button: 'Watch a reader pass',
    show: [once(1), until(0), once(3), until(1), until(3), once(0), until(2), until(0), until(2)],
  },
  {
    id: 'rw-latch',
    title: 'The rw-latch, step by step',
    note: 'A writer that finds readers claims wait-ex, and the next reader has to sleep behind it.',
    setup: { scenario: 'rw-latch', faults: [], threads: 4, rounds: 1 },
    button: 'Watch a reader queue',
    show: [once(1), until(2), until(3), until(1), until(2), until(3), until(0)],
  },
  {
    id: 'uncontended',
    title: 'The cost of a write',
    note: 'With nobody else about, a write lock and unlock cost one mutex lock and no signal. Watch the counters.',
    setup: { scenario: 'prlock', faults: [], threads: 1, rounds: 1 },
    button: 'Lock and unlock',
    show: [until(0)],
  },
  {
    id: 'detector',
    title: 'Why prefer readers',
    note: 'Two deadlock detectors read-lock A and B in opposite orders. Here the locks prefer writers; untick that and search again.',
    setup: { scenario: 'mdl-detector', faults: ['writer-preference'], threads: 4, rounds: 1 },
    button: 'Show me the deadlock',
    show: 'explore',
  },
  {
    id: 'destroy',
    title: 'Destroy after unlock',
    note: 'The last thread destroys the lock. Here another may still signal after unlocking; untick that and search again.',
    setup: { scenario: 'prlock-destroy', faults: ['signal-after-release'], threads: 3, rounds: 1 },
    button: 'Show me the late signal',
    show: 'explore',
  },
  {
    id: 'while',
    title: '“while”, not “if”',
    note: 'A woken writer does not look again. Slip a reader in between the signal and the writer’s waking.',
    setup: { scenario: 'prlock', faults: ['if-instead-of-while'], threads: 4, rounds: 1 },
    button: 'Show me',
    show: 'explore',
  },
  {
    id: 'recursive-s',
    title: 'Never take S twice',
    note: 'A reader asks for S again. That works, unless a writer has arrived in between.',
    setup: { scenario: 'rw-latch', faults: ['recursive-s'], threads: 2, rounds: 1 },
    button: 'Show me',
    show: 'explore',
  },
];
