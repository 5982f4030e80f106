/**
 * The lab's ready scenes, one for each workload, the settings that go with any scene, and what the lab keeps beside it.
 */
import type { Preset } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import type { LoggedStatement } from '../../workers/answers';
import type { Headline } from './headline';
import type { LiveFrame, LivePage, LiveTree } from './worker';

export type Settings = SceneOf<'live'>['setup'];

export interface LivePreset extends Preset {
  readonly id: Settings['workload'];
  readonly about: string;
}

export const PRESETS: readonly LivePreset[] = [
  {
    id: 'mixed',
    title: 'Mixed',
    about: 'They insert, update, delete and read. Watch pages split, then crash the server.',
  },
  { id: 'ascending', title: 'Ascending keys', about: 'Each new row takes the next key. Watch where they meet.' },
  { id: 'random', title: 'Random keys', about: 'New rows get keys from all over. Watch how often they meet.' },
  { id: 'read-mostly', title: 'Read-mostly', about: 'Most only read. Watch who can share a page, and who must wait.' },
];

export const PACES: readonly (readonly [Settings['restMilliseconds'], string])[] = [
  [400, 'Slow motion'],
  [200, 'Very slow'],
  [20, 'Slow'],
  [2, 'Brisk'],
  [0, 'Full speed'],
];

export const settingsOf = ({ id }: LivePreset): Settings => ({
  workload: id,
  connections: 4,
  checksOrder: false,
  restMilliseconds: 400,
  checkpointsFirst: true,
});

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

const beneath = (page: LivePage): LivePage[] => [page, ...page.children.flatMap(beneath)];

/** Every page of the trees, with the leaves in key order. */
export const pagesIn = (trees: readonly LiveTree[]): LivePage[] =>
  trees.flatMap(({ root }) => (root ? beneath(root) : []));
