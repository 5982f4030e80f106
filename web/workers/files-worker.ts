/** Finds out what a user's file is, and reads it if it is text. */
import { expose } from 'comlink';
import {
  condenseDump,
  decodeText,
  isGzip,
  RECOGNISED_BYTES,
  readReport,
  recogniseFile,
  type SemaphoreReport,
  TEXT_BYTES_MAX,
} from '../../engine/files/index';

export type Content =
  | { readonly kind: 'tablespace' }
  | { readonly kind: 'events' | 'grants' | 'definition' | 'script'; readonly text: string }
  | { readonly kind: 'report'; readonly report: SemaphoreReport };

const PROGRESS_BYTES = 8 * 2 ** 20;

/** Progress counts the bytes of the file itself, before any unzipping. */
async function* chunksOf(file: Blob, progress?: (share: number) => void): AsyncGenerator<Uint8Array> {
  const isZipped = isGzip(new Uint8Array(await file.slice(0, 3).arrayBuffer()));
  let [read, reported] = [0, 0];
  const counted = file.stream().pipeThrough(
    new TransformStream<Uint8Array<ArrayBuffer>, Uint8Array<ArrayBuffer>>({
      transform(chunk, out) {
        read += chunk.length;
        if (read - reported > PROGRESS_BYTES) {
          reported = read;
          progress?.(read / file.size);
        }
        out.enqueue(chunk);
      },
    }),
  );
  const reader = (isZipped ? counted.pipeThrough(new DecompressionStream('gzip')) : counted).getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } catch {
    throw new Error(
      isZipped ? 'it is gzipped, but the gzip data is damaged or cut short' : 'it cannot be read to its end',
    );
  } finally {
    void reader.cancel().catch(() => {});
  }
}

/** Stops after the chunk that passes the limit. */
async function gather(chunks: AsyncIterable<Uint8Array>, bytesMax: number): Promise<Uint8Array> {
  const parts: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  for await (const chunk of chunks) {
    parts.push(chunk.slice());
    size += chunk.length;
    if (size > bytesMax) break;
  }
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

const api = {
  /** Any SQL counts as a definition while an open tablespace wants one. Throws an error that names the cause. */
  async read(file: Blob, wantsDefinition: boolean, progress: (share: number) => void): Promise<Content> {
    if (file.size === 0) throw new Error('it is empty');
    const kind = recogniseFile(await gather(chunksOf(file), RECOGNISED_BYTES));
    if (kind === null) {
      throw new Error(
        'it is not a tablespace, a dump, SQL, the output of SHOW EVENTS or SHOW GRANTS, or a semaphore report',
      );
    }
    if (kind === 'tablespace') return { kind };
    const isDefinition = wantsDefinition && kind !== 'report' && kind !== 'grants';
    if (isDefinition || kind === 'events' || kind === 'grants') {
      return { kind: isDefinition ? 'definition' : kind, text: await condenseDump(chunksOf(file, progress)) };
    }
    const bytes = await gather(chunksOf(file, progress), TEXT_BYTES_MAX);
    if (bytes.length > TEXT_BYTES_MAX)
      throw new Error(`a script or report can have at most ${TEXT_BYTES_MAX / 2 ** 20} MiB`);
    if (kind !== 'report') return { kind: 'script', text: decodeText(bytes) };
    const report = readReport(decodeText(bytes));
    if ('problem' in report) throw new Error(report.problem);
    return { kind, report };
  },
};

export type FilesApi = typeof api;

expose(api);
