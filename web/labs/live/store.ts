/** The state of the Live server lab. */
import { create } from 'zustand';
import { createPlayer } from '../../player/player';
import type { LiveFrame, LiveSetup, LiveVerdict, LoggedStatement, RecoveryFrame } from '../../workers/live';

export type Phase =
  | 'preparing'
  | 'ready'
  | 'running'
  | 'pausing'
  | 'paused'
  | 'stopping'
  | 'stopped'
  | 'recovering'
  | 'recovered'
  | 'failed';
export type Rate = Readonly<Record<'seconds' | 'statements' | 'osWaits' | 'rowWaits', number>>;

export interface LiveState {
  readonly settings: Pick<LiveSetup, 'workload' | 'connections' | 'checksOrder'>;
  readonly restMilliseconds: (typeof RESTS)[number][0];
  readonly phase: Phase;
  readonly frame: LiveFrame | null;
  readonly recovery: RecoveryFrame | null;
  readonly verdict: LiveVerdict | null;
  readonly rates: readonly Rate[];
  readonly answers: readonly LoggedStatement[];
  readonly problem: string | null;
  readonly fetching: boolean;
  readonly index: number;
  readonly page: number | null;
  readonly litThread: number | null;
}

export const RESTS = [
  [200, 'Very slow'],
  [20, 'Slow'],
  [2, 'Brisk'],
  [0, 'Full speed'],
] as const;
export const FIRST_SETTINGS = {
  settings: { workload: 'mixed', connections: 4, checksOrder: false },
  restMilliseconds: 20,
} as const;
export const PLOTTED_SECONDS = 20;
export const CLOCK_RATE = 300;

export const player = createPlayer();

export const useLive = create<LiveState>(() => ({
  ...FIRST_SETTINGS,
  phase: 'preparing',
  frame: null,
  recovery: null,
  verdict: null,
  rates: [],
  answers: [],
  problem: null,
  fetching: false,
  index: 0,
  page: null,
  litThread: null,
}));

export function pointingAt(thread: number): { onPointerEnter: () => void; onPointerLeave: () => void } {
  return {
    onPointerEnter: () => useLive.setState({ litThread: thread }),
    onPointerLeave: () => useLive.setState({ litThread: null }),
  };
}
