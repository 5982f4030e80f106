/** The state of the Servers lab, and all that it asks of the engine. */
import { create } from 'zustand';
import { createCommandQueue, IDLE_QUEUE, type QueueState } from '../../player/command-queue';
import { OPENED, positionOf } from '../../player/keeper';
import { createPlayer } from '../../player/player';
import type { SceneOf } from '../../player/stored/scene-format';
import {
  type LoggedStatement,
  type ServersAction,
  type ServersFrame,
  type ServersScene,
  type ServersTimeline,
  serversEngine,
} from '../../workers/servers';
import { PRESETS, type ServersPreset } from './presets';

interface ServersState extends QueueState {
  readonly preset: ServersPreset;
  readonly scene: ServersScene;
  readonly timeline: ServersTimeline | null;
  readonly frame: ServersFrame | null;
  /** The server whose fields are in the details, in lower case. */
  readonly selected: string;
  readonly showsPasswords: boolean;
}

export const player = createPlayer();

export const useServers = create<ServersState>(() => ({
  ...IDLE_QUEUE,
  preset: PRESETS[0],
  scene: PRESETS[0].scene,
  timeline: null,
  frame: null,
  selected: PRESETS[0].about,
  showsPasswords: false,
}));

const { getState, setState } = useServers;
export const frameAt = (position: number): Promise<ServersFrame> => serversEngine.call((api) => api.frame(position));

const { command, attempt, refresh } = createCommandQueue(useServers, {
  fetchFrame: async () => setState({ frame: await frameAt(player.use.getState().position) }),
  async recover() {
    serversEngine.stop();
    await serversEngine.call((api) => api.play(getState().scene));
  },
});

async function show(scene: ServersScene, position: number, playing = false): Promise<number> {
  const timeline = await serversEngine.call((api) => api.play(scene));
  setState({ scene, timeline });
  player.load({ length: timeline.actions.length, landmarks: timeline.landmarks, position, playing });
  return timeline.actions.length;
}

export function choosePreset(preset: ServersPreset): void {
  void command(async () => {
    await show(preset.scene, 0);
    setState({ preset, selected: preset.about });
  });
}

export function openScene(stored: SceneOf<'servers'>): Promise<void> {
  const scene = { setup: stored.setup.text, faults: stored.setup.faults, actions: stored.actions };
  const { selected = '' } = stored.view;
  const preset = PRESETS.find(({ id }) => id === stored.preset) ?? { ...OPENED, about: selected, scene };
  return attempt(async () => {
    await show(scene, positionOf(stored));
    setState({ preset, selected });
  });
}

export function start(): void {
  if (!getState().timeline && getState().commands === 0) choosePreset(getState().preset);
}

/** Acts at the playhead, and drops what came after it. Gives the acting connection's answers. */
export function act(...added: ServersAction[]): Promise<readonly LoggedStatement[] | null> {
  return command(async () => {
    const { scene, timeline } = getState();
    const { position } = player.use.getState();
    const { connection, kind } = added[0];
    if (kind === 'begin' && (await frameAt(position)).actors[connection].pending) {
      setState({ problem: 'That connection is in the middle of something. Let it finish first.' });
      return null;
    }
    const actions = [...(timeline?.actions.slice(0, position) ?? []), ...added];
    const length = await show({ ...scene, actions }, position + 1, true);
    return (await frameAt(length)).actors[connection].answers;
  });
}

export function switchFault(fault: string, isOn: boolean): void {
  const { scene } = getState();
  const changed = { ...scene, faults: isOn ? [...scene.faults, fault] : scene.faults.filter((each) => each !== fault) };
  setState({ scene: changed });
  void command(() => show(changed, player.use.getState().position));
}

player.use.subscribe(({ position }, before) => position !== before.position && refresh());
