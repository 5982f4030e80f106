// Reads a dump of any size as a stream, and keeps only what is not rows.
import { Blocks } from '../../sql/script';
import { decodeAs, detectEncoding, TEXT_BYTES_MAX, TEXT_LIMIT, UnreadableText } from './decode';
import { isPlainSql, RECOGNISED_BYTES } from './recognise';

const DROPPED_LINES_MAX = 100_000_000;
const LOOKAHEAD_BYTES = 256;
const ENCODER = new TextEncoder();
const [LF, CR, SPACE, BACKSLASH, SEMICOLON, APOSTROPHE, QUOTE, BACKTICK, HASH, DASH, SLASH, STAR] =
  ENCODER.encode('\n\r \\;\'"`#-/*');
const WORD_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => Number(/\w/.test(String.fromCharCode(byte))));
const VERSIONED = /^\/\*M?!(?!999999)\d*/;
const DELIMITER_COMMAND = /^delimiter[ \t]+(['"`]?)([!-~]+?)\1(?!\S)/i;

function joinBytes(parts: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/**
 * Finds a dump's top-level INSERT and REPLACE statements while its bytes stream by, and keeps everything else. It cuts
 * statements by the rules of `splitScript`, but never holds one: a step looks a bounded way ahead, and a quote or a
 * comment is a state that outlasts a slice.
 */
class RowDropper {
  private bytes: Uint8Array = new Uint8Array();
  private at = 0;
  /** The bytes before this have been kept or dropped. */
  private settled = 0;
  private output = new Uint8Array(2 ** 16);
  private outputLength = 0;
  private keptBytes = 0;
  private droppedLines = 0;

  private delimiter = ';';
  /** A quote's own byte, HASH in a comment that ends with its line, STAR in any other comment, and 0 in code. */
  private inside = 0;
  /** `null` between statements. */
  private statement: Blocks | 'rows' | null = null;
  private rowsStart = 0;

  /** In text that is not SQL, nothing is dropped. */
  constructor(private readonly isSql: boolean) {}

  take(slice: Uint8Array): void {
    this.bytes = joinBytes([this.bytes.subarray(this.at), slice]);
    this.at = this.settled = 0;
    this.readUpTo(this.bytes.length - LOOKAHEAD_BYTES);
  }

  finish(): Uint8Array {
    this.readUpTo(this.bytes.length);
    const output = this.output.subarray(0, this.outputLength);
    if (this.statement !== 'rows' || this.inside === 0 || this.inside === HASH) return output;
    // An unclosed quote may have swallowed other statements, so the reader must still meet it.
    return joinBytes([output.subarray(0, this.rowsStart), ENCODER.encode("INSERT '")]);
  }

  private readUpTo(end: number): void {
    if (!this.isSql) this.at = this.bytes.length;
    while (this.at < end) {
      if (this.inside === HASH || this.inside === STAR) this.readComment(end);
      else if (this.inside !== 0 || this.statement === 'rows') this.readData(end);
      else this.readCode();
    }
    this.settle();
  }

  private readComment(end: number): void {
    const { bytes, inside } = this;
    for (; this.at < end && this.inside !== 0; this.at++) {
      const byte = bytes[this.at];
      if (inside === HASH ? byte === LF || byte === CR : byte === STAR && bytes[this.at + 1] === SLASH) this.inside = 0;
    }
    if (inside === STAR && this.inside === 0) this.at++;
  }

  /** Quoted text, and the rows around it. Nearly every byte of a dump goes through this loop. */
  private readData(end: number): void {
    const { bytes } = this;
    const isRows = this.statement === 'rows';
    const delimiter = this.delimiter.charCodeAt(0);
    let { at, inside } = this;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (inside !== 0) {
        if (byte === inside) inside = 0;
        else if (byte === BACKSLASH && inside !== BACKTICK) at++;
      } else if (!isRows) break;
      else if (byte === APOSTROPHE || byte === QUOTE || byte === BACKTICK) inside = byte;
      else if (byte === SEMICOLON || byte === delimiter || byte === HASH || byte === SLASH || byte === BACKSLASH) break;
      else if (byte === DASH && bytes[at + 1] === DASH) break;
    }
    [this.at, this.inside] = [at, inside];
    if (at < end) this.readCode();
  }

  private ahead(length: number): string {
    let text = '';
    for (let at = this.at; at < this.at + length && at < this.bytes.length; at++)
      text += String.fromCharCode(this.bytes[at]);
    return text;
  }

  private readCode(): void {
    const { bytes, at, delimiter, statement } = this;
    const [byte, next] = [bytes[at], bytes[at + 1]];
    const blocks = statement instanceof Blocks ? statement : undefined;
    if (byte <= SPACE) this.at++;
    else if (byte === 0xef && this.ahead(3) === '\xef\xbb\xbf') this.at += 3;
    else if (byte === HASH || (byte === DASH && next === DASH && !(bytes[at + 2] > SPACE))) this.inside = HASH;
    else if (byte === SLASH && next === STAR) {
      const opening = VERSIONED.exec(this.ahead(12))?.[0];
      if (opening) this.statement ??= new Blocks();
      else this.inside = STAR;
      this.at += opening?.length ?? 2;
    } else if (byte === STAR && next === SLASH) this.at += 2;
    else if (byte === BACKSLASH && /^\\g/i.test(this.ahead(2))) this.endStatement(2);
    else if (delimiter !== ';' && this.ahead(delimiter.length) === delimiter) this.endStatement(delimiter.length);
    else if (byte === SEMICOLON && !(delimiter === ';' ? blocks?.isOpen : blocks?.isDefinition)) this.endStatement(1);
    else this.readWord();
  }

  /** A word, a symbol, or the quote that opens a text. */
  private readWord(): void {
    const { bytes, at } = this;
    let length = 1;
    while (WORD_BYTES[bytes[at]] && WORD_BYTES[bytes[at + length]] && length < LOOKAHEAD_BYTES) length++;
    const word = this.ahead(length);
    if (this.statement === null) this.startStatement(word.toUpperCase());
    if (this.statement instanceof Blocks) this.statement.hear(word);
    if ([APOSTROPHE, QUOTE, BACKTICK].includes(bytes[at])) this.inside = bytes[at];
    this.at += length;
  }

  private startStatement(word: string): void {
    const command = word === 'DELIMITER' && DELIMITER_COMMAND.exec(this.ahead(LOOKAHEAD_BYTES));
    if (command) [this.delimiter, this.inside] = [command[2], HASH];
    else if (word === 'INSERT' || word === 'REPLACE') {
      this.settle();
      [this.statement, this.rowsStart] = ['rows', this.outputLength];
    } else this.statement = new Blocks();
  }

  private endStatement(delimiterLength: number): void {
    this.at += delimiterLength;
    if (this.statement === 'rows') this.settle();
    this.statement = null;
  }

  private settle(): void {
    const { bytes, settled } = this;
    const end = Math.min(this.at, bytes.length);
    this.settled = end;
    if (this.statement === 'rows') {
      let lines = 0;
      for (let at = settled; at < end; at++) {
        const byte = bytes[at];
        if (byte > CR) continue;
        if (byte === LF || (byte === CR && bytes[at + 1] !== LF && !(bytes[at + 1] === CR && bytes[at + 2] === LF)))
          lines++;
      }
      this.keepLines(lines);
      return;
    }
    // A dump with a statement for each row has a line end between them, which is no more text than those within.
    const isLineEnd = end - settled <= 2 && bytes[end - 1] === LF && (end - settled === 1 || bytes[settled] === CR);
    if (isLineEnd && this.output[this.outputLength - 1] !== CR) this.keepLines(1);
    else this.keep(bytes.subarray(settled, end));
  }

  private keepLines(count: number): void {
    this.droppedLines += count;
    if (this.droppedLines > DROPPED_LINES_MAX) {
      const most = DROPPED_LINES_MAX.toLocaleString('en');
      throw new UnreadableText(`it has over ${most} lines of rows; dump with --no-data --events`);
    }
    // A CR that was kept would make one line end with the LF after it.
    if (count > 0 && this.output[this.outputLength - 1] === CR) this.output[this.outputLength - 1] = LF;
    const start = this.extend(count);
    this.output.fill(LF, start, start + count);
  }

  private keep(bytes: Uint8Array): void {
    this.keptBytes += bytes.length;
    if (this.keptBytes > TEXT_BYTES_MAX)
      throw new UnreadableText(`it is over the limit of ${TEXT_LIMIT} of text, not counting INSERT statements`);
    const start = this.extend(bytes.length);
    this.output.set(bytes, start);
  }

  /** Returns where the new room starts. */
  private extend(length: number): number {
    const start = this.outputLength;
    this.outputLength += length;
    if (this.outputLength > this.output.length) {
      const larger = new Uint8Array(2 * this.outputLength);
      larger.set(this.output);
      this.output = larger;
    }
    return start;
  }
}

const SLICE_BYTES = 2 ** 20;

/** The first slice is long enough to recognise, unless it is the last. */
async function* slicesOf(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const head: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    let whole = chunk;
    if (length < RECOGNISED_BYTES) {
      head.push(chunk);
      length += chunk.length;
      if (length < RECOGNISED_BYTES) continue;
      whole = joinBytes(head.splice(0));
    }
    for (let at = 0; at < whole.length; at += SLICE_BYTES) yield whole.subarray(at, at + SLICE_BYTES);
  }
  if (head.length > 0) yield joinBytes(head);
}

/** Takes the slices of one file, and hands them on in an encoding in which every ASCII character is one byte. */
function startReading(first: Uint8Array): { dropper: RowDropper; narrow: (slice: Uint8Array) => Uint8Array } {
  const encoding = detectEncoding(first);
  const dropper = new RowDropper(isPlainSql(decodeAs(encoding, first.subarray(0, RECOGNISED_BYTES))));
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  return {
    dropper,
    narrow: (slice) => (encoding === 'utf-8' ? slice : encoder.encode(decoder.decode(slice, { stream: true }))),
  };
}

/**
 * The text of a dump without its top-level INSERT and REPLACE statements, of which only the line breaks stay. Text that
 * is not SQL comes through whole. Throws UnreadableText for what is not text, or if too much remains.
 */
export async function condenseDump(
  chunks: AsyncIterable<Uint8Array>,
  progress?: (bytesRead: number) => void,
): Promise<string> {
  let reading: ReturnType<typeof startReading> | undefined;
  let bytesRead = 0;
  for await (const slice of slicesOf(chunks)) {
    reading ??= startReading(slice);
    reading.dropper.take(reading.narrow(slice));
    bytesRead += slice.length;
    progress?.(bytesRead);
  }
  return reading ? decodeAs('utf-8', reading.dropper.finish()) : '';
}
