/** All that labs have in common: a worker, a store, a playhead, the frames at it, and a way in for stored scenes. */
import type { Remote } from 'comlink';
import { create } from 'zustand';
import { type LabAdapter, OPENED, type Preset, subscriberTo } from '../../player/lab-adapter';
import { createPlayer, stopBefore } from '../../player/player';
import type { Scene, SceneOf } from '../../player/stored/scene-format';
import {
  EngineWorker,
  type FrameOf,
  type SceneFor,
  type Session,
  Stopped,
  type TimelineOf,
} from '../../workers/engine-worker';
import { createCommandQueue } from './command-queue';
import type { Lab, LabDesign, LabState, Staging, Step } from './lab-types';
import { createProjector } from './projector';

/** Comlink cannot work out the remote form of a type parameter, so this spells out the part that the kit calls. */
interface RemoteSession<Api extends Session> {
  play(scene: SceneFor<Api>): Promise<TimelineOf<Api>>;
  frame(position: number, query: unknown): Promise<FrameOf<Api>>;
}

export function createLab<Api extends Session, View, Ready extends Preset, Kind extends Scene['kind']>(
  design: LabDesign<Api, View, Ready, Kind>,
): Lab<Api, View, Ready> {
  const engine = new EngineWorker<Api>(design.worker);
  const player = createPlayer();
  const projector = createProjector<Step<Api>>(player);
  const use = create<LabState<Api, View, Ready>>(() => ({
    preset: null,
    title: null,
    scene: null,
    timeline: null,
    step: null,
    view: design.view,
  }));
  const { getState, setState } = use;
  let opening = 0;
  /** The frames of the last step. The next one, in either direction, shares one of them. */
  let kept = { query: '', frames: new Map<number, FrameOf<Api>>() };

  const session = (api: Remote<Api>): RemoteSession<Api> => api as unknown as RemoteSession<Api>;
  const play = (scene: SceneFor<Api>): Promise<TimelineOf<Api>> => engine.call((api) => session(api).play(scene));
  const queryText = ({ view }: LabState<Api, View, Ready>): string => JSON.stringify(design.query?.(view) ?? null);
  const frameAt = (position: number): Promise<FrameOf<Api>> =>
    engine.call((api) => session(api).frame(position, design.query?.(getState().view)));

  async function fetchFrames(): Promise<void> {
    const [{ scene, timeline }, playhead, query] = [getState(), player.use.getState(), queryText(getState())];
    if (scene === null || timeline === null) return;
    const { position, move } = playhead;
    const from = stopBefore(playhead, position);
    const known = (at: number): FrameOf<Api> | undefined => (kept.query === query ? kept.frames.get(at) : undefined);
    const frames = await Promise.all([...new Set([from, position])].map((at) => known(at) ?? frameAt(at)));
    if (getState().timeline !== timeline) return;
    const [before, after = before] = frames;
    const step = { opening, from, position, scene, timeline, before, after };
    kept = { query, frames: new Map([from, position].map((at, i) => [at, [before, after][i]])) };
    setState({ step });
    projector.project(step, design.narrate(step, getState().view), move, playhead.between);
  }

  const queue = createCommandQueue({
    fetchFrames,
    async recover() {
      engine.stop();
      await design.restore?.();
      const { scene } = getState();
      if (scene !== null) await play(scene);
    },
  });
  player.use.subscribe(({ move }, before) => move !== before.move && queue.refresh());
  use.subscribe((now, before) => now.view !== before.view && queryText(now) !== queryText(before) && queue.refresh());

  async function show(staging: Staging<Api, View>, preset?: Ready): Promise<TimelineOf<Api>> {
    const { scene, position = 0, playTo, view, title = null } = staging;
    const timeline = await play(scene);
    const at = (given: NonNullable<typeof playTo>): number => (typeof given === 'number' ? given : given(timeline));
    const isNew = preset !== undefined || title !== null;
    if (isNew) opening++;
    kept.frames.clear();
    setState({ scene, timeline, ...(isNew && { preset: preset ?? null, title }) });
    player.load(design.courseOf(timeline), at(position));
    if (playTo !== undefined) player.playTo(at(playTo));
    // Last, because a lab may reset its view when the playhead moves.
    setState({ view: { ...getState().view, ...view } });
    return timeline;
  }

  function stop(): void {
    design.onStop?.();
    engine.stop();
    if (queue.useQueue.getState().commands > 0) return;
    // It was a frame that took so long, so the playhead goes back to the last one that came.
    void queue.command(async () => {
      player.seek(getState().step?.position ?? 0);
      throw new Stopped();
    });
  }

  const presetNamed = (id: string | undefined): Ready | undefined => design.presets.find((each) => each.id === id);
  const isOwn = (scene: Scene): scene is SceneOf<Kind> & Scene => design.kinds.some((kind) => kind === scene.kind);
  let standIn = OPENED;

  const adapter: LabAdapter = {
    presets: design.presets,
    kinds: design.kinds,
    // If it fails, so does the first scene, which says why.
    prepare: () => void engine.call(async () => {}).catch(() => {}),
    player: () => player,
    current() {
      const { preset, title } = getState();
      if (title === null) return preset;
      if (standIn.title !== title) standIn = { ...OPENED, title };
      return standIn;
    },
    async choose(id) {
      const preset = presetNamed(id) ?? design.presets[0];
      await queue.command(async () => show(await design.fromPreset(preset), preset));
    },
    capture: () => (getState().scene === null ? null : design.toStored(getState(), player.use.getState().position)),
    open: (stored) =>
      queue.attempt(async () => {
        const [preset, position] = [presetNamed(stored.preset), stored.position];
        if (!isOwn(stored)) throw new Error('its scene is for another lab');
        const usual = { position: position === 'end' ? Number.POSITIVE_INFINITY : position };
        const staging = { ...usual, ...(!preset && { title: OPENED.title }), ...(await design.fromStored(stored)) };
        await show(staging, preset);
      }),
    facts: design.facts,
    subscribe: subscriberTo(use, player.use),
  };

  return {
    ...queue,
    use,
    player,
    engine,
    adapter,
    frameAt,
    show,
    stop,
    narrate: design.narrate,
    useStep: () => projector.use((state) => state.step),
    useProgress: () => projector.use((state) => state.progress),
    setView: (change) => setState(({ view }) => ({ view: { ...view, ...change } })),
    stream(frame, milliseconds) {
      const last = getState().step;
      if (!last) return;
      const step = { ...last, before: last.after, after: frame };
      kept.frames.clear();
      setState({ step });
      projector.glide(step, milliseconds);
    },
  };
}
