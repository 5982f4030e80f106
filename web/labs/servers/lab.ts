/** The state of the Remote servers lab, and all that it asks of the engine. */
import type { Facts } from '../../player/lab-adapter';
import type { LoggedStatement } from '../../workers/answers';
import { createLab } from '../kit/create-lab';
import type { Lab } from '../kit/lab-types';
import { courseOf, deedOf } from './deeds';
import { pairUp } from './pairs';
import { PRESETS, type ServersPreset } from './presets';
import { CONNECTIONS, narrate } from './words';
import type { ServersAction, ServersFrame, ServersSession } from './worker';

function factsOf(frame: ServersFrame): Facts {
  const { table, cache, actors } = frame;
  const pairs = pairUp(frame);
  return {
    'servers in the table': table.map(({ name }) => name),
    'servers in the cache': cache.map(({ name }) => name),
    'cache agrees': pairs.every(({ differs }) => !differs),
    blocked: CONNECTIONS.filter((_, i) => actors[i].isBlocked),
    busy: CONNECTIONS.filter((_, i) => actors[i].pending),
    ...Object.fromEntries([
      ...pairs.flatMap(({ key, row, entry }) => [
        [`host of ${key} in the table`, row?.host ?? 'none'],
        [`host of ${key} in the cache`, entry?.host ?? 'none'],
      ]),
      ...actors.flatMap(({ answers, clone }, i) => [
        [`error of ${CONNECTIONS[i]}`, answers.at(-1)?.answer.error?.code ?? 0],
        [`host that ${CONNECTIONS[i]} got`, clone?.host ?? 'none'],
      ]),
    ]),
  };
}

interface ServersView {
  /** The server that the dock's buttons act on and whose fields are in Details, in lower case. */
  readonly selected: string;
  readonly showsPasswords: boolean;
}

export const lab: Lab<ServersSession, ServersView, ServersPreset> = createLab({
  kinds: ['servers'],
  presets: PRESETS,
  view: { selected: '', showsPasswords: false },
  worker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Latchwork servers' }),
  courseOf,
  narrate({ before, after }, { showsPasswords }) {
    const { isDecisive, milliseconds } = deedOf(before, after) ?? {};
    return { sentence: narrate(before, after, showsPasswords), isDecisive, motionMilliseconds: milliseconds };
  },
  fromPreset: ({ scene, about }) => ({ scene, view: { selected: about } }),
  fromStored: ({ setup, actions, view: { selected = '' } }) => ({
    scene: { setup: setup.text, faults: setup.faults, actions },
    view: { selected },
  }),
  toStored: ({ scene, preset, title, view: { selected } }, position) =>
    scene && {
      title: title ?? preset?.title ?? '',
      scene: {
        kind: 'servers',
        preset: preset?.id,
        setup: { text: scene.setup, faults: scene.faults },
        actions: scene.actions,
        position,
        view: { selected },
      },
    },
  facts: async (position) => factsOf(await lab.frameAt(position)),
});

/** @public The registry loads this by its path, which knip cannot follow. */
export const { adapter } = lab;

/** Acts at the playhead, and drops what came after it. Gives the acting connection's answers. */
export function act(...added: ServersAction[]): Promise<readonly LoggedStatement[] | null> {
  return lab.command(async () => {
    const { scene, timeline } = lab.use.getState();
    const { position } = lab.player.use.getState();
    const { connection, kind } = added[0];
    if (!scene || !timeline) return null;
    if (kind === 'begin' && (await lab.frameAt(position)).actors[connection].pending) {
      lab.complain('That connection is in the middle of something. Let it finish first.');
      return null;
    }
    const actions = [...timeline.actions.slice(0, position), ...added];
    const played = await lab.show({ scene: { ...scene, actions }, position, playTo: Number.POSITIVE_INFINITY });
    return (await lab.frameAt(played.actions.length)).actors[connection].answers;
  });
}

/** Replays the scene with or without a failure, and keeps the playhead where it is. */
export function switchFault(fault: string, isOn: boolean): Promise<unknown> {
  return lab.command(async () => {
    const { scene } = lab.use.getState();
    if (!scene) return;
    const faults = [...scene.faults.filter((each) => each !== fault), ...(isOn ? [fault] : [])];
    await lab.show({ scene: { ...scene, faults }, position: lab.player.use.getState().position });
  });
}
