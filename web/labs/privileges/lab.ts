/** The state of the Privileges lab, and all that it asks of the engine. */
import { type Captured, fileLeftOut, OPENED } from '../../player/lab-adapter';
import type { LoggedStatement } from '../../workers/answers';
import { createLab } from '../kit/create-lab';
import type { Lab } from '../kit/lab-types';
import { factsOf } from './facts';
import { denialIn } from './phases';
import { courseOf, plotOf } from './plot';
import { PRESETS, type PrivilegesPreset, ROOT } from './presets';
import { narrate } from './words';
import type { Move, PrivilegesSession, PrivilegesTimeline } from './worker';

interface PrivilegesView {
  /** Where the console's statements go. */
  readonly connection: string;
  readonly asks: boolean;
  /** While the user's own text is the scene: its name, and the scene that is stored and shared in its place. */
  readonly imported: { readonly name: string; readonly earlier: Captured | null } | null;
}

export const lab: Lab<PrivilegesSession, PrivilegesView, PrivilegesPreset> = createLab({
  kinds: ['privileges'],
  presets: PRESETS,
  view: { connection: ROOT, asks: false, imported: null } as PrivilegesView,
  worker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Latchwork privileges' }),
  courseOf,
  narrate({ before, after }) {
    const { milliseconds, verdict } = plotOf(before, after);
    return { sentence: narrate(after), motionMilliseconds: milliseconds, isDecisive: verdict === 'denied' };
  },
  fromPreset: ({ scene }) => ({
    scene,
    view: { connection: Object.keys(scene.logins)[0], asks: false, imported: null },
  }),
  fromStored: ({ setup: { script, logins }, actions, view }) => ({
    scene: { setup: script, logins, moves: actions },
    view: { connection: view.connection ?? Object.keys(logins)[0] ?? ROOT, asks: view.asks ?? false, imported: null },
  }),
  toStored({ scene, preset, title, view: { connection, asks, imported } }, position) {
    if (imported) return imported.earlier && { ...imported.earlier, leftOut: fileLeftOut(imported.name) };
    return (
      scene && {
        title: title ?? preset?.title ?? '',
        scene: {
          kind: 'privileges',
          preset: preset?.id ?? OPENED.id,
          setup: { script: scene.setup, logins: scene.logins },
          actions: scene.moves,
          position,
          view: { connection, asks },
        },
      }
    );
  },
  facts: async (position) => factsOf(await lab.frameAt(position)),
});

/** @public The registry loads this by its path, which knip cannot follow. */
export const { adapter } = lab;

const playhead = (): number => lab.player.use.getState().position;

/** Acts at the playhead and drops what came after. In the middle of another connection's check, the moves land right there. */
async function branch(added: readonly Move[]): Promise<PrivilegesTimeline | null> {
  const { scene } = lab.use.getState();
  if (!scene) return null;
  const { begun, check } = await lab.frameAt(playhead());
  const landed = added.map((move) =>
    move.kind === 'sql' && check && !check.isOver && check.move.connection !== move.connection
      ? { ...move, during: check.phases.length }
      : move,
  );
  return lab.show({
    scene: { ...scene, moves: [...scene.moves.slice(0, begun), ...landed] },
    position: ({ moves }) => moves.indexOf(begun) - 1,
    playTo: Number.POSITIVE_INFINITY,
  });
}

export const act = (moves: readonly Move[]): void => void lab.command(() => branch(moves));

/** Gives the last statement if it was a mistake, and otherwise none. */
export function runSql(script: string): Promise<readonly LoggedStatement[] | null> {
  return lab.command(async () => {
    lab.player.catchUp();
    const { state } = await lab.frameAt(playhead());
    const { asks, connection: chosen } = lab.use.getState().view;
    const connection = state.connections.some(({ name }) => name === chosen) ? chosen : ROOT;
    const texts = await lab.engine.call((api) => api.split(script));
    if (texts.length === 0) return [];
    const timeline = await branch(
      texts.map((text) => ({ kind: 'sql', connection, text, asks: asks && connection !== ROOT })),
    );
    const { scene } = lab.use.getState();
    if (!timeline || !scene) return null;
    const { answered, check } = await lab.frameAt(timeline.moves.lastIndexOf(scene.moves.length - 1));
    // A denial is what the lab is for. Any other error keeps the text for another try.
    const isMistake = answered?.answer.error && !denialIn(check);
    const offset = script.lastIndexOf(texts[texts.length - 1]) + (answered?.answer.error?.offset ?? 0);
    return isMistake ? [{ ...answered, place: { offset, line: 1, column: 1 } }] : [];
  });
}

export function importText(name: string, text: string): void {
  void lab.command(async () => {
    const { scene: old, view } = lab.use.getState();
    const scene = { setup: { kind: 'import', text }, logins: {}, moves: [] } as const;
    const { problems } = await lab.engine.call((api) => api.play(scene));
    const [first] = (await lab.frameAt(0)).state.connections;
    const problem = problems[0] && `line ${problems[0].line}: ${problems[0].message}`;
    if (first.name === ROOT) {
      if (old) await lab.engine.call((api) => api.play(old));
      const hint = 'it has no GRANT to an account other than root. Paste the output of SHOW GRANTS FOR that account.';
      return lab.complain(`${name}: ${problem ?? hint}`);
    }
    // Before the scene changes, so that the user's text is at no moment the scene that gets stored.
    lab.setView({ imported: { name, earlier: view.imported ? view.imported.earlier : adapter.capture() } });
    await lab.show({ scene, title: name, view: { asks: true, connection: first.name } }).catch((error: unknown) => {
      lab.setView(view);
      throw error;
    });
    if (problem) lab.complain(`${name} is open, without ${problem}${problems.length > 1 ? ' Details has more.' : ''}`);
  });
}

export function closeImport(): void {
  const earlier = lab.use.getState().view.imported?.earlier;
  if (earlier) adapter.open(earlier.scene).catch(() => adapter.choose(PRESETS[0].id));
  else void adapter.choose(PRESETS[0].id);
}
