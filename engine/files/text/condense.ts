// Reads a dump of any size as a stream, and keeps only what is not rows.
import { decodeAs, detectEncoding } from './decode';
import { isPlainSql, RECOGNISED_BYTES } from './recognise';
import { joinBytes, RowDropper } from './row-dropper';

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
