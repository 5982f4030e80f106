/**
 * A thread's program as a finite automaton, learnt from the real generator.
 *
 * A generator cannot be copied, but it is a pure function of the results that its steps returned. So each place in
 * the program is reached by replaying results, and is named by the thread's path, which `rejoin` keeps finite.
 */
import { assert } from './assert';
import type { Step, Task, Thread } from './thread';

interface Place {
  /** Null once the thread has finished. */
  readonly step: Step | null;
  readonly site: number;
  /** The next place, by the step's result. */
  readonly next: readonly number[];
}

/** Place 0 is the start. */
export type Automaton = readonly Place[];

const PLACES_MAX = 1 << 16;

function nameOf({ step, site }: Pick<Place, 'step' | 'site'>): string {
  return step ? `${step.kind.id} ${step.target} ${step.argument} ${site}` : 'end';
}

function replay(
  thread: Thread,
  start: (thread: Thread) => Task,
  results: readonly number[],
): Omit<Place, 'next'> & { key: string } {
  const path: number[] = [];
  const learner = { ...thread, path, fastPaths: false };
  const task = start(learner);
  let next = task.next(0);
  for (const result of results) {
    assert(!next.done, 'a thread ended sooner when it was replayed');
    path.push(next.value.kind.id, result);
    next = task.next(result);
  }
  const place = { step: next.done ? null : next.value, site: learner.site };
  return { ...place, key: `${nameOf(place)} ${path.join()}` };
}

/** Merges places from which the same steps follow, whatever the results: how a thread came there does not matter. */
function minimize(places: Automaton): Automaton {
  const numbered = (names: string[]): number[] => {
    const numbers = new Map<string, number>();
    return names.map((name) => numbers.get(name) ?? numbers.set(name, numbers.size).size - 1);
  };
  for (let classes = numbered(places.map(nameOf)); ; ) {
    const finer = numbered(places.map(({ next }, i) => `${classes[i]} ${next.map((place) => classes[place])}`));
    if (finer.every((each, i) => each === classes[i])) {
      const merged: Place[] = [];
      places.forEach((place, i) => {
        merged[finer[i]] ??= { ...place, next: place.next.map((each) => finer[each]) };
      });
      return merged;
    }
    classes = finer;
  }
}

/** No step is performed, but the generator's own bookkeeping, such as counters, does write to the thread's memory. */
export function learnAutomaton(thread: Thread, start: (thread: Thread) => Task): Automaton {
  const known = new Map<string, number>();
  const found: (Omit<Place, 'next'> & { results: number[] })[] = [];
  const reach = (results: number[]): number => {
    const { key, ...place } = replay(thread, start, results);
    if (!known.has(key)) known.set(key, found.push({ ...place, results }) - 1);
    assert(found.length < PLACES_MAX, 'a loop in a protocol does not rejoin');
    return known.get(key) ?? 0;
  };
  reach([]);
  const places: Place[] = [];
  for (const { step, site, results } of found) {
    const outcomes = step ? (step.kind.decides ? [0, 1] : [0]) : [];
    places.push({ step, site, next: outcomes.map((result) => reach([...results, result])) });
  }
  return minimize(places);
}
