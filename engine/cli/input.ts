/** Reading the command's FILE argument, which may be `-` for standard input. */
import { fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { type ByteSource, bytesSource, isGzip } from '../files/tablespace';

/** Ends the command with status 2 and this one line. */
export class UnusableInput extends Error {}

const CAUSES: Record<string, string> = {
  ENOENT: 'no such file',
  EISDIR: 'it is a folder, not a file',
  EACCES: 'permission denied',
  ERR_ENCODING_INVALID_ENCODED_DATA: 'it is not UTF-8 or UTF-16 text',
  Z_BUF_ERROR: 'the gzip data is cut short',
  Z_DATA_ERROR: 'the gzip data is damaged',
};

export function displayName(file: string): string {
  return file === '-' ? 'standard input' : file;
}

function reading<Result>(file: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Error)) throw error;
    const cause = 'code' in error ? CAUSES[String(error.code)] : undefined;
    throw new UnusableInput(`${displayName(file)}: ${cause ?? error.message}`);
  }
}

const open = (file: string): number => (file === '-' ? 0 : openSync(file, 'r'));

function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  return bytes[0] === 0xfe && bytes[1] === 0xff ? 'utf-16be' : 'utf-8';
}

export function readText(file: string): string {
  return reading(file, () => {
    const bytes = readFileSync(open(file));
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  });
}

/** A plain file is read in slices. A pipe or a gzipped file has to be held in memory. */
export function openBytes(file: string): ByteSource {
  return reading(file, () => {
    const descriptor = open(file);
    const stats = fstatSync(descriptor);
    const read = (offset: number, length: number): Uint8Array => {
      const bytes = new Uint8Array(length);
      return bytes.subarray(
        0,
        reading(file, () => readSync(descriptor, bytes, 0, length, offset)),
      );
    };
    if (stats.isFile() && !isGzip(read(0, 3))) return { size: stats.size, read };
    const whole = readFileSync(descriptor);
    // A Buffer's slice() does not copy, so the readers get a plain array.
    const { buffer, byteOffset, length } = isGzip(whole) ? gunzipSync(whole) : whole;
    return bytesSource(new Uint8Array(buffer, byteOffset, length));
  });
}
