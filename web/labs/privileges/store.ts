/** The state of the Privileges lab, and all that it asks of the engine. */
import { create } from 'zustand';
import { createCommandQueue, IDLE_QUEUE, type QueueState } from '../kit/command-queue';
import { OPENED, positionOf } from '../../player/lab-adapter';
import { createPlayer } from '../../player/player';
import type { SceneOf } from '../../player/stored/scene-format';
import {
  type LoggedStatement,
  type Move,
  type PrivilegesFrame,
  type PrivilegesScene,
  type PrivilegesTimeline,
  privilegesEngine,
} from '../../workers/privileges';
import { PRESETS, type PrivilegesPreset, ROOT } from './presets';

interface PrivilegesState extends QueueState {
  readonly preset: PrivilegesPreset;
  /** The name of the user's text, while it is the scene. */
  readonly imported: string | null;
  readonly scene: PrivilegesScene;
  readonly timeline: PrivilegesTimeline | null;
  readonly frame: PrivilegesFrame | null;
  /** Where the console's statements go. */
  readonly connection: string;
  readonly asks: boolean;
  readonly litGrantee: string | null;
}

export const player = createPlayer();

export const usePrivileges = create<PrivilegesState>(() => ({
  ...IDLE_QUEUE,
  preset: PRESETS[0],
  imported: null,
  scene: PRESETS[0].scene,
  timeline: null,
  frame: null,
  connection: ROOT,
  asks: false,
  litGrantee: null,
}));

const { getState, setState } = usePrivileges;
export const frameAt = (position: number): Promise<PrivilegesFrame> =>
  privilegesEngine.call((api) => api.frame(position));
const play = (scene: PrivilegesScene): Promise<PrivilegesTimeline> => privilegesEngine.call((api) => api.play(scene));

const { command, attempt, refresh } = createCommandQueue(usePrivileges, {
  fetchFrame: async () => setState({ frame: await frameAt(player.use.getState().position) }),
  async recover() {
    privilegesEngine.stop();
    await play(getState().scene);
  },
});

/** Puts the playhead on the first step of a move. */
async function show(
  scene: PrivilegesScene,
  move: number,
  playing: boolean,
  more: Partial<PrivilegesState> = {},
): Promise<PrivilegesTimeline> {
  const timeline = await play(scene);
  const { moves, landmarks } = timeline;
  setState({ scene, timeline, ...more });
  player.load({ length: moves.length - 1, landmarks, position: moves.indexOf(move), playing });
  return timeline;
}

export function choosePreset(preset: PrivilegesPreset): void {
  void command(async () => {
    await show(preset.scene, 0, false);
    setState({ preset, imported: null, asks: false, connection: Object.keys(preset.scene.logins)[0] });
  });
}

export function openScene(stored: SceneOf<'privileges'>): Promise<void> {
  const { setup, actions: moves, view } = stored;
  const scene = { setup: setup.script, logins: setup.logins, moves };
  const preset = PRESETS.find(({ id }) => id === stored.preset) ?? { ...OPENED, scene };
  const { asks = false, connection = Object.keys(setup.logins)[0] ?? ROOT } = view;
  return attempt(async () => {
    await show(scene, 0, false, { preset, imported: null, asks, connection });
    player.seek(positionOf(stored));
  });
}

export function start(): void {
  if (!getState().timeline && getState().commands === 0) choosePreset(getState().preset);
}

/** Acts at the playhead and drops what came after. In the middle of another connection's check, the moves land right there. */
async function branch(added: readonly Move[]): Promise<PrivilegesTimeline> {
  const { scene } = getState();
  const { begun, check } = await frameAt(player.use.getState().position);
  const landed = added.map((move) =>
    move.kind === 'sql' && check && !check.isOver && check.move.connection !== move.connection
      ? { ...move, during: check.phases.length }
      : move,
  );
  return show({ ...scene, moves: [...scene.moves.slice(0, begun), ...landed] }, begun, true);
}

export const act = (moves: readonly Move[]): void => void command(() => branch(moves));

export function runSql(script: string): Promise<readonly LoggedStatement[] | null> {
  return command(async () => {
    player.catchUp();
    const { state } = await frameAt(player.use.getState().position);
    const { asks, connection: chosen } = getState();
    const connection = state.connections.some(({ name }) => name === chosen) ? chosen : ROOT;
    const texts = await privilegesEngine.call((api) => api.split(script));
    if (texts.length === 0) return [];
    const { moves } = await branch(
      texts.map((text) => ({ kind: 'sql', connection, text, asks: asks && connection !== ROOT })),
    );
    const { answered, check } = await frameAt(moves.lastIndexOf(getState().scene.moves.length - 1));
    // A denial is what the lab is for. Any other error keeps the text for another try.
    const isMistake = answered?.answer.error && !check?.phases.some(({ outcome }) => outcome === 'denied');
    const offset = script.lastIndexOf(texts[texts.length - 1]) + (answered?.answer.error?.offset ?? 0);
    return isMistake ? [{ ...answered, place: { offset, line: 1, column: 1 } }] : [];
  });
}

export function importText(name: string, text: string): void {
  void command(async () => {
    const scene = { setup: { kind: 'import', text }, logins: {}, moves: [] } as const;
    const { problems } = await play(scene);
    const [first] = (await frameAt(0)).state.connections;
    if (first.name === ROOT) {
      await play(getState().scene);
      const why = problems[0]
        ? `line ${problems[0].line}: ${problems[0].message}`
        : 'it has no GRANT to an account other than root. Paste the output of SHOW GRANTS FOR that account.';
      return setState({ problem: `${name}: ${why}` });
    }
    await show(scene, -1, false, { imported: name, asks: true, connection: first.name });
  });
}

export function pointingAt(grantee: string): { onPointerEnter: () => void; onPointerLeave: () => void } {
  return {
    onPointerEnter: () => setState({ litGrantee: grantee }),
    onPointerLeave: () => setState({ litGrantee: null }),
  };
}

player.use.subscribe(({ position }, before) => position !== before.position && refresh());
