/**
 * A recording is a list of steps, each with the bytes that it changed. Memory is kept as named images (a page, the
 * latch words); a change holds old XOR new, so applying it once goes forward and applying it again goes back.
 * All changes lie end to end in one array, so that a long seek reads memory in order.
 */

export interface Change {
  readonly offset: number;
  readonly flipped: Uint8Array;
}

/** Changed bytes closer together than this are kept as one change, since each change has its own overhead. */
const GAP_BYTES_MAX = 32;
const FIRST_TAPE_BYTES = 2 ** 16;

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length >> 2);

function* changedRanges(before: Uint8Array, after: Uint8Array): Generator<[start: number, end: number]> {
  const [wordsBefore, wordsAfter] = [wordsOf(before), wordsOf(after)];
  for (let start = 0; start < after.length; start++) {
    // Nearly all of an image is unchanged, and is passed over a word at a time.
    let word = start >> 2;
    while (word < wordsAfter.length - 1 && wordsBefore[word] === wordsAfter[word]) word++;
    start = Math.max(start, word << 2);
    if (before[start] === after[start]) continue;
    let end = start + 1;
    for (let i = end; i < after.length && i < end + GAP_BYTES_MAX; i++) if (before[i] !== after[i]) end = i + 1;
    yield [start, end];
    start = end;
  }
}

/** Holds one set of images, which stand at the playhead: the state after `position` steps. */
export class Recording<Step> {
  readonly steps: Step[] = [];
  private readonly images = new Map<string, Uint8Array>();
  private position = 0;
  /** Change n is to `targets[n]` at `offsets[n]`, and its bytes are on the tape from `starts[n]` to `starts[n + 1]`. */
  private tape = new Uint8Array(FIRST_TAPE_BYTES);
  private readonly targets: Uint8Array[] = [];
  private readonly offsets: number[] = [];
  private readonly starts = [0];
  /** How many changes have been made by each position. Those beyond the last belong to the next step. */
  private readonly madeBy = [0];

  /** Notes how an image differs from its last capture. The difference becomes part of the next step. */
  capture(name: string, bytes: Uint8Array): void {
    this.seek(this.steps.length);
    const image = this.images.get(name) ?? new Uint8Array(bytes.length);
    this.images.set(name, image);
    for (const [start, end] of changedRanges(image, bytes)) {
      const at = this.reserve(end - start);
      for (let i = start; i < end; i++) this.tape[at + i - start] = image[i] ^ bytes[i];
      this.targets.push(image);
      this.offsets.push(start);
    }
    image.set(bytes);
  }

  /** Adds an image that has had these bytes from the start. */
  adopt(name: string, bytes: Uint8Array): void {
    this.images.set(name, bytes.slice());
  }

  /** Makes what has been captured so far the state before the first step. */
  start(): void {
    [this.targets.length, this.offsets.length, this.starts.length] = [0, 0, 1];
  }

  append(step: Step): void {
    this.seek(this.steps.length);
    this.steps.push(step);
    this.madeBy.push(this.targets.length);
    this.position++;
  }

  /** Takes back the steps from an index on, leaving their changes to the next step. */
  retract(from: number): void {
    this.seek(this.steps.length);
    [this.steps.length, this.madeBy.length, this.position] = [from, from + 1, from];
  }

  /** XOR does not mind the order, so the way back is the same as the way forward. */
  seek(position: number): void {
    const { tape, targets, offsets, starts, madeBy } = this;
    const last = madeBy[Math.max(position, this.position)];
    for (let change = madeBy[Math.min(position, this.position)]; change < last; change++) {
      const image = targets[change];
      for (let from = starts[change], to = offsets[change]; from < starts[change + 1]; ) image[to++] ^= tape[from++];
    }
    this.position = position;
  }

  /** The bytes at the playhead. They change with the next seek. */
  image(name: string): Uint8Array | undefined {
    return this.images.get(name);
  }

  /** What the step that led to the playhead did to an image. */
  latestChanges(name: string): Change[] {
    const { tape, targets, offsets, starts, madeBy, position } = this;
    const changes: Change[] = [];
    for (let change = madeBy[Math.max(0, position - 1)]; change < madeBy[position]; change++) {
      if (targets[change] === this.images.get(name))
        changes.push({ offset: offsets[change], flipped: tape.subarray(starts[change], starts[change + 1]) });
    }
    return changes;
  }

  private reserve(bytes: number): number {
    const at = this.starts[this.starts.length - 1];
    if (at + bytes > this.tape.length) {
      const longer = new Uint8Array(Math.ceil(1.5 * (at + bytes)));
      longer.set(this.tape);
      this.tape = longer;
    }
    this.starts.push(at + bytes);
    return at;
  }
}
