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
