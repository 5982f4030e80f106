/** A real recovery, kept so that it can be gone through. Position n is the moment after its nth event. */
import type { RecoveryEvent } from '../../../server/start-up';
import { PAGE_TYPE, pageTypeOf } from '../../../storage/format/page-layout';
import { checkpointLsnOf, diskOf, idOf, lsnOf, pagesOnDisk } from '../../../storage/log/disk';
import { readGroups } from '../../../storage/log/log';
import { attachMemory } from '../../../threads/memory';
import { checkLive, type LiveVerdict, recoverLive } from '../check';
import type { LiveHandle } from '../handle';
import { type Copies, copyAtRest } from './page-copies';

/** The LSN of each page of the table's trees on a disk, by page number. */
type DiskPages = ReadonlyMap<number, number>;

export interface Film {
  readonly handle: LiveHandle;
  readonly space: number;
  readonly verdict: LiveVerdict;
  readonly events: readonly RecoveryEvent[];
  /** The table's pages at each position, from the crash on. In a long log, several records share a picture. */
  readonly copies: readonly Copies[];
  /** As the crash left it, and after the checkpoint with which a recovery ends. */
  readonly disks: readonly [DiskPages, DiskPages];
  /** Where each stretch of the replay ends. */
  readonly stretches: readonly number[];
}

const PICTURES_MAX = 100;
const STRETCHES = 6;
/** The step in which the memory is lost. */
export const MEMORY_LOST = 0.5;

function diskPagesOf({ memory: { durable } }: LiveHandle, space: number): DiskPages {
  const own = (durable ? pagesOnDisk(diskOf(durable)) : []).filter(
    (page) => idOf(page).space === space && pageTypeOf(page) === PAGE_TYPE.index,
  );
  return new Map(own.toSorted((a, b) => lsnOf(a) - lsnOf(b)).map((page) => [idOf(page).number, lsnOf(page)]));
}

/** Cuts the replay into parts that do about as much to the table, each ending where there is a picture. */
function stretchesOf(events: readonly RecoveryEvent[], copies: readonly Copies[], space: number): number[] {
  const changes = (event: RecoveryEvent): boolean =>
    event.kind === 'redo' && event.applied && event.page?.space === space;
  const [total, end] = [events.filter(changes).length, events.findLastIndex(({ kind }) => kind === 'redo') + 1];
  const ends: number[] = [];
  let done = 0;
  for (const [i, event] of events.entries()) {
    if (!changes(event)) continue;
    const isDue = ++done >= (total * (ends.length + 1)) / STRETCHES;
    if (isDue && done < total && copies[i + 1] !== copies[i]) ends.push(i + 1);
  }
  return end > 0 ? [...ends, end] : [];
}

export function filmRecovery(crashed: LiveHandle, space: number): Film {
  const events: RecoveryEvent[] = [];
  const copies = [copyAtRest(attachMemory(crashed.memory), space, new Map())];
  const disk = crashed.memory.durable && diskOf(crashed.memory.durable);
  const lastGroupLsn = (disk && readGroups(disk, checkpointLsnOf(disk)).groups.at(-1)?.lsn) ?? 0;
  let [stride, nextLsn] = [0, 0];
  const handle = recoverLive(crashed, (event, memory) => {
    if (event.kind === 'disk-read') stride = (event.endLsn - event.checkpointLsn) / PICTURES_MAX;
    const earlier = copies[copies.length - 1];
    const isDue =
      event.kind === 'redo'
        ? event.lsn >= lastGroupLsn || (event.lsn >= nextLsn && event.applied && event.page?.space === space)
        : event.kind !== 'undo' || events.at(-PICTURES_MAX)?.kind !== 'undo';
    if (isDue && event.kind === 'redo') nextLsn = event.lsn + stride;
    events.push(event);
    copies.push(isDue ? copyAtRest(memory, space, earlier) : earlier);
  });
  const disks = [diskPagesOf(crashed, space), diskPagesOf(handle, space)] as const;
  return {
    handle,
    space,
    events,
    copies,
    disks,
    stretches: stretchesOf(events, copies, space),
    verdict: checkLive(handle),
  };
}

/** About a dozen steps. The last event is parted into two: the end of the reloading, and then the checkpoint and the checks. */
export function courseOfFilm({ events, stretches }: Film): { length: number; landmarks: number[]; stops: number[] } {
  const { length } = events;
  const ends = events.flatMap((event, i) =>
    event.kind === events[i + 1]?.kind || (event.kind === 'purged' && event.records === 0) ? [] : i + 1,
  );
  const stops = [...new Set([MEMORY_LOST, ...stretches, ...ends, length - 0.5])].sort((a, b) => a - b);
  return { length, landmarks: ends, stops };
}
