/**
 * The circular redo log. A log sequence number (LSN) counts its bytes; without a log it counts mini-transactions.
 * Each mini-transaction appends one group:
 *
 *   length 4 | low half of its first LSN 4 | counters | length of page records | page records | notes | checksum 4
 *
 * The LSN tells a group from what an earlier lap left there, and the checksum tells a whole one from a torn one.
 */

import { defineSite, MUTEX_WORDS } from '../../latches/layout';
import { LEVEL } from '../../latches/levels';
import { createMutex } from '../../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { assert } from '../../threads/assert';
import type { Memory, RegionSizes } from '../../threads/memory';
import { THREADS_MAX } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { LOGGED_COUNTERS, loggedCounter } from '../counters';
import { copyWords, read32, viewOf, write32 } from '../format/bytes';
import { FILE_HEADER, TRAILER_BYTES } from '../format/page-layout';
import type { Page } from '../page/page';
import { ByteReader, ByteWriter } from './codec';
import { checkpointLsnOf, type Disk, diskOf, readCheckpoint } from './disk';
import { RecordWriter } from './records';

export const LOG_REGIONS: RegionSizes = { log: MUTEX_WORDS + 4, checkpoint: 16 + THREADS_MAX };

declare module '../../threads/memory' {
  interface Regions {
    log: number;
    checkpoint: number;
  }
}

export interface Group {
  readonly lsn: number;
  readonly endLsn: number;
  readonly counters: readonly number[];
  readonly records: Uint8Array;
  readonly notes: Uint8Array;
}

const LOG_SEQUENCE = { low: MUTEX_WORDS, high: MUTEX_WORDS + 1 } as const;
const HEADER_BYTES = 8;
const CHECKSUM_BYTES = 4;
const HASH = { basis: 0x811c9dc5, multiplier: 0x9e3779b1 } as const;

export const LOG_SITE = defineSite('mini-transaction', 1);
const finishAppend = defineStep('finish-log-append', () => {});

export function startLog(thread: Thread): void {
  createMutex(thread, thread.memory.at.log, LOG_SITE, LEVEL.LOG);
}

/** InnoDB: `log_t::get_lsn`. */
export function currentLsn({ words, at }: Memory): number {
  return words[at.log + LOG_SEQUENCE.high] * 2 ** 32 + (words[at.log + LOG_SEQUENCE.low] >>> 0);
}

export function setLsn({ words, at }: Memory, lsn: number): void {
  words[at.log + LOG_SEQUENCE.low] = lsn;
  words[at.log + LOG_SEQUENCE.high] = lsn / 2 ** 32;
}

/** An LSN up to which every group is whole and every page is stamped. */
export function* settledLsn(thread: Thread): Task<number> {
  const mutex = thread.memory.at.log;
  if (!enterAtOnce(thread, mutex, LOG_SITE)) yield* enterMutex(thread, mutex, LOG_SITE);
  const lsn = currentLsn(thread.memory);
  if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  return lsn;
}

export function stampPage(bytes: Uint8Array, lsn: number): void {
  write32(bytes, FILE_HEADER.lsn, lsn / 2 ** 32);
  write32(bytes, FILE_HEADER.lsn + 4, lsn);
  write32(bytes, bytes.length - TRAILER_BYTES, lsn);
}

/** A glimpse, without any latch. With no log, all but `lsn` are 0. */
export function logState(memory: Memory): {
  lsn: number;
  checkpointLsn: number;
  capacityBytes: number;
  checkpoints: number;
} {
  const { durable } = memory;
  const lsn = currentLsn(memory);
  const last = durable && readCheckpoint(diskOf(durable));
  return {
    lsn,
    checkpointLsn: Math.min(lsn, last?.lsn ?? 0),
    capacityBytes: durable?.logBytes ?? 0,
    checkpoints: last?.number ?? 0,
  };
}

/** The shift brings high bits down, where the next multiplication spreads them. */
function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, HASH.multiplier);
  return product ^ (product >>> 15);
}

