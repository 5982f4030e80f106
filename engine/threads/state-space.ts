/**
 * The states of a set of threads, and the steps between them.
 *
 * A state is a few words: one that stands for the memory common to all threads, then one for each thread, which joins
 * the memory that is the thread's own to its place in its program. What a step does to a memory is found once, by
 * performing the real step on real memory, and then remembered.
 */
import type { Automaton } from './automaton';
import { isReady, performStep, type Step, type Thread } from './thread';

/** Memory without its counters and debug fields. No thread id appears in it, so threads of one program can be swapped. */
export interface Snapshot {
  readonly common: readonly number[];
  readonly own: readonly (readonly number[])[];
}

export interface Model<Violation> {
  /** Threads that run the same program share one automaton object. A daemon never finishes, and need not. */
  readonly threads: readonly { thread: Thread; automaton: Automaton; isDaemon: boolean }[];
  snapshot(): Snapshot;
  restore(snapshot: Snapshot): void;
  /** These two look at the memory as it is. */
  violationAfter(thread: Thread, step: Step): Violation | null;
  violationWhenStuck(): Violation;
}

interface Effect<Violation> {
  readonly result: number;
  readonly memory: Int32Array;
  readonly violation: Violation | null;
}

const PLACE_BITS = 16;
const PLACE_MASK = (1 << PLACE_BITS) - 1;

class Interned {
  readonly values: (readonly number[])[] = [];
  private readonly numbers = new Map<string, number>();

  numberOf(value: readonly number[]): number {
    const key = value.join();
    if (!this.numbers.has(key)) this.numbers.set(key, this.values.push(value) - 1);
    return this.numbers.get(key) ?? 0;
  }
}

export class StateSpace<Violation> {
  readonly width: number;
  /** How many steps have been performed and remembered. */
  effectCount = 0;
  private readonly commons = new Interned();
  private readonly parts = new Interned();
  private readonly memories: StateTable;
  /** By memory, then by thread and step. Null means that the step is blocked. */
  private readonly effects: (Effect<Violation> | null | undefined)[][] = [];
  /** For each thread and place, a small number that stands for the thread and the step there. */
  private readonly moves: number[][];
  /** The words of threads that run the same program. */
  private readonly twins: number[][];
  private readonly memory: Int32Array;
  private state: Int32Array;
  private known: (Effect<Violation> | null | undefined)[] = [];

  constructor(private readonly model: Model<Violation>) {
    const { threads } = model;
    this.width = threads.length + 1;
    this.memories = new StateTable(this.width);
    this.memory = new Int32Array(this.width);
    this.state = this.memory;
    const steps = new Interned();
    this.moves = threads.map(({ automaton }, id) =>
      automaton.map(({ step }) => (step ? steps.numberOf([id, step.kind.id, step.target, step.argument]) : -1)),
    );
    const wordsOf = (program: Automaton): number[] =>
      threads.flatMap(({ automaton }, id) => (automaton === program ? [id + 1] : []));
    this.twins = [...new Set(threads.map(({ automaton }) => automaton))]
      .map(wordsOf)
      .filter((words) => words.length > 1);
  }

  /** The state that the model's memory is in, with every thread at its start. */
  current(): Int32Array {
    const { common, own } = this.model.snapshot();
    return Int32Array.of(this.commons.numberOf(common), ...own.map((part) => this.parts.numberOf(part) << PLACE_BITS));
  }

  /** Sorts the threads of each program, so that states which differ only in who is who become one. */
  canonicalize(state: Int32Array): void {
    for (const words of this.twins) {
      for (let i = 1; i < words.length; i++) {
        const word = state[words[i]];
        let j = i;
        for (; j > 0 && state[words[j - 1]] > word; j--) state[words[j]] = state[words[j - 1]];
        state[words[j]] = word;
      }
    }
  }

  /** Makes a state the one that the methods below start from. */
  visit(state: Int32Array): void {
    this.state = state;
    this.memory[0] = state[0];
    for (let i = 1; i < this.width; i++) this.memory[i] = state[i] & ~PLACE_MASK;
    const number = this.memories.add(this.memory);
    this.effects[number] ??= [];
    this.known = this.effects[number];
  }

  stepOf(id: number): Step | null {
    return this.model.threads[id].automaton[this.state[id + 1] & PLACE_MASK].step;
  }

