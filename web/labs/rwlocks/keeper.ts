import { type Facts, type Keeper, OPENED, positionOf, subscriberTo } from '../../player/lab-adapter';
import type { ArrivalsSide } from '../../workers/latches';
import { stageKeeper } from '../latches/stage-keeper';
import { createStageLab } from '../latches/stage-lab';
import { chooseArrivals, openArrivals, player, useArrivals } from './arrivals';
import { ARRIVALS_PRESETS, RW_PRESETS } from './presets';
import { waitsBy } from './waits';

export const lab = createStageLab(RW_PRESETS[0]);

const stage = stageKeeper('rwlocks', lab, RW_PRESETS);
const isSideBySide = (): boolean => useArrivals.getState().preset !== null;

function sideFacts(name: string, side: ArrivalsSide, tick: number): Facts {
  const { longestWriter, longestReader, readersInAll, queueJumps } = waitsBy(side, tick);
  const threads = side.visits.map((visit, id) => ({ ...visit, thread: `T${id}` }));
  const inside = threads.filter(({ grantedAt, hold }) => grantedAt <= tick && tick < grantedAt + hold);
  const waiting = threads.filter(({ at, grantedAt }) => at <= tick && tick < grantedAt);
  return {
    [`inside the ${name}`]: inside.map(({ thread }) => thread),
    [`waiting for the ${name}`]: waiting.map(({ thread }) => thread),
    [`readers inside the ${name}`]: inside.filter(({ mode }) => mode === 'S').length,
    [`readers waiting for the ${name}`]: waiting.filter(({ mode }) => mode === 'S').length,
    [`longest writer wait in the ${name}`]: longestWriter,
    [`longest reader wait in the ${name}`]: longestReader,
    [`all reader waits in the ${name}`]: readersInAll,
    [`queue jumps in the ${name}`]: queueJumps,
  };
}

export const keeper: Keeper = {
  player: () => (isSideBySide() ? player : lab.player),
  capture() {
    const { preset, run, scheduler } = useArrivals.getState();
    if (!preset) return stage.capture();
    if (!run) return null;
    const actions = run.prlock.visits.map(({ mode, at, hold }) => ({ mode, at, hold }));
    const { position } = player.use.getState();
    return {
      scene: { kind: 'arrivals', preset: preset.id, setup: {}, actions, position, view: {} },
      title: preset.title,
      leftOut: scheduler === 'real' ? 'Real threads never repeat, so this holds the stepped arrivals.' : undefined,
    };
  },
  async open(scene) {
    if (scene.kind !== 'arrivals') {
      const opening = stage.open(scene);
      useArrivals.setState({ preset: null });
      return opening;
    }
    const own = { ...OPENED, arrivals: scene.actions, opensAt: 0 };
    await openArrivals(ARRIVALS_PRESETS.find(({ id }) => id === scene.preset) ?? own, scene.actions, positionOf(scene));
  },
  reset: () => chooseArrivals(ARRIVALS_PRESETS[0]),
  async facts(position) {
    if (!isSideBySide()) return stage.facts(position);
    const { run } = useArrivals.getState();
    if (!run) return {};
    const come = run.prlock.visits.filter(({ at }) => at <= position);
    return {
      ...sideFacts('prlock', run.prlock, position),
      ...sideFacts('rw-latch', run.rwLatch, position),
      tick: position,
      readers: come.filter(({ mode }) => mode === 'S').length,
      writers: come.filter(({ mode }) => mode === 'X').length,
    };
  },
  subscribe: subscriberTo(stage, useArrivals, player.use),
};
