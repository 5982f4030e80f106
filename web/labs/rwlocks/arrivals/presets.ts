/** The ready scenes in which the same threads come to both locks. */
import type { Preset } from '../../../player/lab-adapter';
import type { Arrival } from '../worker';

export interface ArrivalsPreset extends Preset {
  readonly note: string;
  readonly arrivals: readonly Arrival[];
}

export const HOLD_TICKS = { S: 4, X: 2 } as const;

const reader = (at: number, hold: number = HOLD_TICKS.S): Arrival => ({ mode: 'S', at, hold });
const writer = (at: number): Arrival => ({ mode: 'X', at, hold: HOLD_TICKS.X });

export const ARRIVALS_PRESETS: readonly ArrivalsPreset[] = [
  {
    id: 'side-by-side',
    title: 'A writer among readers',
    note: 'Watch the reader after the writer.',
    arrivals: [reader(1), reader(2), writer(3), reader(4), reader(6), reader(8), reader(11)],
  },
  {
    id: 'starvation',
    title: 'Starve a writer',
    note: 'Readers overlap; watch the writer wait.',
    arrivals: [reader(1), writer(2), ...[3, 6, 9, 12, 15, 18, 21, 24].map((at) => reader(at))],
  },
  {
    id: 'blocked-readers',
    title: 'Block the readers',
    note: 'T0 is slow; watch the quick readers.',
    arrivals: [reader(1, 12), writer(2), reader(3, 1), reader(5, 1), reader(7, 1), reader(9, 1)],
  },
];
