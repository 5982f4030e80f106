/** What the user can do in the Pages lab. Whatever needs the engine is a command, and runs after those before it. */
import { create } from 'zustand';
import { OPENED } from '../../player/lab-adapter';
import type { LoggedStatement } from '../../workers/answers';
import { paneOf } from './groups';
import { lab, parkedScene, SAMPLE_TITLE, scriptsFromFiles } from './lab';
import { define, loadSample, ON_A_FILE, verify } from './open-file';
import { SAMPLE, SAMPLE_SEARCH } from './presets';
import { actionsBegun } from './progress';
import { FIRST_VIEW, type Place } from './view';
import type { ActionSpan, Choice, Fold, PagesAction, PagesSettings, PagesTimeline } from './worker';

const { getState } = lab.use;
const playhead = (): number => lab.player.use.getState().position;
const atEnd = ({ length }: PagesTimeline): number => length;
const UNCHOSEN = { choice: null, selected: null } as const;

/** The text of the key field. */
export const useKeyField = create(() => ({ text: '' }));

lab.use.subscribe(({ preset }, before) => preset !== before.preset && useKeyField.setState({ text: '' }));

/** Acts at the playhead, after any action that is under way there, and drops what came later. */
export function act(action: PagesAction): Promise<ActionSpan | null> {
  return lab.command(async () => {
    const { scene, timeline } = getState();
    if (!scene) return null;
    const kept = actionsBegun(timeline, playhead());
    const [actions, opened] = [
      [...scene.actions.slice(0, kept), action],
      scene.opened.filter((fold) => fold.action < kept),
    ];
    const isAtOnce = action.kind === 'damage' || action.kind === 'repair';
    const course = isAtOnce
      ? { position: atEnd }
      : { position: (next: PagesTimeline) => next.actions[kept].start, playTo: atEnd };
    return (await lab.show({ scene: { ...scene, actions, opened }, ...course, view: UNCHOSEN })).actions[kept];
  });
}

export function replay({ start, end }: ActionSpan): void {
  lab.player.seek(start);
  lab.player.playTo(end);
}

/** Plays the same actions again under other settings. */
export function changeSettings(change: Partial<PagesSettings>): void {
  void lab.command(async () => {
    const { scene, timeline: before } = getState();
    if (scene?.setup.kind !== 'engine') return;
    const setup = { ...scene.setup, settings: { ...scene.setup.settings, ...change } };
    const begun = actionsBegun(before, playhead());
    const position = ({ actions }: PagesTimeline): number => actions[begun - 1]?.end ?? 0;
    const after = await lab.show({ scene: { setup, actions: scene.actions, opened: [] }, position, view: UNCHOSEN });
    const lastOf = (span: ActionSpan | undefined): LoggedStatement | undefined => span?.statements.at(-1);
    const isNewlyFailing = (span: ActionSpan, i: number): unknown =>
      lastOf(span)?.answer.error && !lastOf(before?.actions[i])?.answer.error;
    const [unset, failed] = [after.setupFailure, lastOf(after.actions.find(isNewlyFailing))].map(
      (each) => each?.answer.error?.message,
    );
    if (unset) lab.complain(`The scene cannot be set up with these settings. ${unset}`);
    else if (failed)
      lab.complain(`With this setting a statement of the scene fails: ${failed}. Change it back and all is as it was.`);
  });
}

/** The steps before a fold stay as they are, so its position becomes that of its first part. */
export function openFold(fold: Fold): void {
  const position = playhead();
  lab.player.pause();
  void lab.command(async () => {
    const { scene } = getState();
    if (scene) await lab.show({ scene: { ...scene, opened: [...scene.opened, fold] }, position, view: UNCHOSEN });
  });
}

export function openFile(file: File, number?: number): void {
  lab.player.pause();
  void lab.command(async () => {
    const summary = await verify(lab.engine, file, true);
    if (typeof summary === 'string') return lab.complain(`${file.name} ${summary}`);
    const open = { file, summary, definition: null, sample: null, parked: parkedScene() };
    const choice = number === undefined ? null : { page: { space: 0, number } };
    await lab.show({ scene: ON_A_FILE, title: file.name, view: { ...FIRST_VIEW, open, choice } });
  });
}

export function openSample(): void {
  void lab.command(async () => {
    const open = await loadSample(lab.engine, SAMPLE, getState().view.open, parkedScene());
    await lab.show({
      scene: { ...ON_A_FILE, actions: [SAMPLE_SEARCH] },
      title: SAMPLE_TITLE,
      view: { ...FIRST_VIEW, open },
    });
  });
}

export function defineFile(name: string, definition: string): void {
  void lab.command(async () => {
    const { open, choice } = getState().view;
    if (!open) return;
    const summary = await define(lab.engine, definition);
    if (typeof summary === 'string') return lab.complain(`${name} cannot be used. ${summary}`);
    await lab.show({ scene: ON_A_FILE, view: { open: { ...open, summary, definition }, choice } });
  });
}

export function closeFile(): void {
  const parked = parkedScene();
  if (!parked) void lab.adapter.choose(lab.adapter.presets[0].id);
  else {
    const title = parked.preset ? undefined : OPENED.title;
    void lab.command(() =>
      lab.show({ scene: parked.scene, title, position: parked.position, view: FIRST_VIEW }, parked.preset ?? undefined),
    );
  }
}

export async function findInFile(indexId: string, key: string): Promise<void> {
  const span = await act({ kind: 'find-in-file', indexId, key });
  if (span?.statements[0]) lab.complain(span.statements[0].answer.error?.message ?? null);
}

export async function runScript(name: string, text: string): Promise<void> {
  if (getState().view.open) closeFile();
  const action = { kind: 'sql', text } as const;
  scriptsFromFiles.set(action, name);
  const { answer, place } = (await act(action))?.statements.at(-1) ?? {};
  if (answer?.error) lab.complain(`${name} stopped at line ${place?.line}: ${answer.error.message}`);
}

/** Looks at another page or index, until the next step. */
export function choose(choice: Choice): void {
  lab.player.pause();
  lab.setView({ choice, selected: null });
}

/** Selecting a row of a table also puts its key in the key field. A thing in another page brings the focus there. */
export function select({ space, ...selected }: Place, opensPage = false): void {
  const frame = getState().step?.after;
  const focus = frame?.focus?.page.id;
  if (
    focus?.space !== space ||
    focus.number !== selected.page ||
    (opensPage && !frame?.inQuestion.includes(selected.page))
  )
    choose({ page: { space, number: selected.page } });
  const isPart = selected.origin !== undefined || selected.slot !== undefined || selected.byte !== undefined;
  lab.setView({ selected: isPart ? selected : null });
  const page = frame && focus?.space === space ? paneOf(frame, selected.page) : undefined;
  const record = page?.listed.find(({ origin, role }) => origin === selected.origin && role === 'listed');
  const first = page?.isClustered ? record?.fields[0]?.value : undefined;
  if (first && /^-?\d+$/.test(first)) useKeyField.setState({ text: first });
}
