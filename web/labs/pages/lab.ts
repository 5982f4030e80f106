/** The state of the Pages lab, and the way in and out for stored scenes. */
import { type Captured, fileLeftOut, OPENED } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import { createLab } from '../kit/create-lab';
import type { Lab, LabState, Staging } from '../kit/lab-types';
import { factsOf } from './facts';
import { narrate } from './narration';
import { loadSample, ON_A_FILE, reopen } from './open-file';
import { type PagesPreset, PRESETS, sceneOf } from './presets';
import { actionsBegun } from './progress';
import { FIRST_VIEW, hover, type OpenFile, type PagesView } from './view';
import type { PagesAction, PagesApi, PagesTimeline } from './worker';

type State = LabState<PagesApi, PagesView, PagesPreset>;

export const SAMPLE_TITLE = 'The sample file';

/** The names of the files that scripts came from. Such an action is never shared. */
export const scriptsFromFiles = new WeakMap<PagesAction, string>();

/** Play rests after each action that had something to show: a search, or a change of shape. */
function pausesOf({ actions, landmarks }: PagesTimeline): number[] {
  const isWorthIt = ({ start, end, statements }: PagesTimeline['actions'][number]): boolean =>
    statements.at(-1)?.answer.columns !== undefined || landmarks.some((at) => start < at && at <= end);
  return actions.filter(isWorthIt).map(({ end }) => end);
}

/** The scene to go back to when a file is closed. */
export function parkedScene(): OpenFile['parked'] {
  const { scene, preset, timeline, view } = lab.use.getState();
  // An action that is under way counts as done.
  const position = timeline?.actions[actionsBegun(timeline, lab.player.use.getState().position) - 1]?.end ?? 0;
  return view.open ? view.open.parked : scene && { scene, preset, position };
}

function toStored({ scene: shown, preset: ready, view }: State, position: number): Captured | null {
  const { open, choice, selected, zoom, level } = view;
  const here = { position, view: { choice, selected, zoom, ...(level && { level }) } };
  if (shown && open?.sample) {
    const { actions, opened } = shown;
    const leftOut =
      open.definition === (open.sample.definition ?? null) ? undefined : 'Your table definition is left out.';
    return { scene: { kind: 'pages', setup: open.sample, actions, opened, ...here }, title: SAMPLE_TITLE, leftOut };
  }
  const [own, preset] = open ? [open.parked?.scene, open.parked?.preset] : [shown, ready];
  if (own?.setup.kind !== 'engine') return null;
  const { actions, opened } = own;
  const { id, title } = preset ?? OPENED;
  const scene = { kind: 'pages', preset: id, setup: own.setup, actions, opened, ...here } as const;
  const script = actions.findIndex((action) => scriptsFromFiles.has(action));
  const name = open?.file.name ?? scriptsFromFiles.get(actions[script]);
  if (name === undefined) return { scene, title };
  const kept = script < 0 ? actions.length : script;
  const before = { actions: actions.slice(0, kept), opened: opened.filter(({ action }) => action < kept) };
  return { scene: { ...scene, ...before, position: 'end', view: {} }, title, leftOut: fileLeftOut(name) };
}

async function fromStored({
  setup,
  actions,
  opened,
  view: stored,
}: SceneOf<'pages'>): Promise<Staging<PagesApi, PagesView>> {
  const { choice = null, selected = null, zoom = FIRST_VIEW.zoom, level = null } = stored;
  const view = { choice, selected, zoom, level, open: null };
  if (setup.kind === 'engine') return { scene: { setup, actions, opened }, view };
  const open = await loadSample(lab.engine, setup, lab.use.getState().view.open, parkedScene());
  return { scene: { ...ON_A_FILE, actions, opened }, title: SAMPLE_TITLE, view: { ...view, open } };
}

export const lab: Lab<PagesApi, PagesView, PagesPreset> = createLab({
  kinds: ['pages'],
  presets: PRESETS,
  view: FIRST_VIEW,
  worker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Latchwork pages' }),
  courseOf: (timeline) => ({ ...timeline, pauses: pausesOf(timeline) }),
  query: ({ choice }) => choice,
  narrate: (step, { choice }) => narrate(step, choice !== null),
  fromPreset: (preset) => ({ scene: sceneOf(preset, Math.floor(Date.now() / 1000)), view: FIRST_VIEW }),
  fromStored,
  toStored,
  async facts(position) {
    const frame = await lab.frameAt(position);
    const tally = await lab.engine.call((api) => api.tally(position));
    return factsOf(frame, tally, lab.use.getState().view.open?.summary);
  },
  restore: () => reopen(lab.engine, lab.use.getState().view.open),
});

/** @public The registry loads this by its path, which knip cannot follow. */
export const { adapter } = lab;

// A page or a record that the user chose stays in view until the next step.
lab.player.use.subscribe(({ position }, before) => {
  const { choice, selected } = lab.use.getState().view;
  if (position === before.position) return;
  hover.light(null);
  if (choice || selected) lab.setView({ choice: null, selected: null });
});
