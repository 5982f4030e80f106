/** Copies of a table's pages, taken while its threads run or stand still, and the tablespace file that they make up. */

import { fullCrc32Of } from '../../../files/checksums';
import { RW_LATCH, WRITER } from '../../../latches/layout';
import { lockLatchNoWait, unlockAsOneStep } from '../../../latches/rw-latch';
import { blocksOfSpace, frameOf, pageLatchOf } from '../../../storage/buffer/buffer-pool';
import { read32, write32 } from '../../../storage/format/bytes';
import { FILE_HEADER } from '../../../storage/format/page-layout';
import { SPACE_HEADER } from '../../../storage/format/space-layout';
import type { Memory } from '../../../threads/memory';
import type { Thread } from '../../../threads/thread';
import { runToEnd } from '../../../threads/thread';
import type { Probe } from './probe';

/** By block. */
export type Copies = ReadonlyMap<number, Uint8Array>;

export const numberOf = (page: Uint8Array): number => read32(page, FILE_HEADER.number);

/** For when every thread stands still. A page that has not changed shares its earlier copy. */
export function copyAtRest(memory: Memory, space: number, earlier: Copies): Copies {
  return new Map(
    blocksOfSpace(memory, space).map((block) => {
      const [frame, old] = [frameOf(memory, block), earlier.get(block)];
      return [block, old?.every((byte, i) => byte === frame[i]) ? old : frame.slice()];
    }),
  );
}

/** Under an S latch of its own if that is free, or else under the X latch of a thread that is standing still. */
function copyPage(thread: Thread, probe: Probe, block: number): Uint8Array | undefined {
  const { memory, words } = thread;
  const latch = pageLatchOf(block);
  if (runToEnd(thread, lockLatchNoWait(thread, latch, 'S', thread.site))) {
    const copy = frameOf(memory, block).slice();
    unlockAsOneStep(thread, latch, 'S');
    return copy;
  }
  const writer = words[latch + RW_LATCH.writerThread] - 1;
  const stillness = writer < 0 ? 0 : probe.stillness(writer);
  const isHeld =
    words[latch + RW_LATCH.writer] === WRITER.exclusive && words[latch + RW_LATCH.writerThread] === writer + 1;
  const copy = isHeld && stillness % 2 === 1 ? frameOf(memory, block).slice() : undefined;
  return copy && probe.stillness(writer) === stillness ? copy : undefined;
}

/** A page that cannot be had without waiting keeps its earlier copy. */
export function copyInMotion(thread: Thread, probe: Probe, space: number, earlier: Copies): Copies {
  return new Map(
    blocksOfSpace(thread.memory, space).flatMap((block) => {
      const copy = copyPage(thread, probe, block) ?? earlier.get(block);
      return copy && read32(copy, FILE_HEADER.space) === space ? [[block, copy] as const] : [];
    }),
  );
}

/** Pages as they would lie in an `.ibd` file, each with its checksum. */
export function tablespaceFile(pages: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const pageSize = pages[0]?.length ?? 0;
  const counts = pages.map((page) => (numberOf(page) === 0 ? read32(page, SPACE_HEADER.size) : numberOf(page) + 1));
  const file = new Uint8Array(pageSize * Math.max(0, ...counts));
  for (const page of pages) {
    file.set(page, numberOf(page) * pageSize);
    write32(file, (numberOf(page) + 1) * pageSize - 4, fullCrc32Of(page));
  }
  return file;
}
