import { SERVER_FAULTS, SERVER_STEPS } from '../../server/servers/lock';
import type { ServersState } from '../../server/servers/servers';
import { peekServers } from '../../server/servers/servers';
import { createUsualServer, setUpServer } from '../usual-server';
import { type ActorView, createActor } from './actor';
import { SERVERS_CONNECTIONS, type ServersAction, type ServersScene } from './scene';

/** Connection n runs on thread n + 1. */
interface Moment extends ServersState {
  readonly action: ServersAction | null;
  readonly actors: readonly ActorView[];
}

export interface ServersFrame extends Moment {
  readonly before: Moment;
}

export interface ServersTimeline {
  /** The action that led to each position after the first, with every `run` spelled out. */
  readonly actions: readonly ServersAction[];
  readonly landmarks: readonly number[];
  /** The positions that leave table, cache, lock and open tables as they were, and meet no failure or wait. */
  readonly uneventful: readonly { readonly position: number; readonly step: string | null }[];
  readonly operations: readonly (readonly ServerStep[])[];
  readonly faults: readonly ServerFault[];
}

type ServerStep = (typeof SERVER_STEPS)[keyof typeof SERVER_STEPS][number];
export type ServerFault = (typeof SERVER_FAULTS)[keyof typeof SERVER_FAULTS];

const POOL_BYTES = 16 * 2 ** 20;

const sharedText = ({ table, cache, lock, openTables }: Moment): string =>
  JSON.stringify([table, cache, lock, openTables]);

export class ServersSession {
  private moments: Moment[] = [];

  play({ setup, faults, actions }: ServersScene): ServersTimeline {
    const server = createUsualServer({ poolBytes: POOL_BYTES, now: () => 0 });
    setUpServer(server, setup);
    const actors = Array.from({ length: SERVERS_CONNECTIONS }, (_, i) => createActor(server, i + 1, faults));
    const moments: Moment[] = [];
    const record = (action: ServersAction | null): number =>
      moments.push({ ...peekServers(server), action, actors: actors.map((actor) => actor.view()) });

    record(null);
    for (const action of actions) {
      const actor = actors[action.connection];
      if (action.kind === 'run') while (actor.step()) record({ ...action, kind: 'step' });
      else if (action.kind === 'begin' ? actor.begin(action.job) : actor.step()) record(action);
    }
    this.moments = moments;
    return {
      actions: moments.flatMap(({ action }) => action ?? []),
      landmarks: moments.flatMap(({ action }, position) => (action?.kind === 'begin' ? [position] : [])),
      uneventful: moments.flatMap(({ action, actors: views }, position) => {
        const actor = action && views[action.connection];
        const isSame = position > 0 && sharedText(moments[position]) === sharedText(moments[position - 1]);
        return actor && isSame && !actor.hasFailed && !actor.isBlocked
          ? { position, step: actor.taken.at(-1) ?? null }
          : [];
      }),
      operations: Object.values(SERVER_STEPS),
      faults: Object.values(SERVER_FAULTS),
    };
  }

  frame(position: number): ServersFrame {
    return { ...this.moments[position], before: this.moments[Math.max(0, position - 1)] };
  }
}
