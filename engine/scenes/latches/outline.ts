/** A thread's program as a list of lines, read off the automaton that was learnt from the real code. */
import type { Automaton } from '../../threads/automaton';
import type { Memory } from '../../threads/memory';
import type { Operation } from './scenarios';
import { automataOf } from './search';
import { type Actor, type LatchSetup, layOutStage, type StagedLatch } from './stage';
import { stepLabel } from './words';

interface OutlineLine {
  /** The index of the operation that it is part of. */
  readonly operation: number;
  readonly step: string;
  readonly label: string;
  /** A step of the correct protocol that a fault has taken out. */
  readonly isRemoved: boolean;
}

export interface Outline {
  readonly role: string;
  readonly operations: readonly string[];
  readonly lines: readonly OutlineLine[];
}

export interface Program {
  readonly outline: Outline;
  /** One round of the program. */
  readonly automaton: Automaton;
  readonly lineOfPlace: readonly number[];
}

interface Line extends OutlineLine {
  readonly places: number[];
}

const SHORT_LOOP_STEPS = 3;

/** Every place comes before those that it leads to, and the body of a short loop before what follows the loop. */
function inReadingOrder(automaton: Automaton, nextOf: (place: number) => readonly number[]): number[] {
  const leadsTo = (from: number, to: number, steps: number): boolean =>
    from === to || (steps > 1 && nextOf(from).some((next) => leadsTo(next, to, steps - 1)));
  const order: number[] = [];
  const visited = new Set<number>();
  const visit = (place: number): void => {
    if (visited.size === visited.add(place).size || !automaton[place].step) return;
    const loopsBack = (next: number): number => Number(leadsTo(next, place, SHORT_LOOP_STEPS));
    // What is visited last is listed first.
    nextOf(place)
      .toReversed()
      .sort((a, b) => loopsBack(a) - loopsBack(b))
      .forEach(visit);
    order.unshift(place);
  };
  visit(0);
  return order;
}

function linesOf(automaton: Automaton, { sites, role }: Actor): Line[] {
  const operationOf = (place: number): number => Math.max(0, sites.indexOf(automaton[place].site));
  // The prlock has one unlock for readers and writers; a thread's card shows only its own way through.
  const nextOf = (place: number): readonly number[] => {
    const { step, next } = automaton[place];
    return step?.kind.name === 'read-writer' ? [next[role?.operations[operationOf(place)].mode === 'X' ? 1 : 0]] : next;
  };
  const lines: Line[] = [];
  for (const place of inReadingOrder(automaton, nextOf).sort((a, b) => operationOf(a) - operationOf(b))) {
    const kind = automaton[place].step?.kind;
    if (!kind) continue;
    const operation = operationOf(place);
    // The guard is entered and left at several points of one operation; any other step gets one line.
    const same = (kind.name.startsWith('guard-') || kind.name.startsWith('try-') ? lines.slice(-1) : lines).find(
      (line) => line.step === kind.name && line.operation === operation,
    );
    if (same) same.places.push(place);
    else lines.push({ operation, step: kind.name, label: stepLabel(kind), isRemoved: false, places: [place] });
  }
  return lines;
}

function withRemoved(lines: Line[], correct: readonly Line[]): Line[] {
  const merged = [...lines];
  const indexOf = ({ operation, step }: Line): number =>
    merged.findIndex((line) => line.operation === operation && line.step === step);
  correct.forEach((line, i) => {
    if (indexOf(line) < 0)
      merged.splice(i === 0 ? 0 : indexOf(correct[i - 1]) + 1, 0, { ...line, isRemoved: true, places: [] });
  });
  return merged;
}

function operationLabel({ verb, latch, mode }: Operation, latches: readonly StagedLatch[]): string {
  const kind = latches.find(({ name }) => name === latch)?.kind;
  const suffix = latches.length > 1 ? ` ${latch}` : '';
  if (verb !== 'lock' && verb !== 'unlock') return verb === 'critical' ? 'work' : verb;
  if (kind === 'mutex') return verb === 'lock' ? 'enter' : 'exit';
  if (verb === 'unlock') return `${kind === 'ideal' ? 'free' : 'unlock'}${suffix}`;
  return `${kind === 'prlock' ? (mode === 'S' ? 'read' : 'write') : mode}${suffix}`;
}

/** One for each actor. Learning scribbles on the memory, so the stage must be reset afterwards. */
export function programsOf(memory: Memory, setup: LatchSetup): Program[] {
  const stage = layOutStage(memory, setup);
  const correct = layOutStage(memory, { ...setup, faults: [] });
  const correctAutomata = automataOf(correct, 1);
  return automataOf(stage, 1).map((automaton, id) => {
    const actor = stage.actors[id];
    const hasSameProgram = JSON.stringify(actor.role) === JSON.stringify(correct.actors[id]?.role);
    const lines = withRemoved(linesOf(automaton, actor), hasSameProgram ? linesOf(correctAutomata[id], actor) : []);
    const outline = {
      role: actor.role?.name ?? 'monitor',
      operations: actor.role?.operations.map((operation) => operationLabel(operation, stage.latches)) ?? ['sweep'],
      lines: lines.map(({ places: _, ...line }) => line),
    };
    return {
      outline,
      automaton,
      lineOfPlace: automaton.map((_, place) => lines.findIndex(({ places }) => places.includes(place))),
    };
  });
}
