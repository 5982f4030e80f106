/** The driver that tries every order of steps. It goes breadth first, so the first failure found is a shortest one. */
import { assert } from './assert';
import { type Model, StateSpace, StateTable } from './state-space';

export interface Exploration<Violation> {
  readonly verdict: Violation | 'ok' | 'unknown';
  /** False if the memory limit cut the search short. */
  readonly complete: boolean;
  /** States that differ only in which of several like threads is which count as one. */
  readonly states: number;
  /** The thread that takes each step on the way to the violation. */
  readonly schedule: readonly number[];
}

export interface SearchProgress {
  readonly states: number;
  /** The length of the schedules now being extended. */
  readonly depth: number;
  /** How much of the memory limit is used, from 0 to 1. */
  readonly memoryShare: number;
}

const STATES_PER_REPORT = 1 << 15;
/** A remembered step is a few JavaScript objects; this is a generous guess at their size. */
const EFFECT_BYTES = 512;

/** Stored states have their threads sorted, so the path is walked again from the start to learn who really moved. */
function scheduleTo<Violation>(
  space: StateSpace<Violation>,
  seen: StateTable,
  start: Int32Array,
  last: number,
  endsInStep: boolean,
): number[] {
  const path: number[] = [];
  for (let number = last; number > 0; number = seen.noteOf(number)) path.unshift(number);
  const [state, next, sorted, wanted] = [start.slice(), start.slice(), start.slice(), start.slice()];
  const take = (isIt: (violation: Violation | null) => boolean): number => {
    space.visit(state);
    for (let id = 0; id < space.width - 1; id++) {
      const effect = space.advance(id, next);
      sorted.set(next);
      space.canonicalize(sorted);
      if (!effect || !isIt(effect.violation)) continue;
      state.set(next);
      return id;
    }
    assert(false, 'the way to a state was lost');
  };
  const schedule = path.map((number) => {
    seen.read(number, wanted);
    return take((violation) => violation === null && sorted.every((word, i) => word === wanted[i]));
  });
  return endsInStep ? [...schedule, take((violation) => violation !== null)] : schedule;
}

export function explore<Violation>(
  model: Model<Violation>,
  bytesMax: number,
  report?: (progress: SearchProgress) => void,
): Exploration<Violation> {
  const space = new StateSpace(model);
  const seen = new StateTable(space.width);
  const start = space.current();
  const [state, next] = [start.slice(), start.slice()];
  space.canonicalize(state);
  seen.add(state);
  const found = (verdict: Violation, last: number, endsInStep: boolean): Exploration<Violation> => {
    return { verdict, complete: true, states: seen.count, schedule: scheduleTo(space, seen, start, last, endsInStep) };
  };

  // A step that breaks a rule ends a schedule one longer than this depth's, so a stuck state here still comes first.
  let broken = null as { violation: Violation; from: number } | null;

  /** Adds the states that follow one. Gives its violation if nobody can step. */
  function expand(number: number): Violation | null {
    seen.read(number, state);
    space.visit(state);
    let canMove = false;
    for (let id = 0; id < space.width - 1; id++) {
      const effect = space.advance(id, next);
      canMove ||= effect !== null;
      if (effect?.violation) broken ??= { violation: effect.violation, from: number };
      if (!effect || broken) continue;
      space.canonicalize(next);
      seen.add(next, number);
    }
    return canMove ? null : space.violationAtRest();
  }

  for (let number = 0, depth = 0, depthEnd = 1; number < seen.count; number++) {
    if (number === depthEnd && broken) break;
    if (number === depthEnd) [depth, depthEnd] = [depth + 1, seen.count];
    const memoryShare =
      (seen.count * StateTable.bytesPerState(space.width) + space.effectCount * EFFECT_BYTES) / bytesMax;
    if (memoryShare > 1 && !broken) return { verdict: 'unknown', complete: false, states: seen.count, schedule: [] };
    if (number % STATES_PER_REPORT === 0) report?.({ states: seen.count, depth, memoryShare });
    const stuck = expand(number);
    if (stuck) return found(stuck, number, false);
  }
  return broken
    ? found(broken.violation, broken.from, true)
    : { verdict: 'ok', complete: true, states: seen.count, schedule: [] };
}
