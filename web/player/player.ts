/** The playhead of a recording. Each lab has one; it knows positions and time, and nothing of what is shown. */
import { create, type StoreApi, type UseBoundStore } from 'zustand';

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 100] as const;

const STEP_MILLISECONDS = 1200;
const TICK_MILLISECONDS_MIN = 30;
const JOURNEY_STEPS_MAX = 20;
const MOTION_SHARE = 0.55;
const MOTION_MILLISECONDS_MAX = 900;
/** A shorter journey would only be a blur. */
const MOTION_MILLISECONDS_MIN = 100;

export interface PlayerState {
  /** How many steps have been taken. */
  readonly position: number;
  readonly length: number;
  readonly landmarks: readonly number[];
  /** Positions that playing passes over, so that a repetition is one counted step. Stepping stops at each. */
  readonly repeats: readonly number[];
  readonly playing: boolean;
  readonly speed: number;
  /** The playhead was dragged over many steps, so there is no one journey to show. */
  readonly hasJumped: boolean;
}

export interface Player {
  readonly use: UseBoundStore<StoreApi<PlayerState>>;
  load(recording: Pick<PlayerState, 'length' | 'landmarks' | 'position' | 'playing'> & Partial<PlayerState>): void;
  /** Moving by hand stops the playing. */
  seek(position: number): void;
  step(by: number): void;
  /** Goes to the end if it is playing, for an action that should follow what is under way and not replace it. */
  catchUp(): void;
  toggle(): void;
  /** Plays on, and stops there once, however often it is paused on the way. */
  playTo(position: number): void;
  setSpeed(speed: number): void;
}

/** How long things take to travel, so that they arrive before the next step. */
export function motionMilliseconds({ speed, hasJumped }: PlayerState): number {
  const milliseconds = Math.min(MOTION_MILLISECONDS_MAX, (STEP_MILLISECONDS * MOTION_SHARE) / speed);
  return hasJumped || milliseconds < MOTION_MILLISECONDS_MIN ? 0 : milliseconds;
}

export function createPlayer(): Player {
  const use = create<PlayerState>(() => ({
    position: 0,
    length: 0,
    landmarks: [],
    repeats: [],
    playing: false,
    speed: 1,
    hasJumped: false,
  }));
  let timer: ReturnType<typeof setTimeout> | undefined;
  let stopAt = Number.POSITIVE_INFINITY;

  function update(change: Partial<PlayerState>): void {
    const next = { ...use.getState(), hasJumped: false, ...change };
    let position = Math.max(0, Math.min(next.length, next.position));
    while (next.playing && next.repeats.includes(position)) position++;
    if (next.playing) position = Math.min(position, stopAt);
    const playing = next.playing && position < Math.min(next.length, stopAt);
    if (position >= stopAt) stopAt = Number.POSITIVE_INFINITY;
    use.setState({ ...next, position, playing });
    clearTimeout(timer);
    if (!playing) return;
    const stride = Math.ceil((TICK_MILLISECONDS_MIN * next.speed) / STEP_MILLISECONDS);
    timer = setTimeout(() => update({ position: position + stride }), (stride * STEP_MILLISECONDS) / next.speed);
  }

  return {
    use,
    load(recording) {
      stopAt = Number.POSITIVE_INFINITY;
      update(recording);
    },
    playTo(position) {
      stopAt = position;
      update({ playing: true, position: use.getState().position + 1 });
    },
    seek(position) {
      const { position: from, length } = use.getState();
      update({ position, playing: false, hasJumped: Math.abs(Math.min(position, length) - from) > JOURNEY_STEPS_MAX });
    },
    step: (by) => update({ position: use.getState().position + by, playing: false }),
    catchUp() {
      if (use.getState().playing) update({ position: Number.POSITIVE_INFINITY });
    },
    toggle() {
      const { playing, position, length } = use.getState();
      update(playing ? { playing: false } : { playing: true, position: position < length ? position + 1 : 0 });
    },
    setSpeed: (speed) => update({ speed }),
  };
}

/** For what cannot be stepped or rewound, such as real threads. */
export const NO_PLAYER = createPlayer();
