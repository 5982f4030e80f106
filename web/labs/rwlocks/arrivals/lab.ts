/** The state and the commands of the side-by-side scenes. A position is a tick. */
import { createLab } from '../../kit/create-lab';
import type { Lab } from '../../kit/lab-types';
import { narrateRace } from '../../latches/stepping/narration';
import type { Arrival, ArrivalsSession } from '../worker';
import { ARRIVALS_PRESETS, type ArrivalsPreset, HOLD_TICKS } from './presets';
import { factsOf, stopsOf } from './waits';
import { narrate } from './words';

interface ArrivalsView {
  /** Real threads race at both locks, and the picture shows samples of them. */
  readonly isReal: boolean;
}

export const ARRIVALS_MAX = 16;

const IN_TICKS: ArrivalsView = { isReal: false };

const plain = ({ mode, at, hold }: Arrival): Arrival => ({ mode, at, hold });

export const lab: Lab<ArrivalsSession, ArrivalsView, ArrivalsPreset> = createLab({
  kinds: ['arrivals'],
  presets: ARRIVALS_PRESETS,
  view: IN_TICKS,
  worker: () => new Worker(new URL('../worker.ts', import.meta.url), { type: 'module', name: 'Latchwork arrivals' }),
  courseOf: (timeline) => ({
    length: timeline.ticks,
    stops: stopsOf(timeline),
    landmarks: [...new Set(timeline.visits[0].flatMap(({ mode, at }) => (mode === 'X' ? [at] : [])))],
  }),
  narrate: (step, { isReal }) => (isReal ? { sentence: narrateRace(step.after.samples?.[0]) } : narrate(step)),
  fromPreset: ({ arrivals }) => ({ scene: arrivals, view: IN_TICKS }),
  fromStored: ({ actions }) => ({ scene: actions, view: IN_TICKS }),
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
      leftOut: view.isReal ? 'Real threads never repeat, so this holds the stepped arrivals.' : undefined,
    },
  async facts(position) {
    const { timeline } = lab.use.getState();
    return timeline ? factsOf(timeline, position) : {};
  },
});

/** Whether the arrivals are still those of the ready scene. */
export const useIsAsReady = (): boolean =>
  lab.use(({ preset, scene }) => JSON.stringify(preset?.arrivals.map(plain)) === JSON.stringify(scene?.map(plain)));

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

/** Puts the ready scene's arrivals back, and plays them. */
export function replay(): void {
  void lab.command(async () => {
    const { preset } = lab.use.getState();
    if (preset) await lab.show({ scene: preset.arrivals, playTo: Number.POSITIVE_INFINITY }, preset);
  });
}

export function playSeed(seed: number): void {
  void lab.command(async () => {
    const scene = await lab.engine.call((api) => api.seeded(seed));
    await lab.show({ scene, playTo: Number.POSITIVE_INFINITY });
  });
}
