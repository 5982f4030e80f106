/**
 * The circular redo log. A log sequence number (LSN) counts its bytes; without a log it counts mini-transactions.
 * Each mini-transaction appends one group:
 *
 *   length 4 | low half of its first LSN 4 | counters | length of page records | page records | notes | checksum 4
 *
 * The LSN tells a group from what an earlier lap left there, and the checksum tells a whole one from a torn one.
 */
import { LEVEL } from '../../latches/levels';
import { createMutex } from '../../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { defineSite } from '../../latches/sites';
import { assert } from '../../threads/assert';
import { type Memory, MUTEX_WORDS } from '../../threads/memory';
import { defineStep, type Task, type Thread } from '../../threads/thread';
import { read32, write32 } from '../bytes';
import { ByteReader, ByteWriter } from '../codec';
import { FILE_HEADER, TRAILER_BYTES } from '../page/layout';
import { LOGGED_COUNTERS, readCounters } from '../table/dictionary';
import { checkpointLsnOf, type Disk, diskOf, readCheckpoint } from './disk';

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
const FNV = { basis: 0x811c9dc5, prime: 0x01000193 } as const;

export const LOG_SITE = defineSite('mini-transaction', 1);
const finishAppend = defineStep('finish-log-append', () => {});

export function startLog(thread: Thread): void {
  createMutex(thread, thread.memory.at.log, LOG_SITE, LEVEL.LOG);
}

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

function checksumOf(bytes: Uint8Array): number {
  let hash: number = FNV.basis;
  for (let i = 0; i < bytes.length; i++) hash = Math.imul(hash ^ bytes[i], FNV.prime);
  return hash >>> 0;
}

function writeAround(log: Uint8Array, lsn: number, bytes: Uint8Array): void {
  const at = lsn % log.length;
  const fits = log.length - at;
  log.set(bytes.subarray(0, fits), at);
  if (fits < bytes.length) log.set(bytes.subarray(fits));
}

function readAround(log: Uint8Array, lsn: number, length: number): Uint8Array {
  const at = lsn % log.length;
  if (at + length <= log.length) return log.subarray(at, at + length);
  return new ByteWriter().raw(log.subarray(at)).raw(log.subarray(0, at + length - log.length)).bytes;
}

/** Needs the log mutex. Returns the LSN at the group's end. */
export function* appendGroup(
  { memory, fastPaths }: Thread,
  disk: Disk,
  records: Uint8Array,
  notes: Uint8Array,
): Task<number> {
  const lsn = currentLsn(memory);
  const group = new ByteWriter().fixed(0, 4).fixed(lsn, 4);
  for (const counter of readCounters(memory)) group.compressed(counter);
  group.counted(records).raw(notes);
  write32(group.bytes, 0, group.length + CHECKSUM_BYTES);
  const { bytes } = group.fixed(checksumOf(group.bytes), CHECKSUM_BYTES);
  assert(lsn + bytes.length - checkpointLsnOf(disk) <= disk.log.length, 'the redo log is too small for one change');

  const half = fastPaths ? 0 : bytes.length >> 1;
  if (half > 0) {
    writeAround(disk.log, lsn, bytes.subarray(0, half));
    yield finishAppend(memory.at.log);
  }
  writeAround(disk.log, lsn + half, bytes.subarray(half));
  return lsn + bytes.length;
}

/** The whole groups from an LSN on, and the length that a torn one after them was to have, or 0. */
export function readGroups(
  { log }: Disk,
  from: number,
  until = from + log.length,
): { groups: Group[]; tornBytes: number } {
  const groups: Group[] = [];
  for (let lsn = from; lsn < until; ) {
    const header = readAround(log, lsn, HEADER_BYTES);
    const length = read32(header, 0);
    if (read32(header, 4) !== lsn >>> 0 || length < HEADER_BYTES + CHECKSUM_BYTES || lsn + length > until) break;
    const bytes = readAround(log, lsn, length);
    const body = bytes.subarray(0, -CHECKSUM_BYTES);
    if (checksumOf(body) !== read32(bytes, body.length)) return { groups, tornBytes: length };
    const reader = new ByteReader(body.subarray(HEADER_BYTES));
    const counters = LOGGED_COUNTERS.map(() => reader.compressed());
    groups.push({ lsn, endLsn: lsn + length, counters, records: reader.counted(), notes: reader.raw() });
    lsn += length;
  }
  return { groups, tornBytes: 0 };
}
