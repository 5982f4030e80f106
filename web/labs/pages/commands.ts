/** Everything that the Pages lab asks of the engine. Commands run one after another, in the order given. */

import { createCommandQueue } from '../kit/command-queue';
import { OPENED, positionOf } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import {
  type ActionSpan,
  type Choice,
  type FileWitness,
  type Fold,
  type LoggedStatement,
  openInEngine,
  type PagesAction,
  type PagesFrame,
  type PagesScene,
  type PagesSettings,
  type PagesTimeline,
  pagesEngine,
} from '../../workers/pages';
import { PRESETS, type Preset, sceneOf } from './presets';
import { fetchSample, type SampleSetup } from './sample';
import { actionsBegun, clockNow, type OpenFile, type PagesState, player, usePages } from './store';

const { getState, setState } = usePages;

/** The names of the files that scripts came from. Such an action is never shared. */
export const scriptsFromFiles = new WeakMap<PagesAction, string>();

/** The same bytes can read differently in another scene, or under another definition. */
let drawnFrom: PagesTimeline | null = null;

/** Most steps change no byte. A page that keeps its identity is not laid out or painted again. */
function reusing(before: PagesFrame | null, frame: PagesFrame): PagesFrame {
  const [old, page] = [before?.focus?.page, frame.focus?.page];
  const isSame =
    old &&
    page &&
    old.unlisted.length === page.unlisted.length &&
    old.id.space === page.id.space &&
    old.bytes.every((byte, i) => byte === page.bytes[i]);
  if (!isSame || !frame.focus) return frame;
  return {
    ...frame,
    focus: { ...frame.focus, page: old },
    panes: frame.panes.map((pane) => (pane === page ? old : pane)),
  };
}

const { command, attempt, refresh } = createCommandQueue(usePages, {
  async fetchFrame() {
    const { choice, open, preset, timeline } = getState();
    const frame = await pagesEngine.call((api) => api.frame(player.use.getState().position, choice));
    const page = open && frame.focus?.page.header.level === 0 ? frame.focus.page.id.number : null;
    const rows = page === null ? null : await pagesEngine.call(async (api) => api.rowsOf(page));
    setState({
      frame: reusing(drawnFrom === timeline ? getState().frame : null, frame),
      rows,
      preview: null,
      shown: open?.file.name ?? preset.id,
    });
    drawnFrom = timeline;
  },
  async recover() {
    pagesEngine.stop();
    setState({ preview: null });
    const { open, scene } = getState();
    const definition = open?.definition;
    if (open) await verify(open.file);
    if (definition) await pagesEngine.call(async (api) => api.defineFile(definition));
    await pagesEngine.call((api) => api.play(scene));
  },
});

function verify(file: File, preview: FileWitness['preview'] = () => {}): ReturnType<typeof openInEngine> {
  const progress = (share: number): void => setState({ progress: share });
  return openInEngine(file, { preview, progress }).finally(() => setState({ progress: null }));
}

async function show(
  scene: PagesScene,
  playhead: (timeline: PagesTimeline) => { position: number; playing: boolean },
  more: Partial<PagesState> = {},
): Promise<PagesTimeline> {
  const timeline = await pagesEngine.call((api) => api.play(scene));
  setState({ scene, timeline, choice: null, selected: null, hovered: null, ...more });
  player.load({ length: timeline.length, landmarks: timeline.landmarks, ...playhead(timeline) });
  return timeline;
}

const atEnd = ({ length }: PagesTimeline): { position: number; playing: boolean } => ({
  position: length,
  playing: false,
});

export function start(): void {
  if (!getState().timeline && getState().commands === 0) void command(() => show(getState().scene, atEnd));
}

export function choosePreset(preset: Preset): void {
  void command(() => show(sceneOf(preset, clockNow()), atEnd, { preset, open: null, key: '' }));
}

/** Plays the same actions again under other settings. */
export function changeSettings(change: Partial<PagesSettings>): void {
  void command(async () => {
    const {
      scene: { setup, actions },
      timeline: before,
    } = getState();
    if (setup.kind !== 'engine') return;
    const after = await show(
      { setup: { ...setup, settings: { ...setup.settings, ...change } }, actions, opened: [] },
      atEnd,
    );
    const lastOf = (span: ActionSpan | undefined): LoggedStatement | undefined => span?.statements.at(-1);
    const failed = lastOf(
      after.actions.find((span, i) => lastOf(span)?.answer.error && !lastOf(before?.actions[i])?.answer.error),
    );
    if (failed)
      setState({
        problem: `With this setting an earlier statement fails: ${failed.answer.error?.message}. Change it back and all is as it was.`,
      });
  });
}

