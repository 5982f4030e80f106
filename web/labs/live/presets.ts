/** The ready scenes, one for each workload, and the settings that go with any scene. */
import type { Preset } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';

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
