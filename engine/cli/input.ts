/** Reading the command's FILE argument, which may be `-` for standard input. */
import { createReadStream, fstatSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';
import { type ByteSource, bytesSource, isGzip } from '../files/tablespace';
import { condenseDump } from '../files/text/condense';
import { decodeText, TEXT_BYTES_MAX } from '../files/text/decode';
import { startProgress } from './progress';

const CHUNK_BYTES = 2 ** 20;
const GZIP_MAGIC_BYTES = 3;

/** Ends the command with status 2 and this one line. */
export class UnusableInput extends Error {}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  ERR_BUFFER_TOO_LARGE: 'it is too large once unpacked',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

export function displayName(file: string): string {
  return file === '-' ? 'standard input' : file;
}

function unusable(file: string, error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const cause = 'code' in error ? CAUSES[String(error.code)] : undefined;
  return new UnusableInput(`${displayName(file)}: ${cause ?? error.message}`);
}

function reading<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw unusable(file, error);
  }
}

const open = (file: string): number => (file === '-' ? 0 : openSync(file, 'r'));

/** The file's bytes as they come, unpacked if they are gzipped. */
async function* chunksOf(file: string, progress?: (bytesRead: number) => void): AsyncGenerator<Uint8Array> {
  const source = file === '-' ? process.stdin : createReadStream(file, { highWaterMark: CHUNK_BYTES });
  const chunks: AsyncIterableIterator<Buffer> = source[Symbol.asyncIterator]();
  let head = Buffer.alloc(0);
  while (head.length < GZIP_MAGIC_BYTES) {
    const { done, value } = await chunks.next();
    if (done) break;
    head = Buffer.concat([head, value]);
  }
  async function* stored(): AsyncGenerator<Uint8Array> {
    let bytesRead = head.length;
    yield head;
    for await (const chunk of chunks) {
      bytesRead += chunk.length;
      progress?.(bytesRead);
      yield chunk;
    }
  }
  try {
    // The pipeline's errors reach whoever reads its last stream, so its callback has nothing to do.
    yield* isGzip(head) ? pipeline(stored, createGunzip({ chunkSize: CHUNK_BYTES }), () => {}) : stored();
  } finally {
    source.destroy();
  }
}

/** A dump of any size, gzipped or not, without its rows. Other text comes whole. */
export async function readDump(file: string): Promise<string> {
  const size = file === '-' ? 0 : reading(file, () => statSync(file).size);
  const progress = size > 0 ? startProgress('Reading', size) : undefined;
  try {
    return await condenseDump(chunksOf(file, progress?.update));
  } catch (error) {
    throw unusable(file, error);
  } finally {
    progress?.end();
  }
}

/** Text in any encoding, gzipped or not. Reading stops once it is known to be too long. */
export function readText(file: string): string {
  return reading(file, () => {
    const descriptor = open(file);
    const buffer = Buffer.allocUnsafe(TEXT_BYTES_MAX + 1);
    let length = 0;
    for (let count = -1; count !== 0 && length < buffer.length; length += count)
      count = readSync(descriptor, buffer, length, buffer.length - length, null);
    const bytes = buffer.subarray(0, length);
    return decodeText(isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: TEXT_BYTES_MAX }) : bytes);
  });
}

export interface OpenBytes extends ByteSource {
  /** Set for a plain file, which other threads can read too. */
  readonly descriptor?: number;
}

export function bytesBehind(file: string, descriptor: number): OpenBytes {
  return {
    descriptor,
    size: fstatSync(descriptor).size,
    read: (offset, length, room = new Uint8Array(length)) =>
      room.subarray(
        0,
        reading(file, () => readSync(descriptor, room, 0, length, offset)),
      ),
  };
}

/** A plain file is read in slices. A pipe or a gzipped file has to be held in memory. */
export function openBytes(file: string): OpenBytes {
  return reading(file, () => {
    const descriptor = open(file);
    const plain = bytesBehind(file, descriptor);
    if (fstatSync(descriptor).isFile() && !isGzip(plain.read(0, GZIP_MAGIC_BYTES))) return plain;
    const whole = readFileSync(descriptor);
    // A Buffer's slice() does not copy, so the readers get a plain array.
    const { buffer, byteOffset, length } = isGzip(whole) ? gunzipSync(whole) : whole;
    return bytesSource(new Uint8Array(buffer, byteOffset, length));
  });
}
