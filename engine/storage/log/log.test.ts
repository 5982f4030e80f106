import fc from 'fast-check';
import { expect, test } from 'vitest';
import { createStorageMemory } from '../start';
import { ByteWriter } from './codec';
import { diskOf, LOG_BYTES_MIN, readCheckpoint, writeCheckpoint } from './disk';
import { appendGroup, beginRedoBuffer, copyNotes, readGroups, setLsn } from './log';
import { readNotes, unfinishedNotes, writeNote } from './notes';

const NOTES = Uint8Array.from({ length: 23 }, (_, i) => 11 * i);

function logWithGroupAt(lsn) {
  const memory = createStorageMemory({ poolBytes: 4096, logBytes: LOG_BYTES_MIN });
  const disk = diskOf(memory.durable);
  setLsn(memory, lsn);
  writeCheckpoint(disk, { ...readCheckpoint(disk), lsn });
  const redoBuffer = beginRedoBuffer(0);
  redoBuffer.notes.raw(NOTES);
  return { disk, end: appendGroup(memory, redoBuffer) };
}

test("a group reads back wherever the log's end cuts it, also beyond 32 bits", () => {
  for (let lsn = 2 ** 32 - 45; lsn <= 2 ** 32; lsn++) {
    const { disk, end } = logWithGroupAt(lsn);
    expect(readGroups(disk, lsn).groups).toMatchObject([{ lsn, endLsn: end, notes: NOTES }]);
    const notes = new ByteWriter();
    copyNotes(disk, lsn, end, notes);
    expect(notes.bytes).toEqual(NOTES);
  }
});

test('a group with any one bit wrong is not read', () => {
  const { disk, end } = logWithGroupAt(0);
  for (let bit = 0; bit < 8 * end; bit++) {
    disk.log[bit >> 3] ^= 1 << (bit & 7);
    expect(readGroups(disk, 0).groups).toEqual([]);
    disk.log[bit >> 3] ^= 1 << (bit & 7);
  }
});

test('the notes that are kept are the entries that were neither undone nor ended', () => {
  const field = fc.option(fc.uint8Array({ maxLength: 200, size: 'max' }));
  const type = fc.constantFrom('undo-entry', 'undo-entry', 'undo-entry', 'undone', 'statement-end');
  const notes = fc.array(fc.tuple(type, fc.constantFrom(1, 2, 70_000), fc.array(field, { maxLength: 3 })), {
    minLength: 15,
  });
  fc.assert(
    fc.property(notes, (chosen) => {
      const writer = new ByteWriter();
      const left = { 1: [], 2: [], 70000: [] };
      for (const [type, statement, fields] of chosen) {
        const note = { type, statement, entry: { space: 300, indexId: 20, kind: 'inserted', info: 0, fields } };
        writeNote(writer, note);
        if (type === 'undo-entry') left[statement].push(note);
        else if (type === 'undone') left[statement].pop();
        else left[statement] = [];
      }
      const kept = Array.from(readNotes(unfinishedNotes(writer.bytes)), ({ note }) => note);
      expect(kept.sort((a, b) => a.statement - b.statement)).toEqual(Object.values(left).flat());
    }),
    { seed: 1, numRuns: 50 },
  );
});
