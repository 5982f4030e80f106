/** Redo records about statements: an undo entry was added, the newest one was carried out, or the statement ended. */
import { ByteReader, type ByteWriter } from '../codec';
import type { UndoEntry } from '../table/undo-log';

export interface LoggedUndo extends Omit<UndoEntry, 'index'> {
  readonly space: number;
  readonly indexId: number;
}

export type Note =
  | { readonly type: 'undo-entry'; readonly statement: number; readonly entry: LoggedUndo }
  | { readonly type: 'undone' | 'statement-end'; readonly statement: number };

const TYPES = { 'undo-entry': 20, undone: 21, 'statement-end': 22 } as const;

export function writeNote(writer: ByteWriter, note: Note): void {
  writer.fixed(TYPES[note.type], 1).compressed(note.statement);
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

export function* readNotes(bytes: Uint8Array): Generator<{ note: Note; bytes: number }> {
  for (const reader = new ByteReader(bytes); !reader.isAtEnd; ) {
    const start = reader.at;
    yield { note: readNote(reader), bytes: reader.at - start };
  }
}

/** What is left to undo after some runs of notes, by statement, oldest entry first. */
export function unfinishedAfter(runs: readonly Uint8Array[]): Map<number, LoggedUndo[]> {
  const unfinished = new Map<number, LoggedUndo[]>();
  for (const run of runs) {
    for (const { note } of readNotes(run)) {
      const entries = unfinished.get(note.statement) ?? [];
      if (note.type === 'undo-entry') entries.push(note.entry);
      else if (note.type === 'undone') entries.pop();
      if (note.type === 'statement-end' || entries.length === 0) unfinished.delete(note.statement);
      else unfinished.set(note.statement, entries);
    }
  }
  return unfinished;
}
