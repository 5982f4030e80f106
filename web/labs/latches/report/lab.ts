/** The part of the Latches lab that shows a real server's semaphore report. It has no ready scenes. */
import { type Captured, type Facts, fileLeftOut, type Preset } from '../../../player/lab-adapter';
import type { SceneOf } from '../../../player/stored/scene-format';
import { createLab } from '../../kit/create-lab';
import type { Lab, Staging } from '../../kit/lab-types';
import { narrate } from './words';
import type { ReportSession, SemaphoreReport } from './worker';

interface ReportView {
  /** Null for the user's own report, which is never stored or shared. */
  readonly stored: SceneOf<'report'> | null;
  /** What is stored and shared in its place. */
  readonly earlier: Captured | null;
}

function factsOf({ waits, latches, roots, cycle }: SemaphoreReport): Facts {
  return {
    'threads waiting': waits.length,
    'latches waited for': latches.length,
    'longest wait in seconds': waits.reduce((longest, { seconds }) => Math.max(longest, seconds), 0),
    'root thread': roots[0] ? (roots[0].thread ?? 'not named') : 'none',
    'root latch': latches.find(({ address }) => address === roots[0]?.latch)?.name ?? roots[0]?.latch ?? 'none',
    'threads behind the root': roots[0]?.blocks ?? 0,
    deadlock: cycle !== null,
  };
}

const START: ReportView = { stored: null, earlier: null };

export const lab: Lab<ReportSession, ReportView, Preset> = createLab({
  kinds: ['report'],
  presets: [],
  view: START,
  worker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Latchwork report' }),
  courseOf: ({ isRead, trail }) => ({ length: isRead ? trail.length : 0, landmarks: [] }),
  narrate: ({ timeline, position }) => narrate(timeline, position),
  fromPreset() {
    throw new Error('there is no ready report');
  },
  fromStored: (stored): Staging<ReportSession, ReportView> => ({
    scene: { text: stored.setup.text, isRead: stored.actions.length > 0 },
    title: stored.setup.title,
    view: { stored, earlier: null },
  }),
  toStored({ scene, title, view: { stored, earlier } }, position) {
    if (scene && 'report' in scene) return earlier && { ...earlier, leftOut: fileLeftOut(title ?? 'The report') };
    const isAtEnd = stored?.position === 'end' && position === lab.player.use.getState().length;
    return stored && { title: stored.setup.title, scene: isAtEnd ? stored : { ...stored, position } };
  },
  async facts() {
    const { timeline } = lab.use.getState();
    return timeline?.isRead ? factsOf(timeline.report) : {};
  },
});

export const { adapter } = lab;

/** Shows a user's own report. `earlier` is the scene that it replaces, which is what links and autosave go on holding. */
export async function openReport(name: string, report: SemaphoreReport, earlier: Captured | null): Promise<void> {
  await lab.command(() => lab.show({ scene: { report }, title: name, view: { stored: null, earlier } }));
}
