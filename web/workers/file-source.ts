/** Reads a user's file in slices. This runs in a worker, where reading may block. */
import { type ByteSource, isGzip } from '../../engine/files/index';

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

/** A multiple of every page size, so that no page lies across two slices. */
const SLICE_BYTES = 2 ** 20;
const SLICES_KEPT = 64;

function sliced(blob: Blob): ByteSource {
  const reader = new FileReaderSync();
  const slices = new Map<number, Uint8Array>();
  return {
    size: blob.size,
    read(offset, length) {
      const start = offset - (offset % SLICE_BYTES);
      const slice =
        slices.get(start) ?? new Uint8Array(reader.readAsArrayBuffer(blob.slice(start, start + SLICE_BYTES)));
      slices.set(start, slice);
      if (slices.size > SLICES_KEPT) slices.delete(slices.keys().next().value ?? start);
      return slice.subarray(offset - start, offset - start + length);
    },
  };
}

/** Gives the file's bytes, unzipped if need be, or the reason why not, to follow the file's name. */
export async function sourceOf(file: Blob): Promise<ByteSource | string> {
  const head = await file
    .slice(0, 3)
    .arrayBuffer()
    .catch(() => null);
  if (!head) return 'cannot be read. It may be a folder, or may have moved.';
  if (!isGzip(new Uint8Array(head))) return sliced(file);
  const unzipped = new Response(file.stream().pipeThrough(new DecompressionStream('gzip')));
  return unzipped.blob().then(sliced, () => 'is gzipped, but the gzip data is damaged or cut short.');
}
