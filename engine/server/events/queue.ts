// The queue: the enabled events in shared memory, by the times of their next runs. An entry has its own copy of the
// schedule, so editing `mysql.event` by hand changes nothing here. Whoever changes it holds the queue's mutex. MariaDB:
// `Event_queue`.
//
// Entries never move. A binary heap of their addresses puts the soonest first, and two hash tables find them by event
// and by database, so no change has to look at the whole queue. The addresses of free entries lie just behind the
// heap's end.

import { assert } from '../../threads/assert';
import type { Memory, RegionSizes } from '../../threads/memory';
import type { Schedule } from '../../time/schedule';
import { findZone, type Zone } from '../../time/zone';
import type { QualifiedName } from '../catalog/definition';
import { errors } from '../errors';
import { readText, writeText } from '../shared/values';
import { readWord, writeWord } from './state';
import { eventKey } from './table';

const QUEUE_ENTRY_WORDS = 112;
/** The region has the heap, the buckets of the two hash tables, and then the entries. Each has `eventsMax` places. */
const PART = { heap: 0, byEvent: 1, byDatabase: 2, entries: 3 } as const;
/** The queue has one entry for each so many bytes of the pool. */
const POOL_BYTES_PER_EVENT = 16_384;

const eventsMax = ({ poolBytes }: Pick<Memory, 'poolBytes'>): number => Math.floor(poolBytes / POOL_BYTES_PER_EVENT);

export const queueRegions = (poolBytes: number): RegionSizes => ({
  eventQueue: eventsMax({ poolBytes }) * (PART.entries + QUEUE_ENTRY_WORDS),
});

declare module '../../threads/memory' {
  interface Regions {
    eventQueue: number;
  }
}

interface QueuedRun extends QualifiedName {
  readonly at: number;
}

export interface QueueEntry extends QueuedRun {
  readonly schedule: Schedule;
  readonly preserve: boolean;
  readonly lastExecuted: number | null;
}

/** An instant of 0 is none. `first` is AT or STARTS, and a step of 0 means AT. `place` is the entry's in the heap. */
const ENTRY = {
  at: 0,
  first: 1,
  ends: 2,
  step: 3,
  isMonths: 4,
  preserve: 5,
  lastExecuted: 6,
  arrival: 7,
  place: 8,
  byEvent: 9,
  byDatabase: 11,
  names: 16,
} as const;
/** An entry's two words in a hash chain: the next entry, and the address of the word that points at this one. */
const CHAIN = { next: 0, pointedAtBy: 1 } as const;
const HASHES = ['byEvent', 'byDatabase'] as const;
const NAMES = ['database', 'name', 'zone'] as const;
const NAME_WORDS = 32;
const NONE = 0;

type Hash = (typeof HASHES)[number];

const startOf = (memory: Memory, part: keyof typeof PART): number =>
  memory.at.eventQueue + PART[part] * eventsMax(memory);
const lengthOf = (memory: Memory): number => readWord(memory, 'queueLength');

function nameAddress(entry: number, name: (typeof NAMES)[number]): number {
  return entry + ENTRY.names + NAMES.indexOf(name) * NAME_WORDS;
}

function runOf({ words }: Memory, entry: number): QueuedRun {
  const read = (name: 'database' | 'name'): string => readText(words, nameAddress(entry, name), NAME_WORDS);
  return { database: read('database'), name: read('name'), at: words[entry + ENTRY.at] };
}

function readEntry(memory: Memory, entry: number, systemZone: Zone): QueueEntry {
  const word = (field: keyof typeof ENTRY): number => memory.words[entry + ENTRY[field]];
  const zone = findZone(readText(memory.words, nameAddress(entry, 'zone'), NAME_WORDS), systemZone);
  assert(zone, 'a queued event has an unknown zone');
  const step = { unit: word('isMonths') ? 'months' : 'seconds', count: word('step') } as const;
  const schedule: Schedule = step.count
    ? { kind: 'every', zone, step, starts: word('first'), ends: word('ends') || null }
    : { kind: 'at', zone, at: word('first') };
  return {
    ...runOf(memory, entry),
    schedule,
    preserve: word('preserve') === 1,
    lastExecuted: word('lastExecuted') || null,
  };
}

/** A place that has never been used stands for the entry of the same number. */
function entryAt(memory: Memory, place: number): number {
  return memory.words[startOf(memory, 'heap') + place] || startOf(memory, 'entries') + place * QUEUE_ENTRY_WORDS;
}

function putAt(memory: Memory, place: number, entry: number): void {
  memory.words[startOf(memory, 'heap') + place] = entry;
  memory.words[entry + ENTRY.place] = place;
}

/** Negative if the first runs first. Of two with the same time, the one that was queued first does. */
function compareEntries({ words }: Memory, a: number, b: number): number {
  return words[a + ENTRY.at] - words[b + ENTRY.at] || (words[a + ENTRY.arrival] - words[b + ENTRY.arrival]) | 0;
}

const parentOf = (place: number): number => (place - 1) >> 1;

function childrenOf(memory: Memory, place: number): number[] {
  return [2 * place + 1, 2 * place + 2].filter((child) => child < lengthOf(memory));
}

/** Puts an entry into a gap in the heap, and moves it up or down until no parent is later than its children. */
function settle(memory: Memory, gap: number, entry: number): void {
  const compareAt = (a: number, b: number): number => compareEntries(memory, entryAt(memory, a), entryAt(memory, b));
  for (let place = gap; ; ) {
    putAt(memory, place, entry);
    const [child = place] = childrenOf(memory, place).sort(compareAt);
    const rises = place > 0 && compareAt(place, parentOf(place)) < 0;
    if (!rises && compareAt(child, place) >= 0) return;
    const next = rises ? parentOf(place) : child;
    putAt(memory, place, entryAt(memory, next));
    place = next;
  }
}

