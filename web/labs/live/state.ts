/** What the lab keeps beside its scene. */
import type { LoggedStatement } from '../../workers/answers';
import type { Headline } from './headline';
import { PRESETS, type Settings, settingsOf } from './presets';
import type { LiveFrame } from './worker';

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

export interface LiveView {
  readonly settings: Settings;
  readonly phase: Phase;
  /** The last sample since the threads were started. */
  readonly sample: LiveFrame | null;
  readonly headline: Headline | null;
  readonly rates: readonly Rate[];
  readonly answers: readonly LoggedStatement[];
  /** The index that is drawn large, and the page whose directory is in Details. */
  readonly index: number;
  readonly page: number | null;
  readonly showsLanes: boolean;
}

export const FRESH_RUN = { sample: null, headline: null, rates: [], answers: [], index: 0, page: null } as const;

export const FIRST_VIEW: LiveView = {
  ...FRESH_RUN,
  settings: settingsOf(PRESETS[0]),
  phase: 'preparing',
  showsLanes: false,
};

export const PLOTTED_SECONDS = 20;
export const CLOCK_RATE = 300;
export const HAS_SHARED_MEMORY = typeof SharedArrayBuffer !== 'undefined';