  /** Writes the state after a thread's step, or gives null if the thread has finished or is blocked. */
  advance(id: number, into: Int32Array): Effect<Violation> | null {
    const { state, known } = this;
    const place = state[id + 1] & PLACE_MASK;
    const move = this.moves[id][place];
    if (move < 0) return null;
    if (known[move] === undefined) known[move] = this.perform(id);
    const effect = known[move];
    if (!effect) return null;
    into[0] = effect.memory[0];
    for (let i = 1; i < this.width; i++) into[i] = effect.memory[i] | (state[i] & PLACE_MASK);
    into[id + 1] = effect.memory[id + 1] | this.model.threads[id].automaton[place].next[effect.result];
    return effect;
  }

  /** For a state in which nobody can step: null if that is because all have finished. */
  violationAtRest(): Violation | null {
    if (this.model.threads.every(({ isDaemon }, id) => isDaemon || !this.stepOf(id))) return null;
    this.restore();
    return this.model.violationWhenStuck();
  }

  private restore(): void {
    const [common, ...own] = this.memory;
    this.model.restore({
      common: this.commons.values[common],
      own: own.map((word) => this.parts.values[word >>> PLACE_BITS]),
    });
  }

  private perform(id: number): Effect<Violation> | null {
    const { thread } = this.model.threads[id];
    const step = this.stepOf(id);
    this.effectCount++;
    this.restore();
    if (!step || !isReady(thread, step)) return null;
    const result = performStep(thread, step);
    return { result, violation: this.model.violationAfter(thread, step), memory: this.current() };
  }
}

/** A set of states of a fixed number of words, packed in typed arrays. States are numbered in the order added. */
export class StateTable {
  count = 0;
  private states: Int32Array;
  /**
   * Open addressing, at most half full. An entry's low bits are a state's number plus one. The bits left over are those
   * of its hash, so that most other states can be passed over without fetching them from memory.
   */
  private buckets = new Int32Array(2048);

  /** Each state is followed by one more word, which is kept but not compared. */
  constructor(private readonly width: number) {
    this.states = new Int32Array(1024 * (width + 1));
  }

  static bytesPerState(width: number): number {
    return 4 * (width + 1) + 8;
  }

  /** Returns the state's number, which equals the old count if it is new. */
  add(state: Int32Array, note = 0): number {
    const { width, buckets, states } = this;
    const mask = buckets.length - 1;
    const hash = this.hash(state, 0);
    let bucket = hash & mask;
    for (; buckets[bucket] !== 0; bucket = (bucket + 1) & mask) {
      if ((buckets[bucket] ^ hash) & ~mask) continue;
      const number = (buckets[bucket] & mask) - 1;
      let same = 0;
      while (same < width && states[number * (width + 1) + same] === state[same]) same++;
      if (same === width) return number;
    }
    const at = this.count * (width + 1);
    for (let i = 0; i < width; i++) states[at + i] = state[i];
    states[at + width] = note;
    buckets[bucket] = (hash & ~mask) | ++this.count;
    if (2 * this.count === buckets.length) this.grow();
    return this.count - 1;
  }

  read(number: number, into: Int32Array): void {
    for (let i = 0, at = number * (this.width + 1); i < this.width; i++) into[i] = this.states[at + i];
  }

  noteOf(number: number): number {
    return this.states[number * (this.width + 1) + this.width];
  }

  private hash(words: Int32Array, at: number): number {
    let hash = 0;
    for (let i = 0; i < this.width; i++) {
      hash = Math.imul(hash ^ words[at + i], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return Math.imul(hash, 0x85ebca6b) ^ (hash >>> 13);
  }

  private grow(): void {
    const states = new Int32Array(2 * this.states.length);
    states.set(this.states);
    const buckets = new Int32Array(2 * this.buckets.length);
    const mask = buckets.length - 1;
    for (let number = 0; number < this.count; number++) {
      const hash = this.hash(states, number * (this.width + 1));
      let bucket = hash & mask;
      while (buckets[bucket] !== 0) bucket = (bucket + 1) & mask;
      buckets[bucket] = (hash & ~mask) | (number + 1);
    }
    this.states = states;
    this.buckets = buckets;
  }
}
