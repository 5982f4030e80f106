/**
 * The one clock of all animation. A picture is a function of two frames and a progress from 0 to 1; the projector holds
 * the step that is in the picture, runs its progress forwards or backwards, and tells a playing player when to go on.
 */
import { create, type StoreApi, type UseBoundStore } from 'zustand';
import type { Player, PlayerState } from '../../player/player';
import { type Sentence, textOf } from '../../player/sentence';

const WORD_MILLISECONDS = 250;
const MOTION_MILLISECONDS = 900;
/** The least that a finished step stands still before the next begins. */
const REST_MILLISECONDS = 400;
const LINGER_MILLISECONDS = 1500;
/** Going back is for finding a place, so it is quicker. */
const REWIND_SHARE = 0.6;
/** A shorter motion would only be a blur. */
const MOTION_MILLISECONDS_MIN = 80;
const TICK_MILLISECONDS_MIN = 30;

export interface Narration {
  readonly sentence: Sentence;
  /** What the scene exists to show. Playing lingers on it. */
  readonly isDecisive?: boolean;
  /** How long the step's motion takes at 1×, if that is not the usual. */
  readonly motionMilliseconds?: number;
}

/** What tells one step from another. */
export interface Span {
  /** Rises with each new scene, and stays while the user acts in one. */
  readonly opening: number;
  readonly from: number;
  readonly position: number;
}

interface Projection<Step> {
  readonly step: Step | null;
  readonly progress: number;
}

export interface Projector<Step> {
  readonly use: UseBoundStore<StoreApi<Projection<Step>>>;
  /** Takes the step at the playhead, and gets there in the way that the playhead did. */
  project(step: Step, narration: Narration, move: PlayerState['move'], between: number | null): void;
  /** Acts a step out once, whatever the playhead does. */
  glide(step: Step, milliseconds: number): void;
}

/** How long a step stays at 1×: as long as its sentence takes to read, and its motion to end. */
export function dwellMilliseconds({ sentence, isDecisive, motionMilliseconds }: Narration): number {
  const reading = textOf(sentence).trim().split(/\s+/).length * WORD_MILLISECONDS;
  const watching = (motionMilliseconds ?? MOTION_MILLISECONDS) + REST_MILLISECONDS;
  return Math.max(reading, watching) + (isDecisive ? LINGER_MILLISECONDS : 0);
}

const canMove = (): boolean => globalThis.matchMedia?.('(prefers-reduced-motion: no-preference)').matches ?? false;

const isSame = (a: Span | null, b: Span): boolean =>
  a?.opening === b.opening && a.from === b.from && a.position === b.position;

export function createProjector<Step extends Span>(player: Player): Projector<Step> {
  const use = create<Projection<Step>>(() => ({ step: null, progress: 1 }));
  let latest: { readonly step: Step; readonly narration: Narration; readonly move: object } | null = null;
  let animation: number | null = null;
  let isRewinding = false;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Takes the progress to `to`, at a rate at which the whole way would last `milliseconds`. */
  function run(step: Step, from: number, to: number, milliseconds: number, onEnd: () => void): void {
    if (animation !== null) cancelAnimationFrame(animation);
    animation = null;
    isRewinding = to < from;
    let start: number | undefined;
    function show(share: number): void {
      use.setState({ progress: share < 1 ? from + (to - from) * share : to });
      if (share >= 1) {
        [animation, isRewinding] = [null, false];
        onEnd();
        return;
      }
      animation = requestAnimationFrame((now) => {
        start ??= now;
        show((now - start) / (milliseconds * Math.abs(to - from)));
      });
    }
    const isCut = from === to || milliseconds < MOTION_MILLISECONDS_MIN || !canMove();
    use.setState({ step, progress: isCut ? to : from });
    show(isCut ? 1 : 0);
  }

  function arrive(): void {
    const { move, isArriving } = player.use.getState();
    if (isArriving && move === latest?.move) player.use.setState({ isArriving: false });
  }

  function wind(): void {
    clearTimeout(timer);
    const { playing, speed, move, position } = player.use.getState();
    if (!playing || move !== latest?.move) return;
    const dwell = (position === 0 ? REST_MILLISECONDS : dwellMilliseconds(latest.narration)) / speed;
    const steps = Math.ceil(TICK_MILLISECONDS_MIN / dwell);
    timer = setTimeout(() => player.advance(steps), steps * dwell);
  }
  player.use.subscribe((now, was) => {
    if (now.playing !== was.playing || now.speed !== was.speed || now.move !== was.move) wind();
  });

  function project(step: Step, narration: Narration, move: PlayerState['move'], between: number | null): void {
    const { speed } = player.use.getState();
    const [left, { step: pictured, progress }] = [latest, use.getState()];
    const lasts = ({ motionMilliseconds = MOTION_MILLISECONDS }: Narration): number => motionMilliseconds / speed;
    const progressOf = (each: Step, otherwise: number): number => (isSame(pictured, each) ? progress : otherwise);
    latest = { step, narration, move };
    if (move === left?.move && isSame(left.step, step)) {
      // The same moment, looked at in another way.
      if (!isRewinding) use.setState({ step });
      return;
    }
    if (move.kind === 'forward') {
      const begun = progressOf(step, 0);
      run(step, begun < 1 ? begun : 0, 1, lasts(narration), arrive);
    } else if (move.kind === 'back' && left?.step.opening === step.opening && left.step.from === step.position) {
      const rest = (): void => use.setState({ step: latest?.step, progress: 1 });
      run(left.step, progressOf(left.step, 1), 0, lasts(left.narration) * REWIND_SHARE, rest);
    } else run(step, between ?? 1, between ?? 1, 0, arrive);
    wind();
  }

  return { use, project, glide: (step, milliseconds) => run(step, 0, 1, milliseconds, arrive) };
}