function checksumOf(view: DataView, length: number): number {
  let hash = HASH.basis | 0;
  let at = 0;
  for (; at + 4 <= length; at += 4) hash = mix(hash, view.getInt32(at, true));
  for (; at < length; at++) hash = mix(hash, view.getUint8(at));
  return hash;
}

function readAround(log: Uint8Array, lsn: number, length: number): Uint8Array {
  const at = offsetOf(log, lsn);
  if (at + length <= log.length) return log.subarray(at, at + length);
  const joined = new Uint8Array(length);
  joined.set(log.subarray(at));
  joined.set(log.subarray(0, at + length - log.length), log.length - at);
  return joined;
}

/** Makes a redo buffer into the group that comes next in the log, once. */
function sealGroup(memory: Memory, disk: Disk, lsn: number, { records, notes, group }: RedoBuffer): void {
  if (group.length > 0) return;
  group.fixed(0, 4).fixed(lsn, 4);
  for (let i = 0; i < LOGGED_COUNTERS.length; i++) group.compressed(loggedCounter(memory, i));
  group.compressed(records.written.length).append(records.written).append(notes);
  group.view.setUint32(0, group.length + CHECKSUM_BYTES);
  group.fixed(checksumOf(group.view, group.length), CHECKSUM_BYTES);
  assert(lsn + group.length - checkpointLsnOf(disk) <= disk.log.length, 'the redo log is too small for one change');
}

/** The remainder, which `%` is slow to find for numbers beyond 32 bits. */
const offsetOf = (log: Uint8Array, lsn: number): number => (lsn - Math.floor(lsn / log.length) * log.length) >>> 0;

function writeGroup({ log, logView }: Disk, lsn: number, { group }: RedoBuffer, length: number): void {
  const at = offsetOf(log, lsn);
  const fits = Math.min(length, log.length - at);
  copyWords(group.view, 0, fits, logView, at);
  if (fits < length) copyWords(group.view, fits, length, logView, 0);
}

function diskUnder({ durable }: Memory): Disk {
  assert(durable, 'a group was gathered without a log');
  return diskOf(durable);
}

/** Needs the log mutex. Returns the LSN at the group's end. InnoDB: `mtr_t::finish_write`. */
export function appendGroup(memory: Memory, redoBuffer: RedoBuffer): number {
  const disk = diskUnder(memory);
  const lsn = currentLsn(memory);
  sealGroup(memory, disk, lsn, redoBuffer);
  writeGroup(disk, lsn, redoBuffer, redoBuffer.group.length);
  return lsn + redoBuffer.group.length;
}

/** A real thread can be killed in the middle of an append. This lets a stepped one be stopped there too. */
export function* pauseHalfWritten(memory: Memory, redoBuffer: RedoBuffer): Task {
  const disk = diskUnder(memory);
  const lsn = currentLsn(memory);
  sealGroup(memory, disk, lsn, redoBuffer);
  writeGroup(disk, lsn, redoBuffer, redoBuffer.group.length >> 1);
  yield finishAppend(memory.at.log);
}

/** Copies the notes of the group at which a reader stands. */
function copyGroupNotes(reader: ByteReader, lsn: number, target: ByteWriter): void {
  const { bytes } = reader;
  const start = reader.skip(HEADER_BYTES);
  assert(read32(bytes, start + 4) === lsn >>> 0, 'a group of the redo log has been overwritten');
  for (let i = 0; i < LOGGED_COUNTERS.length; i++) reader.compressed();
  reader.skip(reader.compressed());
  target.raw(bytes, reader.at, start + read32(bytes, start) - CHECKSUM_BYTES);
}

/** The notes of the groups between two LSNs, which are known to be whole. All but one at most are read where they lie. */
export function copyNotes({ log }: Disk, from: number, until: number, target: ByteWriter): void {
  const inPlace = new ByteReader(log);
  for (let lsn = from; lsn < until; ) {
    const at = offsetOf(log, lsn);
    const length = at + 4 <= log.length ? read32(log, at) : read32(readAround(log, lsn, 4), 0);
    inPlace.at = at;
    copyGroupNotes(at + length <= log.length ? inPlace : new ByteReader(readAround(log, lsn, length)), lsn, target);
    lsn += length;
  }
}

