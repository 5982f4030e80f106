// The queue: the enabled events in shared memory, in the order of their next runs. An entry has its own copy of the
// schedule, so editing `mysql.event` by hand changes nothing here. Whoever changes it holds the queue's mutex.

import { assert } from '../../threads/assert';
import type { Memory, RegionSizes } from '../../threads/memory';
import type { Schedule } from '../../time/schedule';
import { findZone, type Zone } from '../../time/zone';
import type { QualifiedName } from '../catalog/definition';
import { errors } from '../errors';
import { readText, writeText } from '../shared/values';
import { readWord, writeWord } from './state';

const QUEUE_ENTRY_WORDS = 104;
/** The queue has one entry for each so many bytes of the pool. */
const POOL_BYTES_PER_EVENT = 16_384;

export const eventsMax = ({ poolBytes }: Pick<Memory, 'poolBytes'>): number =>
  Math.floor(poolBytes / POOL_BYTES_PER_EVENT);

export const queueRegions = (poolBytes: number): RegionSizes => ({
  eventQueue: eventsMax({ poolBytes }) * QUEUE_ENTRY_WORDS,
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

/** An instant of 0 is none. `first` is AT or STARTS, and a step of 0 means AT. */
const ENTRY = { at: 0, first: 1, ends: 2, step: 3, isMonths: 4, preserve: 5, lastExecuted: 6, names: 8 } as const;
const NAMES = ['database', 'name', 'zone'] as const;
const NAME_WORDS = 32;

const addressOf = ({ at }: Memory, place: number): number => at.eventQueue + place * QUEUE_ENTRY_WORDS;
const lengthOf = (memory: Memory): number => readWord(memory, 'queueLength');

function nameAddress(entry: number, name: (typeof NAMES)[number]): number {
  return entry + ENTRY.names + NAMES.indexOf(name) * NAME_WORDS;
}

function runAt(memory: Memory, place: number): QueuedRun {
  const entry = addressOf(memory, place);
  const read = (name: 'database' | 'name'): string => readText(memory.words, nameAddress(entry, name), NAME_WORDS);
  return { database: read('database'), name: read('name'), at: memory.words[entry + ENTRY.at] };
}

/** The soonest first. */
export function readQueue({ memory }: { memory: Memory }): QueuedRun[] {
  return Array.from({ length: lengthOf(memory) }, (_, place) => runAt(memory, place));
}

/** The place of the soonest run that passes the test, or -1. */
export function findInQueue(memory: Memory, test: (run: QueuedRun) => boolean, until = Infinity): number {
  for (let place = 0; place < lengthOf(memory); place++) {
    const run = runAt(memory, place);
    if (run.at > until) break;
    if (test(run)) return place;
  }
  return -1;
}

export function entryAt(memory: Memory, place: number, systemZone: Zone): QueueEntry {
  const entry = addressOf(memory, place);
  const word = (field: keyof typeof ENTRY): number => memory.words[entry + ENTRY[field]];
  const zone = findZone(readText(memory.words, nameAddress(entry, 'zone'), NAME_WORDS), systemZone);
  assert(zone, 'a queued event has an unknown zone');
  const step = { unit: word('isMonths') ? 'months' : 'seconds', count: word('step') } as const;
  const schedule: Schedule = step.count
    ? { kind: 'every', zone, step, starts: word('first'), ends: word('ends') || null }
    : { kind: 'at', zone, at: word('first') };
  return {
    ...runAt(memory, place),
    schedule,
    preserve: word('preserve') === 1,
    lastExecuted: word('lastExecuted') || null,
  };
}

export function requireRoomInQueue(memory: Memory): void {
  if (lengthOf(memory) >= eventsMax(memory)) throw errors.queueFull(eventsMax(memory));
}

/** It goes behind the entries that have the same time. */
export function enqueue(memory: Memory, { database, name, at, schedule, preserve, lastExecuted }: QueueEntry): void {
  requireRoomInQueue(memory);
  const { words } = memory;
  const length = lengthOf(memory);
  let place = length;
  while (place > 0 && words[addressOf(memory, place - 1) + ENTRY.at] > at) place--;
  const entry = addressOf(memory, place);
  words.copyWithin(entry + QUEUE_ENTRY_WORDS, entry, addressOf(memory, length));
  writeWord(memory, 'queueLength', length + 1);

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
}

export function removeAt(memory: Memory, place: number): void {
  const length = lengthOf(memory);
  memory.words.copyWithin(addressOf(memory, place), addressOf(memory, place + 1), addressOf(memory, length));
  writeWord(memory, 'queueLength', length - 1);
}

export function removeFromQueue(memory: Memory, test: (run: QueuedRun) => boolean): void {
  for (let place = lengthOf(memory) - 1; place >= 0; place--) if (test(runAt(memory, place))) removeAt(memory, place);
}

/** Empties the queue, and gives what it held. */
export function drainQueue(memory: Memory, systemZone: Zone): QueueEntry[] {
  const entries = Array.from({ length: lengthOf(memory) }, (_, place) => entryAt(memory, place, systemZone));
  writeWord(memory, 'queueLength', 0);
  return entries;
}