const keyIn = (hash: Hash, event: QualifiedName): string => (hash === 'byEvent' ? eventKey(event) : event.database);

function bucketOf(memory: Memory, hash: Hash, key: string): number {
  let sum = 0;
  for (let i = 0; i < key.length; i++) sum = (sum * 31 + key.charCodeAt(i)) >>> 0;
  return startOf(memory, hash) + (sum % eventsMax(memory));
}

/** Makes a bucket, or an entry's `next`, point at an entry. */
function point({ words }: Memory, hash: Hash, word: number, entry: number): void {
  words[word] = entry;
  if (entry !== NONE) words[entry + ENTRY[hash] + CHAIN.pointedAtBy] = word;
}

function entriesInOrder(memory: Memory): number[] {
  const entries = Array.from({ length: lengthOf(memory) }, (_, place) => entryAt(memory, place));
  return entries.sort((a, b) => compareEntries(memory, a, b));
}

/** The soonest first. */
export function readQueue({ memory }: { memory: Memory }): QueuedRun[] {
  return entriesInOrder(memory).map((entry) => runOf(memory, entry));
}

export function requireRoomInQueue(memory: Memory): void {
  if (lengthOf(memory) >= eventsMax(memory)) throw errors.queueFull(eventsMax(memory));
}

/** It goes behind the entries that have the same time. MariaDB: `Event_queue::create_event`. */
export function enqueue(memory: Memory, { database, name, at, schedule, preserve, lastExecuted }: QueueEntry): void {
  requireRoomInQueue(memory);
  const { words } = memory;
  const length = lengthOf(memory);
  const entry = entryAt(memory, length);
  const recurrence = schedule.kind === 'every' ? schedule : null;
  words[entry + ENTRY.at] = at;
  words[entry + ENTRY.first] = schedule.kind === 'every' ? schedule.starts : schedule.at;
  words[entry + ENTRY.ends] = recurrence?.ends ?? 0;
  words[entry + ENTRY.step] = recurrence?.step.count ?? 0;
  words[entry + ENTRY.isMonths] = Number(recurrence?.step.unit === 'months');
  words[entry + ENTRY.preserve] = Number(preserve);
  words[entry + ENTRY.lastExecuted] = lastExecuted ?? 0;
  const names = { database, name, zone: schedule.zone.name };
  for (const each of NAMES) writeText(words, nameAddress(entry, each), NAME_WORDS, names[each]);
  words[entry + ENTRY.arrival] = readWord(memory, 'arrivals');
  writeWord(memory, 'arrivals', words[entry + ENTRY.arrival] + 1);

  for (const hash of HASHES) {
    const bucket = bucketOf(memory, hash, keyIn(hash, { database, name }));
    point(memory, hash, entry + ENTRY[hash] + CHAIN.next, words[bucket]);
    point(memory, hash, bucket, entry);
  }
  writeWord(memory, 'queueLength', length + 1);
  settle(memory, length, entry);
}

function remove(memory: Memory, entry: number): void {
  const { words } = memory;
  for (const hash of HASHES) {
    const chain = entry + ENTRY[hash];
    point(memory, hash, words[chain + CHAIN.pointedAtBy], words[chain + CHAIN.next]);
  }
  const [gap, length] = [words[entry + ENTRY.place], lengthOf(memory) - 1];
  const last = entryAt(memory, length);
  writeWord(memory, 'queueLength', length);
  putAt(memory, length, entry);
  if (last !== entry) settle(memory, gap, last);
}

function removeUnder(memory: Memory, hash: Hash, key: string): void {
  const { words } = memory;
  for (let entry = words[bucketOf(memory, hash, key)]; entry !== NONE; entry = words[entry + ENTRY[hash] + CHAIN.next])
    if (keyIn(hash, runOf(memory, entry)) === key) remove(memory, entry);
}

/** There can be several, if the event's row was deleted by hand and it was created again. */
export const removeEventRuns = (memory: Memory, event: QualifiedName): void =>
  removeUnder(memory, 'byEvent', eventKey(event));

export const removeDatabaseRuns = (memory: Memory, database: string): void =>
  removeUnder(memory, 'byDatabase', database);

/** Takes out the soonest run that is due by an instant and passes a test. */
export function takeSoonest(
  memory: Memory,
  systemZone: Zone,
  dueBy: number,
  isWanted: (run: QueuedRun) => boolean,
): QueueEntry | null {
  // Nothing beneath a place is sooner than it, so the search goes down only past the runs that fail the test.
  function candidatesAt(place: number): number[] {
    const entry = entryAt(memory, place);
    if (memory.words[entry + ENTRY.at] > dueBy) return [];
    return isWanted(runOf(memory, entry)) ? [entry] : childrenOf(memory, place).flatMap(candidatesAt);
  }
  const [entry] = lengthOf(memory) > 0 ? candidatesAt(0).sort((a, b) => compareEntries(memory, a, b)) : [];
  if (entry === undefined) return null;
  remove(memory, entry);
  return readEntry(memory, entry, systemZone);
}

/** Empties the queue, and gives what it held. */
export function drainQueue(memory: Memory, systemZone: Zone): QueueEntry[] {
  const entries = entriesInOrder(memory);
  for (const entry of entries) remove(memory, entry);
  return entries.map((entry) => readEntry(memory, entry, systemZone));
}
