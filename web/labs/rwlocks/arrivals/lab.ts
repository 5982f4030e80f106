/** The state and the commands of the side-by-side scenes. A position is a tick. */
import { createLab } from '../../kit/create-lab';
import type { Lab } from '../../kit/lab-types';
import type { Arrival, ArrivalsSession } from '../worker';
import { ARRIVALS_PRESETS, type ArrivalsPreset, HOLD_TICKS } from './presets';
import { factsOf, stopsOf } from './waits';
import { narrate } from './words';

interface ArrivalsView {
  readonly scheduler: 'hand' | 'seed' | 'real';
}

export const ARRIVALS_MAX = 16;

const BY_HAND: ArrivalsView = { scheduler: 'hand' };

const plain = ({ mode, at, hold }: Arrival): Arrival => ({ mode, at, hold });

export const lab: Lab<ArrivalsSession, ArrivalsView, ArrivalsPreset> = createLab({
  kinds: ['arrivals'],
  presets: ARRIVALS_PRESETS,
  view: BY_HAND,
  worker: () => new Worker(new URL('../worker.ts', import.meta.url), { type: 'module', name: 'Latchwork arrivals' }),
  courseOf: (timeline) => ({
    length: timeline.ticks,
    stops: stopsOf(timeline),
    landmarks: [...new Set(timeline.visits[0].flatMap(({ mode, at }) => (mode === 'X' ? [at] : [])))],
  }),
  narrate,
  fromPreset: ({ arrivals }) => ({ scene: arrivals, view: BY_HAND }),
  fromStored: ({ actions }) => ({ scene: actions, view: BY_HAND }),
  toStored: ({ timeline, preset, title, view }, position) =>
    timeline && {
      scene: {
        kind: 'arrivals',
        preset: preset?.id,
        setup: {},
        actions: timeline.visits[0].map(plain),
        position,
        view: {},
      },
      title: title ?? preset?.title ?? '',
      leftOut: view.scheduler === 'real' ? 'Real threads never repeat, so this holds the stepped arrivals.' : undefined,
    },
  async facts(position) {
    const { timeline } = lab.use.getState();
    return timeline ? factsOf(timeline, position) : {};
  },
});

/** The tick that the user last asked for. It may take two steps to get there, and a quick second press follows it. */
let asked = { timeline: lab.use.getState().timeline, tick: 0 };

function positionToActAt(): number {
  const { position, playing } = lab.player.use.getState();
  return playing && asked.timeline === lab.use.getState().timeline ? Math.max(position, asked.tick) : position;
}

/** The newcomer arrives at the next tick, in place of all who would have come later. */
export function arrive(mode: Arrival['mode']): void {
  void lab.command(async () => {
    const position = positionToActAt();
    const tick = Math.floor(position) + 1;
    const earlier = lab.use.getState().timeline?.visits[0].filter(({ at }) => at <= position) ?? [];
    if (earlier.length >= ARRIVALS_MAX) return;
    const scene = [...earlier.map(plain), { mode, hold: HOLD_TICKS[mode], at: tick }];
    asked = { timeline: await lab.show({ scene, position, playTo: tick }), tick };
  });
}

/** Goes on by one tick, even if nothing happens in it. */
export function letTickPass(): void {
  void lab.command(async () => {
    const position = positionToActAt();
    asked = { timeline: lab.use.getState().timeline, tick: Math.floor(position) + 1 };
    lab.player.seek(position);
    lab.player.playTo(asked.tick);
  });
}

export function playSeed(seed: number): void {
  void lab.command(async () => {
    const scene = await lab.engine.call((api) => api.seeded(seed));
    await lab.show({ scene, playTo: Number.POSITIVE_INFINITY });
  });
}