/**
 * The whole groups from an LSN on, and the length that a torn one after them was to have, or 0.
 * InnoDB: `recv_scan_log`.
 */
export function readGroups({ log }: Disk, from: number): { groups: Group[]; tornBytes: number } {
  const until = from + log.length;
  const groups: Group[] = [];
  for (let lsn = from; lsn < until; ) {
    const header = readAround(log, lsn, HEADER_BYTES);
    const length = read32(header, 0);
    if (read32(header, 4) !== lsn >>> 0 || length < HEADER_BYTES + CHECKSUM_BYTES || lsn + length > until) break;
    const bytes = readAround(log, lsn, length);
    const body = bytes.subarray(0, -CHECKSUM_BYTES);
    if (checksumOf(viewOf(body), body.length) >>> 0 !== read32(bytes, body.length))
      return { groups, tornBytes: length };
    const reader = new ByteReader(body.subarray(HEADER_BYTES));
    const counters = LOGGED_COUNTERS.map(() => reader.compressed());
    groups.push({ lsn, endLsn: lsn + length, counters, records: reader.counted(), notes: reader.raw() });
    lsn += length;
  }
  return { groups, tornBytes: 0 };
}

/** The group that a mini-transaction is gathering, and the room that it has been promised. InnoDB: `mtr_t::m_log`. */
export interface RedoBuffer {
  readonly records: RecordWriter;
  readonly notes: ByteWriter;
  /** Where the commit puts the two together. */
  readonly group: ByteWriter;
  promisedBytes: number;
}

/** The words of the `checkpoint` region. Each thread has one from `wanted` on. */
export const LOG_ROOM = { lock: 0, promised: 1, waiters: 2, wanted: 16 } as const;

/** Changes closer than a record's own overhead share one record. */
const GAP_BYTES_MAX = 8;

/** Making a buffer costs more than filling it, so each worker uses its buffers again. */
const spareBuffers: RedoBuffer[] = [];

export function beginRedoBuffer(promisedBytes: number): RedoBuffer {
  const redoBuffer = spareBuffers.pop() ?? {
    records: new RecordWriter(),
    notes: new ByteWriter(),
    group: new ByteWriter(),
    promisedBytes,
  };
  redoBuffer.promisedBytes = promisedBytes;
  return redoBuffer;
}

export function endRedoBuffer(memory: Memory, redoBuffer: RedoBuffer): void {
  returnPromise(memory, redoBuffer.promisedBytes);
  redoBuffer.records.clear();
  redoBuffer.notes.clear();
  redoBuffer.group.clear();
  spareBuffers.push(redoBuffer);
}

/** A waiter only naps, so one that is overlooked here loses no more than a moment. */
export function returnPromise({ words, at }: Memory, bytes: number): void {
  Atomics.sub(words, at.checkpoint + LOG_ROOM.promised, bytes);
  if (words[at.checkpoint + LOG_ROOM.waiters] > 0) Atomics.notify(words, at.checkpoint + LOG_ROOM.promised);
}

const wordsOf = ({ buffer, byteOffset, length }: Uint8Array): Int32Array =>
  new Int32Array(buffer, byteOffset, length / 4);

function firstDifferentWord(a: Int32Array, b: Int32Array, from: number): number {
  let word = from;
  while (word < a.length && a[word] === b[word]) word++;
  return word;
}

/** Logs the bytes in which a page differs from its before-image. */
export function logDifferences(page: Page, before: Uint8Array): void {
  const { bytes } = page;
  const [now, then] = [wordsOf(bytes), wordsOf(before)];
  page.before = undefined;
  for (let at = 0; at < bytes.length; at++) {
    at = Math.max(at, 4 * firstDifferentWord(now, then, at >> 2));
    if (at === bytes.length || bytes[at] === before[at]) continue;
    let last = at;
    for (let i = at; i < bytes.length && i <= last + GAP_BYTES_MAX; i++) if (bytes[i] !== before[i]) last = i;
    page.redo?.({ type: 'write', at, bytes: bytes.subarray(at, last + 1) });
    at = last;
  }
}
