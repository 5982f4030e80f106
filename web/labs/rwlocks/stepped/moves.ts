/** A step as moves of one lock, one for each of the engine's steps that is folded into it. */
import { beatsOf, type Folding, type SteppingStep } from '../../latches/stepping/beats';
import { wokenIn } from '../../latches/stepping/narration';
import type { Beat } from '../../latches/worker';
import { type Gesture, type Move, moveOf } from '../floor/move';
import type { Plan } from '../floor/plan';
import { type Cast, floorAt, withoutFinished, withoutKeyWaits } from './floors';

/** Taking the key goes with what it is taken for, and a look with what follows from it. */
const LEADS_ON = [
  'lock',
  'relock',
  'guard-enter',
  'read-writer',
  'add-reader',
  'remove-waiter',
  'rw-spin',
  'reserve-cell',
  'sleep',
];

export const folds: Folding = ({ name }, next) => {
  // Whether a woken writer looked again is what tells "while" from "if", so that ends a step.
  if (next.name === 'remove-waiter') return false;
  if (name === 'remove-reader') return next.name === 'unlock';
  if (name === 'guard-exit') return next.name === 'begin-wait';
  if (name.startsWith('try-') || name.startsWith('drop-')) return next.name === 'guard-exit';
  return LEADS_ON.includes(name) || name.startsWith('check-');
};

const GLANCES: Readonly<Record<string, Omit<Extract<Gesture, { target: unknown }>, 'thread'>>> = {
  'check-readers': { kind: 'read', target: 'room' },
  'read-writer': { kind: 'read', target: 'room' },
  'check-writers': { kind: 'read', target: 'waiters' },
  'read-waiters': { kind: 'write', target: 'key' },
  'add-waiter': { kind: 'write', target: 'waiters' },
  'remove-waiter': { kind: 'write', target: 'waiters' },
  'set-waiters': { kind: 'write', target: 'waiters' },
  destroy: { kind: 'write', target: 'room' },
};

export const SIGNAL_STEPS = ['signal', 'cond-signal', 'wake-readers'];

/** A signal also reaches a thread that has a cell and is not yet asleep in it. */
export function signalledIn(beat: Beat): number[] {
  const setIn = ({ cells }: Beat['after']): number[] =>
    cells.flatMap(({ thread, state }) => (state === 'signalled' ? [thread] : []));
  const newlySet = setIn(beat.after).filter((thread) => !setIn(beat.before).includes(thread));
  return [...new Set([...wokenIn(beat), ...newlySet])];
}

function gesturesOf(beat: Beat, latch: string): Gesture[] {
  if (beat.event.kind !== 'step') return [];
  const { thread, name, result } = beat.event;
  // Counting oneself done belongs to no lock, and there is then only one.
  if (name === 'count') return [{ kind: 'hop', thread }];
  if (beat.event.latch !== latch) return [];
  if (SIGNAL_STEPS.includes(name)) return [{ kind: 'signal', thread, woken: signalledIn(beat) }];
  if (name in GLANCES) return [{ ...GLANCES[name], thread }];
  if (name.startsWith('try-')) return result === 0 ? [{ kind: 'bump', thread }] : [];
  if (name === 'rw-spin') return [{ kind: 'spin', thread }];
  return name === 'sleep' ? [{ kind: 'hop', thread }] : [];
}

export function movesOf(step: SteppingStep, lock: number, cast: Cast, plan: Plan): Move[] {
  const beats = beatsOf(step);
  const [first, last] = [step.before, step.after].map(({ view, event }) =>
    withoutFinished(floorAt(cast, view, lock), event?.kind === 'step' ? event.thread : null),
  );
  if (beats.length === 0) return [moveOf(plan, first, last)];
  const between = beats
    .slice(1)
    .map(({ before }) => withoutKeyWaits(withoutFinished(floorAt(cast, before, lock), null)));
  const floors = [first, ...between, last];
  return beats.map((beat, i) => moveOf(plan, floors[i], floors[i + 1], gesturesOf(beat, last.name)));
}
