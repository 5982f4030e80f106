/**
 * A recording is a list of steps, each with the bytes that it changed. Memory is kept as named images (a page, the
 * latch words); a change holds old XOR new, so applying it once goes forward and applying it again goes back.
 */

export interface Change {
  /** The recording's own copy, as `image` gives it. */
  readonly image: Uint8Array;
  readonly offset: number;
  readonly flipped: Uint8Array;
}

export interface Recorded<Step> {
  readonly step: Step;
  readonly changes: readonly Change[];
}

/** Changed bytes closer together than this are kept as one change, since each change has its own overhead. */
const GAP_BYTES_MAX = 32;

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length >> 2);

function changesBetween(before: Uint8Array, after: Uint8Array): Change[] {
  const changes: Change[] = [];
  const [wordsBefore, wordsAfter] = [wordsOf(before), wordsOf(after)];
  for (let start = 0; start < after.length; start++) {
    // Nearly all of an image is unchanged, and is passed over a word at a time.
    let word = start >> 2;
    while (word < wordsAfter.length - 1 && wordsBefore[word] === wordsAfter[word]) word++;
    start = Math.max(start, word << 2);
    if (before[start] === after[start]) continue;
    let end = start + 1;
    for (let i = end; i < after.length && i < end + GAP_BYTES_MAX; i++) if (before[i] !== after[i]) end = i + 1;
    const flipped = new Uint8Array(end - start);
    for (let i = start; i < end; i++) flipped[i - start] = before[i] ^ after[i];
    changes.push({ image: before, offset: start, flipped });
    start = end;
  }
  return changes;
}

/** Holds one set of images, which stand at the playhead: the state after `position` steps. */
export class Recording<Step> {
  readonly steps: Recorded<Step>[] = [];
  private readonly images = new Map<string, Uint8Array>();
  private position = 0;
  private unsaved: Change[] = [];

  /** Notes how an image differs from its last capture. The difference becomes part of the next step. */
  capture(name: string, bytes: Uint8Array): void {
    this.seek(this.steps.length);
    const image = this.images.get(name) ?? new Uint8Array(bytes.length);
    this.images.set(name, image);
    for (const change of changesBetween(image, bytes)) this.unsaved.push(change);
    image.set(bytes);
  }

  /** Adds an image that has had these bytes from the start. */
  adopt(name: string, bytes: Uint8Array): void {
    this.images.set(name, bytes.slice());
  }

  /** Makes what has been captured so far the state before the first step. */
  start(): void {
    this.unsaved = [];
  }

  append(step: Step): void {
    this.seek(this.steps.length);
    this.steps.push({ step, changes: this.unsaved });
    this.unsaved = [];
    this.position++;
  }

  /** Takes back the steps from an index on, leaving their changes to the next step. */
  retract(from: number): void {
    this.seek(this.steps.length);
    this.unsaved = [...this.steps.splice(from).flatMap(({ changes }) => changes), ...this.unsaved];
    this.position = this.steps.length;
  }

  seek(position: number): void {
    while (this.position < position) this.flip(this.steps[this.position++]);
    while (this.position > position) this.flip(this.steps[--this.position]);
  }

  /** The bytes at the playhead. They change with the next seek. */
  image(name: string): Uint8Array | undefined {
    return this.images.get(name);
  }

  private flip({ changes }: Recorded<Step>): void {
    for (const { image, offset, flipped } of changes)
      for (let i = 0; i < flipped.length; i++) image[offset + i] ^= flipped[i];
  }
}
