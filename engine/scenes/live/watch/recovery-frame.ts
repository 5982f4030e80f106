/** Memory, log and disk at one position of a recovery. */
import type { RecoveryEvent } from '../../../server/start-up';
import type { SkipReason } from '../../../storage/recovery/replay';
import type { Table } from '../../../storage/table';
import { type Film, MEMORY_LOST } from './recovery-film';
import { drawTable, type TablePictures } from './trees';
import type { LiveQuery } from './watch';

const EVENTS_SHOWN = 7;

type Counts = Record<'applied' | SkipReason | 'removed' | 'restored' | 'statements' | 'purged' | 'tornBytes', number>;

export interface RecoveryFrame {
  readonly kind: 'recovery';
  readonly stage: 'killed' | 'lost' | RecoveryEvent['kind'] | 'checked';
  /** What is in memory. */
  readonly pictures: TablePictures;
  /** The disk's pages of the table's trees. */
  readonly disk: readonly { readonly number: number; readonly lsn: number }[];
  /** Of all tables. */
  readonly pagesRead: number;
  /** The events up to the position, the latest last. */
  readonly events: readonly RecoveryEvent[];
  /** So far. `statements` are those that were undone. */
  readonly counts: Readonly<Counts>;
  /** How many records have been replayed on each of the table's pages. */
  readonly replayed: ReadonlyMap<number, number>;
  readonly reloaded: readonly Extract<RecoveryEvent, { kind: 'reloaded' }>[];
  readonly log: {
    readonly from: number;
    readonly to: number;
    readonly tornBytes: number;
    /** How many records it has up to the end of each stretch, and how many have been read. */
    readonly stretches: readonly number[];
    readonly read: number;
  };
}

function countsOf(events: readonly RecoveryEvent[]): Counts {
  const counts = {
    applied: 0,
    'on-disk': 0,
    'freed-later': 0,
    'made-later': 0,
    removed: 0,
    restored: 0,
    purged: 0,
    tornBytes: 0,
  };
  const statements = new Set<number>();
  for (const event of events) {
    if (event.kind === 'redo') counts[event.skipped ?? 'applied']++;
    else if (event.kind === 'purged') counts.purged += event.records;
    else if (event.kind === 'torn-tail') counts.tornBytes += event.bytes;
    else if (event.kind === 'undo') {
      counts[event.what === 'inserted' ? 'removed' : 'restored']++;
      statements.add(event.statement);
    }
  }
  return { ...counts, statements: statements.size };
}

export function recoveryFrame(film: Film, position: number, table: Table | undefined, query: LiveQuery): RecoveryFrame {
  const { events, copies, disks, space, stretches } = film;
  const past = events.slice(0, position <= MEMORY_LOST ? 0 : Math.ceil(position));
  const latest = past.at(-1);
  const stage = position >= events.length ? 'checked' : (latest?.kind ?? (position > 0 ? 'lost' : 'killed'));
  const replayed = new Map<number, number>();
  for (const event of past)
    if (event.kind === 'redo' && event.applied && event.page?.space === space)
      replayed.set(event.page.number, (replayed.get(event.page.number) ?? 0) + 1);

  const page = query.page ?? (latest?.kind === 'redo' && latest.page?.space === space ? latest.page.number : null);
  const read = events.find((event) => event.kind === 'disk-read');
  return {
    kind: 'recovery',
    stage,
    pictures: drawTable(stage === 'lost' ? new Map() : copies[past.length], table, { ...query, page }),
    disk: Array.from(disks[stage === 'checked' ? 1 : 0], ([number, lsn]) => ({ number, lsn })).sort(
      (a, b) => a.number - b.number,
    ),
    pagesRead: read?.pages ?? 0,
    events: past.slice(-EVENTS_SHOWN),
    counts: countsOf(past),
    replayed,
    reloaded: past.filter((event) => event.kind === 'reloaded'),
    log: {
      from: read?.checkpointLsn ?? 0,
      to: read?.endLsn ?? 0,
      tornBytes: countsOf(events).tornBytes,
      // The first event is the reading of the disk.
      stretches: stretches.map((end) => end - 1),
      read: past.filter(({ kind }) => kind === 'redo').length,
    },
  };
}
