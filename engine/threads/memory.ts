/**
 * The one buffer that all threads share, and where everything lies in it.
 *
 * Regions are named by the index of their first 32-bit word, so that `Atomics` can reach any field. This module fixes
 * the size of each record; the module that owns a record names its fields. Page frames come last, in bytes.
 *
 * A durable memory has a second buffer, which alone survives a crash: a header, the redo log and the simulated disk.
 */

export const THREADS_MAX = 32;
export const FRAME_UNIT_BYTES = 4096;

export const THREAD_WORDS = 32;
export const CELL_WORDS = 8;
export const MUTEX_WORDS = 12;
export const RW_LATCH_WORDS = MUTEX_WORDS + 16;
export const BLOCK_WORDS = 8 + 2 * RW_LATCH_WORDS;
export const HOLDS_MAX = 10_000;
export const HOLD_WORDS = 4;
export const RING_ENTRIES = 1024;
export const RING_ENTRY_WORDS = 4;
export const QUEUE_ENTRY_WORDS = 104;
export const LOG_LINES_MAX = 200;
export const LOG_LINE_WORDS = 200;
export const DOCUMENT_HEADER_WORDS = 4;
export const SERVER_BUCKETS = 64;
export const SERVER_POOL_BYTES = 512 * 1024;
export const OPEN_TABLES_BYTES = 128 * 1024;
export const GRANT_CACHE_BYTES = 2048 * 1024;
export const ROW_LOCK_WORDS = 8;
export const PURGE_QUEUE_BYTES = 64 * 1024;
export const LOG_BYTES_MIN = 256 * 1024;
export const DISK_HEADER_BYTES = 512;
const PAGE_BYTES_MAX = 65_536;

/** The event queue has one entry for each so many bytes of the pool. */
const POOL_BYTES_PER_EVENT = 16_384;

const regionWords = (blocksMax: number, eventsMax: number) => ({
  /** Word 0 is never used, so that address 0 can mean "none". */
  nothing: 16,
  threads: THREADS_MAX * THREAD_WORDS,
  waitArray: 8 + THREADS_MAX * CELL_WORDS,
  latchLists: 2 * MUTEX_WORDS + 8,
  /** Latches and counters of a scenario that runs without storage. */
  scenario: 512,
  pool: MUTEX_WORDS + 16,
  log: MUTEX_WORDS + 4,
  dictionary: MUTEX_WORDS + 8,
  /** The simulated clock, and the monitor's own state. */
  clock: 16,
  holds: THREADS_MAX * HOLDS_MAX * HOLD_WORDS,
  ringClock: 16,
  rings: THREADS_MAX * (1 + RING_ENTRIES * RING_ENTRY_WORDS),
  /** The event scheduler's mutexes and state. */
  events: 3 * MUTEX_WORDS + 16,
  errorLog: 2 + LOG_LINES_MAX * LOG_LINE_WORDS,
  serverLock: 4,
  serverCache: 1 + SERVER_BUCKETS + SERVER_POOL_BYTES / 4,
  openTables: DOCUMENT_HEADER_WORDS + OPEN_TABLES_BYTES / 4,
  /** Makes a change to the grant tables and the matching change to their cache one step. */
  grantMutex: MUTEX_WORDS,
  grantCache: DOCUMENT_HEADER_WORDS + GRANT_CACHE_BYTES / 4,
  tableLocks: 64 + THREADS_MAX * 16,
  /** Counters, then each thread's running statement and what it waits for. */
  rowLocks: 16 + THREADS_MAX * ROW_LOCK_WORDS,
  purgeQueue: 16 + PURGE_QUEUE_BYTES / 4,
  treeCounts: 2,
  checkpoint: 16 + THREADS_MAX,
  pageHash: blocksMax,
  blocks: blocksMax * BLOCK_WORDS,
  eventQueue: eventsMax * QUEUE_ENTRY_WORDS,
});

type Region = keyof ReturnType<typeof regionWords>;

/** What survives a crash. `storage/redo/disk.ts` names its parts. */
export interface Durable {
  readonly buffer: ArrayBufferLike;
  readonly poolBytes: number;
  readonly logBytes: number;
}

export interface Memory {
  readonly buffer: ArrayBufferLike;
  readonly durable?: Durable;
  readonly words: Int32Array;
  readonly at: Readonly<Record<Region, number>>;
  readonly poolBytes: number;
  /** The number of block descriptors and of page hash buckets: one for each smallest frame. */
  readonly blocksMax: number;
  readonly eventsMax: number;
  readonly framesByteOffset: number;
}

/** What another worker needs in order to reach the same memory. */
export type MemoryHandle = Pick<Memory, 'buffer' | 'poolBytes' | 'durable'>;

export function handleOf({ buffer, poolBytes, durable }: MemoryHandle): MemoryHandle {
  return { buffer, poolBytes, durable };
}

function layOut(poolBytes: number): Pick<Memory, 'at' | 'blocksMax' | 'eventsMax' | 'framesByteOffset'> {
  const blocksMax = Math.floor(poolBytes / FRAME_UNIT_BYTES);
  const eventsMax = Math.floor(poolBytes / POOL_BYTES_PER_EVENT);
  const at = regionWords(blocksMax, eventsMax);
  let end = 0;
  for (const region of Object.keys(at) as Region[]) {
    const size = at[region];
    at[region] = end;
    // Whole cache lines keep busy words of different regions apart.
    end += Math.ceil(size / 16) * 16;
  }
  return { at, blocksMax, eventsMax, framesByteOffset: end * 4 };
}

/** Pages without cross-origin isolation have no SharedArrayBuffer; everything but real threads works on a plain one. */
function allocate(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

/** Byte offsets. The disk has room for every frame and one more page, and for undo of twice the pool's size. */
export function layOutDurable(
  poolBytes: number,
  logBytes: number,
): Record<'pages' | 'log' | 'undo' | 'undoBytes' | 'end', number> {
  const pages = DISK_HEADER_BYTES + 4 * (Math.floor(poolBytes / FRAME_UNIT_BYTES) + 1);
  const log = pages + poolBytes + PAGE_BYTES_MAX;
  const undoBytes = 2 * poolBytes;
  return { pages, log, undo: log + logBytes, undoBytes, end: log + logBytes + 2 * undoBytes };
}

function createDurable(poolBytes: number, logBytes: number): Durable {
  if (!Number.isInteger(logBytes) || logBytes < LOG_BYTES_MIN)
    throw new RangeError(`The redo log needs a whole number of bytes, at least ${LOG_BYTES_MIN}, not ${logBytes}.`);
  return { buffer: allocate(layOutDurable(poolBytes, logBytes).end), poolBytes, logBytes };
}

/** With `logBytes` the memory is durable. */
export function createMemory({ poolBytes, logBytes }: { poolBytes: number; logBytes?: number }): Memory {
  const durable = logBytes === undefined ? undefined : createDurable(poolBytes, logBytes);
  return attachMemory({ buffer: allocate(layOut(poolBytes).framesByteOffset + poolBytes), poolBytes, durable });
}

export function attachMemory({ buffer, poolBytes, durable }: MemoryHandle): Memory {
  const layout = layOut(poolBytes);
  return { buffer, poolBytes, durable, words: new Int32Array(buffer, 0, layout.framesByteOffset / 4), ...layout };
}
