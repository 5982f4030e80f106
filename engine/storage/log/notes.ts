/** Redo records about statements: an undo entry was added, the newest one was carried out, or the statement ended. */

import type { Field } from '../record/shape';
import { ByteReader, ByteWriter } from './codec';

/** How to take back one change to an index. */
export interface UndoRecord {
  /** A record that was inserted is given by its key, and one that was rewritten by all its old fields. */
  readonly kind: 'inserted' | 'rewritten';
  readonly info: number;
  readonly fields: readonly Field[];
}

export interface LoggedUndo extends UndoRecord {
  readonly space: number;
  readonly indexId: number;
}

export type Note =
  | { readonly type: 'undo-entry'; readonly statement: number; readonly entry: LoggedUndo }
  | { readonly type: 'undone' | 'statement-end'; readonly statement: number };

const TYPES = { 'undo-entry': 20, undone: 21, 'statement-end': 22 } as const;

export function writeNote(writer: ByteWriter, note: Note): void {
  const code = note.type === 'undo-entry' ? TYPES['undo-entry'] : TYPES[note.type];
  writer.fixed(code, 1).compressed(note.statement);
  if (note.type !== 'undo-entry') return;
  const { space, indexId, kind, info, fields } = note.entry;
  // Info bits lie in the upper half of their byte.
  writer
    .compressed(space)
    .compressed(indexId)
    .fixed(info | Number(kind === 'inserted'), 1)
    .fields(fields);
}

function readNote(reader: ByteReader): Note {
  const code = reader.fixed(1);
  const statement = reader.compressed();
  if (code !== TYPES['undo-entry']) return { type: code === TYPES.undone ? 'undone' : 'statement-end', statement };
  const [space, indexId, bits] = [reader.compressed(), reader.compressed(), reader.fixed(1)];
  const kind = bits & 1 ? 'inserted' : 'rewritten';
  return { type: 'undo-entry', statement, entry: { space, indexId, kind, info: bits & ~1, fields: reader.fields() } };
}

/** Returns the note's statement. */
function skipNote(reader: ByteReader): number {
  const code = reader.fixed(1);
  const statement = reader.compressed();
  if (code !== TYPES['undo-entry']) return statement;
  reader.compressed();
  reader.compressed();
  reader.skip(1);
  reader.skipFields();
  return statement;
}

export function* readNotes(bytes: Uint8Array): Generator<{ note: Note; bytes: number }> {
  for (const reader = new ByteReader(bytes); !reader.isAtEnd; ) {
    const start = reader.at;
    yield { note: readNote(reader), bytes: reader.at - start };
  }
}

/** Replaces the last stretch by its single entries, without the newest. */
function dropNewest(notes: Uint8Array, bounds: number[]): void {
  if (bounds.length === 0) return;
  const [first, end] = bounds.splice(-2);
  for (const reader = new ByteReader(notes.subarray(first, end)); !reader.isAtEnd; ) {
    const start = first + reader.at;
    skipNote(reader);
    if (!reader.isAtEnd) bounds.push(start, first + reader.at);
  }
}

/**
 * Where the undo entries start and end that are neither undone nor ended, by statement, oldest first. There can be
 * millions, so they are passed over and not read, and those that follow one another count as one stretch.
 */
function findUnfinished(notes: Uint8Array): Map<number, number[]> {
  const unfinished = new Map<number, number[]>();
  for (const reader = new ByteReader(notes); !reader.isAtEnd; ) {
    const start = reader.at;
    const statement = skipNote(reader);
    const bounds = unfinished.get(statement) ?? [];
    if (notes[start] === TYPES.undone) dropNewest(notes, bounds);
    else if (notes[start] === TYPES['statement-end']) bounds.length = 0;
    else if (bounds.at(-1) === start) bounds[bounds.length - 1] = reader.at;
    else bounds.push(start, reader.at);
    if (bounds.length === 0) unfinished.delete(statement);
    else unfinished.set(statement, bounds);
  }
  return unfinished;
}

/** The notes that are still needed: the entries that are left to undo. */
export function unfinishedNotes(notes: Uint8Array): Uint8Array {
  const kept = new ByteWriter();
  for (const bounds of findUnfinished(notes).values())
    for (let i = 0; i < bounds.length; i += 2) kept.raw(notes, bounds[i], bounds[i + 1]);
  return kept.bytes;
}

/** What is left to undo after some runs of notes, by statement, oldest entry first. */
export function unfinishedAfter(runs: readonly Uint8Array[]): Map<number, LoggedUndo[]> {
  const all = new ByteWriter();
  for (const run of runs) all.raw(run);
  const unfinished = new Map<number, LoggedUndo[]>();
  for (const { note } of readNotes(unfinishedNotes(all.bytes))) {
    const entries = unfinished.get(note.statement) ?? [];
    if (note.type === 'undo-entry') entries.push(note.entry);
    unfinished.set(note.statement, entries);
  }
  return unfinished;
}
