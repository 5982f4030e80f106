/**
 * The playhead of a recording. Each lab has one; it knows positions and steps, and nothing of what is shown.
 *
 * A *position* is the engine's own count, which links and lessons store, so it is never renumbered. A *step* is what
 * the user counts: the way from one stop to the next. Leaving a position out of the stops folds it into its neighbour,
 * and a fractional position, such as 11.5, adds a step between two of the engine's.
 */
import { bisectLeft } from 'd3-array';
import { create, type StoreApi, type UseBoundStore } from 'zustand';

export const SPEEDS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 100] as const;

/** The shape of a recording. Every list holds positions, in ascending order. */
export interface Course {
  readonly length: number;
  /** Marked on the slider. */
  readonly landmarks: readonly number[];
  /** Where the playhead rests. Without a list it rests at every whole position. */
  readonly stops?: readonly number[];
  /** Where Play stops by itself, so that what has just happened stays in view. */
  readonly pauses?: readonly number[];
}

export interface PlayerState extends Course {
  readonly position: number;
  readonly playing: boolean;
  readonly speed: number;
  /** How the playhead last moved: by one step, which the picture acts out, or by a cut. Each move is a new object. */
  readonly move: { readonly kind: 'forward' | 'back' | 'cut' };
  /** The picture has not yet caught up with a step forward. */
  readonly isArriving: boolean;
  /** How far through the step into `position` the slider is being held, or null if it is not between two stops. */
  readonly between: number | null;
}

export interface Player {
  readonly use: UseBoundStore<StoreApi<PlayerState>>;
  load(course: Course, position: number): void;
  /** A cut to any position, folded or not. Moving by hand stops the playing. */
  seek(position: number): void;
  step(by: number): void;
  /** Holds the playhead at a step, or part of the way to one, until `settle` or any other move. */
  scrub(step: number): void;
  settle(): void;
  pause(): void;
  /** Goes to the end if it is playing, for an action that should follow what is under way and not replace it. */
  catchUp(): void;
  toggle(): void;
  /** Plays on, and stops there once, however often it is paused on the way. */
  playTo(position: number): void;
  /** The lab calls this while playing, when a step has been on screen long enough. */
  advance(steps: number): void;
  setSpeed(speed: number): void;
}

/** How many steps lead up to a position. */
export const stepAt = ({ stops }: Course, position: number): number => (stops ? bisectLeft(stops, position) : position);

function positionAt(course: Course, step: number): number {
  const within = Math.max(0, Math.min(stepAt(course, course.length), step));
  return course.stops?.[within] ?? within;
}

/** The stop from which the step into a position starts. */
export const stopBefore = (course: Course, position: number): number =>
  positionAt(course, stepAt(course, position) - 1);

/** A position that is asked for by name becomes a stop, so that a stored one shows its very moment. */
function withStop(course: Course, wanted: number): { stops: Course['stops']; position: number } {
  const { stops, length } = course;
  const position = Math.max(0, Math.min(length, stops ? wanted : Math.floor(wanted)));
  const step = stepAt(course, position);
  return { position, stops: !stops || stops[step] === position ? stops : stops.toSpliced(step, 0, position) };
}

export function createPlayer(): Player {
  const use = create<PlayerState>(() => ({
    position: 0,
    length: 0,
    landmarks: [],
    playing: false,
    speed: 1,
    move: { kind: 'cut' },
    isArriving: false,
    between: null,
  }));
  const { getState, setState } = use;
  let goal: number | null = null;

  function go(kind: PlayerState['move']['kind'], change: Partial<PlayerState> & { position: number }): void {
    if (goal !== null && change.position >= goal) goal = null;
    setState({ playing: false, between: null, move: { kind }, isArriving: kind === 'forward', ...change });
  }

  function advance(steps: number): void {
    const state = getState();
    const end = goal ?? state.pauses?.find((pause) => pause > state.position) ?? state.length;
    const position = Math.min(end, positionAt(state, stepAt(state, state.position) + steps));
    go(position > state.position ? 'forward' : 'cut', { position, playing: position < end });
  }

  function step(by: number): void {
    const state = getState();
    const isFinishing = by > 0 && state.between !== null;
    const position = isFinishing ? state.position : positionAt(state, stepAt(state, state.position) + by);
    if (position === state.position && !isFinishing) setState({ playing: false });
    else go(by > 0 ? 'forward' : 'back', { position });
  }

  const seek = (position: number): void => go('cut', withStop(getState(), position));

  return {
    use,
    seek,
    step,
    advance,
    load({ length, landmarks, stops: given, pauses }, position) {
      goal = null;
      const stops = given && [...new Set([0, ...given, ...(pauses ?? []), length])].sort((a, b) => a - b);
      go('cut', { length, landmarks, pauses, ...withStop({ length, landmarks, stops }, position) });
    },
    scrub: (at) => go('cut', { position: positionAt(getState(), Math.ceil(at)), between: at % 1 || null }),
    settle() {
      const { between } = getState();
      if (between !== null) step(between < 0.5 ? -1 : 1);
    },
    pause: () => setState({ playing: false }),
    catchUp: () => void (getState().playing && seek(Number.POSITIVE_INFINITY)),
    toggle() {
      const { playing, position, length } = getState();
      if (playing) setState({ playing: false });
      else if (position < length) advance(1);
      else go('cut', { position: 0, playing: length > 0 });
    },
    playTo(wanted) {
      const { stops, position } = withStop(getState(), wanted);
      if (position <= getState().position) return seek(position);
      goal = position;
      setState({ stops });
      advance(1);
    },
    setSpeed: (speed) => setState({ speed }),
  };
}

/** For what cannot be stepped or rewound, such as real threads. */
export const NO_PLAYER = createPlayer();