export function act(action: PagesAction): Promise<ActionSpan | null> {
  return command(async () => {
    const { scene, timeline } = getState();
    const kept = actionsBegun(timeline, player.use.getState().position);
    const actions = [...scene.actions.slice(0, kept), action];
    const opened = scene.opened.filter((fold) => fold.action < kept);
    const playhead = (next: PagesTimeline): { position: number; playing: boolean } =>
      action.kind === 'damage' ? atEnd(next) : { position: next.actions[kept].start + 1, playing: true };
    return (await show({ ...scene, actions, opened }, playhead)).actions[kept];
  });
}

/** The steps before a fold stay as they are, so its position becomes that of its first part. */
export function openFold(fold: Fold): void {
  const { position } = player.use.getState();
  player.seek(position);
  void command(() => {
    const { scene } = getState();
    return show({ ...scene, opened: [...scene.opened, fold] }, () => ({ position, playing: false }));
  });
}

const ON_A_FILE: PagesScene = { setup: { kind: 'file' }, actions: [], opened: [] };

export function openFile(file: File, number?: number): void {
  void command(async () => {
    const summary = await verify(file, (frame) => {
      player.seek(player.use.getState().position);
      if (frame.focus) setState({ preview: { name: file.name, frame }, selected: null, hovered: null });
    });
    if (typeof summary === 'string') return setState({ problem: `${file.name} ${summary}` });
    const { open, scene } = getState();
    await show(ON_A_FILE, atEnd, {
      open: { file, summary, definition: null, sample: null, parked: open?.parked ?? scene },
    });
    if (number !== undefined) setState({ choice: { page: { space: 0, number } } });
  });
}

export function defineFile(name: string, definition: string): void {
  void command(async () => {
    const { open, choice } = getState();
    if (!open) return;
    const summary = await pagesEngine.call(async (api) => api.defineFile(definition));
    if (typeof summary === 'string') return setState({ problem: `${name} cannot be used. ${summary}` });
    await show(ON_A_FILE, atEnd, { open: { ...open, summary, definition } });
    setState({ choice });
  });
}

export async function findInFile(indexId: string, key: string): Promise<void> {
  const span = await act({ kind: 'find-in-file', indexId, key });
  if (span?.statements[0]) setState({ problem: span.statements[0].answer.error?.message });
}

export async function runScript(name: string, text: string): Promise<void> {
  if (getState().open) closeFile();
  const action = { kind: 'sql', text } as const;
  scriptsFromFiles.set(action, name);
  const { answer, place } = (await act(action))?.statements.at(-1) ?? {};
  if (answer?.error) setState({ problem: `${name} stopped at line ${place?.line}: ${answer.error.message}` });
}

async function loadSample(sample: SampleSetup): Promise<OpenFile> {
  const { open, scene } = getState();
  const definition = sample.definition ?? null;
  if (open?.definition === definition && JSON.stringify(open.sample) === JSON.stringify(sample)) return open;
  const file = await fetchSample(sample);
  let summary = await verify(file);
  if (definition && typeof summary !== 'string')
    summary = await pagesEngine.call(async (api) => api.defineFile(definition));
  if (typeof summary === 'string') throw new Error(summary);
  return { file, summary, definition, sample, parked: open?.parked ?? scene };
}

export function openSample(): void {
  void command(async () => show(ON_A_FILE, atEnd, { open: await loadSample({ kind: 'sample' }) }));
}

export function openScene(stored: SceneOf<'pages'>): Promise<void> {
  const { setup, actions, opened, view } = stored;
  const playhead = (): { position: number; playing: boolean } => ({ position: positionOf(stored), playing: false });
  return attempt(async () => {
    if (setup.kind === 'sample')
      await show({ ...ON_A_FILE, actions, opened }, playhead, { open: await loadSample(setup) });
    else {
      const own = { ...OPENED, settings: setup.settings, setup: setup.actions, moves: [] };
      const preset = PRESETS.find(({ id }) => id === stored.preset) ?? own;
      await show({ setup, actions, opened }, playhead, { preset, open: null, key: '' });
    }
    setState({ choice: view.choice ?? null, selected: view.selected ?? null, zoom: view.zoom ?? 'Whole page' });
  });
}

export function closeFile(): void {
  void command(() => show(getState().open?.parked ?? getState().scene, atEnd, { open: null }));
}

export function stop(): void {
  pagesEngine.stop();
}

/** Looks at another page or index, until the next step. */
export function choose(choice: Choice): void {
  player.seek(player.use.getState().position);
  setState({ choice, selected: null, hovered: null });
  refresh();
}

player.use.subscribe(({ position }, before) => {
  if (position === before.position) return;
  setState({ choice: null, selected: null });
  refresh();
});
