/**
 * The buffer that survives a crash.
 *
 *   header | directory | pages | staging page | redo log | two undo areas
 *
 * A page lies at the same offset as its frame in the pool, and names itself. The directory has a word for each 4 KiB:
 * the size of the whole page that starts there, or 0. The header has two checkpoint records and says which one counts.
 */

import type { Durable } from '../../threads/memory';
import { allocateShared } from '../../threads/memory';
import { LOGGED_COUNTERS } from '../counters';
import { read32, viewOf } from '../format/bytes';
import { FILE_HEADER, PAGE_BYTES_MAX, PAGE_BYTES_MIN } from '../format/page-layout';
import type { PageId } from '../trace-events';

export interface Disk {
  readonly current: Int32Array;
  readonly records: Float64Array;
  readonly directory: Int32Array;
  readonly pages: Uint8Array;
  readonly stagingOffset: number;
  readonly log: Uint8Array;
  readonly logView: DataView;
  readonly undoAreas: readonly Uint8Array[];
}

export interface Checkpoint {
  /** The pages on disk have every change before this. */
  readonly lsn: number;
  readonly number: number;
  /** Where the notes from before `lsn` lie, and how long they were when last rid of finished statements. */
  readonly undoArea: number;
  readonly undoBytes: number;
  readonly undoBytesCompacted: number;
  readonly counters: readonly number[];
}

const RECORDS_OFFSET = 8;
const RECORD_NUMBERS = 16;
const DISK_HEADER_BYTES = 512;
/** @internal The tests use the smallest log, which they can fill quickly. */
export const LOG_BYTES_MIN = 256 * 1024;
const disks = new WeakMap<Durable, Disk>();

/** Byte offsets. The disk has room for every frame and one more page, and for undo of twice the pool's size. */
function layOutDisk(
  poolBytes: number,
  logBytes: number,
): Record<'pages' | 'log' | 'undo' | 'undoBytes' | 'end', number> {
  const pages = DISK_HEADER_BYTES + 4 * (Math.floor(poolBytes / PAGE_BYTES_MIN) + 1);
  const log = pages + poolBytes + PAGE_BYTES_MAX;
  const undoBytes = 2 * poolBytes;
  return { pages, log, undo: log + logBytes, undoBytes, end: log + logBytes + 2 * undoBytes };
}

export function createDisk(poolBytes: number, logBytes: number): Durable {
  if (!Number.isInteger(logBytes) || logBytes < LOG_BYTES_MIN)
    throw new RangeError(`The redo log needs a whole number of bytes, at least ${LOG_BYTES_MIN}, not ${logBytes}.`);
  return { buffer: allocateShared(layOutDisk(poolBytes, logBytes).end), poolBytes, logBytes };
}

export function diskOf(durable: Durable): Disk {
  const known = disks.get(durable);
  if (known) return known;
  const { buffer, poolBytes, logBytes } = durable;
  const { pages, log, undo, undoBytes } = layOutDisk(poolBytes, logBytes);
  const logArea = new Uint8Array(buffer, log, logBytes);
  const disk = {
    current: new Int32Array(buffer, 0, 1),
    records: new Float64Array(buffer, RECORDS_OFFSET, 2 * RECORD_NUMBERS),
    directory: new Int32Array(buffer, DISK_HEADER_BYTES, (pages - DISK_HEADER_BYTES) / 4),
    pages: new Uint8Array(buffer, pages, log - pages),
    stagingOffset: Math.floor(poolBytes / PAGE_BYTES_MIN) * PAGE_BYTES_MIN,
    log: logArea,
    logView: viewOf(logArea),
    undoAreas: [0, 1].map((i) => new Uint8Array(buffer, undo + i * undoBytes, undoBytes)),
  };
  disks.set(durable, disk);
  return disk;
}

const currentRecord = ({ current }: Disk): number => Atomics.load(current, 0) * RECORD_NUMBERS;

export const checkpointLsnOf = (disk: Disk): number => disk.records[currentRecord(disk)];

export function readCheckpoint(disk: Disk): Checkpoint {
  const [lsn, number, undoArea, undoBytes, undoBytesCompacted, ...rest] = disk.records.subarray(currentRecord(disk));
  return { lsn, number, undoArea, undoBytes, undoBytesCompacted, counters: rest.slice(0, LOGGED_COUNTERS.length) };
}

/** One store makes the new record count, so a kill leaves either the old or the new. */
export function writeCheckpoint(
  disk: Disk,
  { lsn, number, undoArea, undoBytes, undoBytesCompacted, counters }: Checkpoint,
): void {
  const other = 1 - Atomics.load(disk.current, 0);
  disk.records.set([lsn, number, undoArea, undoBytes, undoBytesCompacted, ...counters], other * RECORD_NUMBERS);
  Atomics.store(disk.current, 0, other);
}

export function savedNotes({ undoAreas }: Disk, { undoArea, undoBytes }: Checkpoint): Uint8Array {
  return undoAreas[undoArea].subarray(0, undoBytes);
}

export function pageOnDisk({ directory, pages }: Disk, offset: number): Uint8Array | null {
  const size = Atomics.load(directory, offset / PAGE_BYTES_MIN);
  return size > 0 ? pages.subarray(offset, offset + size) : null;
}

/** A size of 0 says that no whole page lies there. */
export function declarePage({ directory }: Disk, offset: number, size: number): void {
  Atomics.store(directory, offset / PAGE_BYTES_MIN, size);
}

/** A page that has moved to another frame, or is being copied, can be there twice. */
export function pagesOnDisk(disk: Disk): Uint8Array[] {
  return Array.from(disk.directory, (_, unit) => pageOnDisk(disk, unit * PAGE_BYTES_MIN)).filter(
    (page) => page !== null,
  );
}

export function lsnOf(page: Uint8Array): number {
  return read32(page, FILE_HEADER.lsn) * 2 ** 32 + read32(page, FILE_HEADER.lsn + 4);
}

export function idOf(page: Uint8Array): PageId {
  return { space: read32(page, FILE_HEADER.space), number: read32(page, FILE_HEADER.number) };
}
