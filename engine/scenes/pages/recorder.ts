/** Turns the engine's trace events into the steps of a recording, folding rows as `folding.ts` decides. */
import { peekPage } from '../../storage/buffer/buffer-pool';
import { indexIdOf, PAGE_TYPE, pageTypeOf } from '../../storage/format/page-layout';
import {
  isSamePage,
  type PageEvent,
  type PageId,
  type RowOperation,
  type StorageEvent,
} from '../../storage/trace-events';
import type { Memory } from '../../threads/memory';
import { Recording } from '../../threads/recording';
import type { Trace } from '../../threads/trace';
import type { ShownAnswer } from '../script-log';
import { DETAILED_STEPS_MAX, HIGHLIGHTS_MAX, isCheckpoint, SHORT_RUN_ROWS, treatmentOf } from './folding';
import { GroupIdentities } from './group-identity';
import { keyLabel, recordLabel } from './labels';
import type { Fold } from './scene';
import {
  type HeldLatch,
  imageName,
  type KnownIndex,
  type PagesEvent,
  type PagesStep,
  type UnlinkedPage,
} from './steps';

type PageLatchEvent = Extract<StorageEvent, { kind: 'latch-taken' | 'latch-released' }>;

/** Follows the engine's latches, and so knows which pages may have changed since they were last recorded. */
export class PageWatcher {
  readonly held: HeldLatch[] = [];
  private readonly touched = new Map<number, Set<number>>();

  constructor(private readonly memory: Memory) {}

  hear(event: PageLatchEvent): void {
    const { latch, page } = event;
    if (event.kind === 'latch-taken') {
      this.held.push({ latch, page, mode: event.mode });
      if (event.mode === 'X') this.touch(page);
    } else {
      this.held.splice(
        this.held.findLastIndex((held) => held.latch === latch && isSamePage(held.page, page)),
        1,
      );
    }
  }

  /** Other tablespaces stay noted: one that is being built is recorded once it is in the catalog. */
  capture(spaces: ReadonlySet<number>, keep: (id: PageId, bytes: Uint8Array) => void): void {
    for (const space of spaces) {
      for (const number of this.touched.get(space) ?? []) {
        const bytes = peekPage(this.memory, { space, number });
        if (bytes) keep({ space, number }, bytes);
      }
      this.touched.delete(space);
    }
    for (const { page, mode } of this.held) if (mode === 'X') this.touch(page);
  }

  private touch({ space, number }: PageId): void {
    const numbers = this.touched.get(space);
    if (numbers) numbers.add(number);
    else this.touched.set(space, new Set([number]));
  }
}

interface Tally {
  readonly from: number;
  firstKey: string | null;
  splits: number;
  pagesFreed: number;
}

interface Run {
  readonly operation: RowOperation;
  readonly from: number;
  /** Where its steps begin, while it may still prove long and have to be folded after all. */
  tentativeFrom: number | null;
}

const HIGHLIGHTS = new Set<PageEvent['kind']>([
  'page-overflowed',
  'merge-chosen',
  'lift-chosen',
  'discard-chosen',
  'reorganize-needed',
]);
/** Trace events whose record is the one that the row is about. */
const NAMING = new Set<PageEvent['kind']>([
  'record-found',
  'record-read',
  'delete-marked',
  'record-overwritten',
  'record-resizing',
]);
const REGROUPING = new Set<PageEvent['kind']>(['slot-split', 'slot-borrowed', 'slots-merged', 'record-unlinked']);

export class Recorder {
  readonly recording = new Recording<PagesStep>();
  readonly identities = new GroupIdentities();
  private readonly watcher: PageWatcher;
  private indexes: readonly KnownIndex[] = [];
  private spaces = new Set<number>();
  /** Null while the scene is being set up. */
  private action: {
    number: number;
    opened: readonly Fold[];
    firstStep: number;
    statements: number;
    rows: number;
    highlights: number;
  } | null = null;
  private run: Run | null = null;
  /** The rows since the last step that stood for whole rows. */
  private tally: Tally | null = null;
  private isFolding = false;
  private focus: PageId | null = null;
  private unlinked: readonly UnlinkedPage[] = [];
  private key = '';
  private record = '';

  constructor(private readonly memory: Memory) {
    this.watcher = new PageWatcher(memory);
  }

  /** Makes the present state the one before the first step. */
  start(): void {
    this.capture(0);
    this.recording.start();
  }

  beginAction(number: number, opened: readonly Fold[]): void {
    const own = opened.filter((fold) => fold.action === number);
    this.action = {
      number,
      opened: own,
      firstStep: this.recording.steps.length,
      statements: 0,
      rows: 0,
      highlights: 0,
    };
  }

  /** `indexes` is the catalog as the statement left it. */
  endStatement(answer: ShownAnswer, indexes: readonly KnownIndex[]): void {
    this.endRun();
    const built = indexes.filter(({ id }) => !this.indexes.some((known) => known.id === id));
    this.indexes = indexes;
    this.spaces = new Set(indexes.map(({ space }) => space));
    if (!this.action) return;
    if (built.length > 0) this.focus = { space: built[0].space, number: built[0].root };
    const names = built.map(({ table, name }) => `${table?.name}.${name}`);
    this.append({ kind: 'statement-ended', answer: { ...answer, rows: undefined }, built: names });
    this.action.statements++;
  }

  readonly hear: Trace = (event) => {
    if (event.kind === 'level-checked' || event.kind === 'deadlock-detected') return;
    if (event.kind === 'latch-taken' || event.kind === 'latch-released') this.watcher.hear(event);
    else if (!this.action || !this.spaces.has(event.kind === 'row-began' ? event.space : event.page.space)) return;
    else if (event.kind === 'row-began') this.beginRow(event.operation);
    else this.hearPageEvent(event);
  };

  private beginRow(operation: RowOperation): void {
    if (!this.action) return;
    const { steps } = this.recording;
    const row = this.action.rows;
    const treatment = treatmentOf(this.action.opened, row);
    if (this.run?.operation !== operation) {
      this.endRun();
      const isDetailed = treatment === 'usual' && steps.length - this.action.firstStep < DETAILED_STEPS_MAX;
      this.run = { operation, from: row, tentativeFrom: isDetailed ? steps.length : null };
    }
    const { run } = this;
    if (run.tentativeFrom !== null && row - run.from === SHORT_RUN_ROWS) {
      this.recording.retract(run.tentativeFrom);
      this.identities.retract(run.tentativeFrom);
      run.tentativeFrom = null;
      this.isFolding = true;
    }
    const wasOpened = row > 0 && treatmentOf(this.action.opened, row - 1) !== 'usual';
    const isUsualBreak = wasOpened || (operation !== 'read' && isCheckpoint(row - run.from));
    if (treatment === 'usual' ? isUsualBreak : treatment !== 'joins-fold') this.closeFold(row);

    const isFolded = run.tentativeFrom === null && treatment !== 'detail';
    if (!this.tally || (isFolded && !this.isFolding))
      this.tally = { from: row, firstKey: null, splits: 0, pagesFreed: 0 };
    this.isFolding = isFolded;
    this.action.rows++;
  }

  private endRun(): void {
    this.closeFold(this.action?.rows ?? 0);
    this.run = null;
    this.tally = null;
  }

  private closeFold(to: number): void {
    const { action, run, tally } = this;
    if (this.isFolding && action && run && tally && to > tally.from) {
      const { from, firstKey, splits, pagesFreed } = tally;
      const fold = { action: action.number, from, to };
      this.append({
        kind: 'rows-folded',
        fold,
        operation: run.operation,
        firstKey: firstKey ?? '',
        splits,
        pagesFreed,
      });
    }
    this.isFolding = false;
  }

  private hearPageEvent(event: PageEvent): void {
    const { action, tally } = this;
    if (!action || (this.isFolding && (event.kind === 'slot-probed' || event.kind === 'record-compared'))) return;
    const page = peekPage(this.memory, event.page);
    const id = page && String(indexIdOf(page));
    const shape = this.indexes.find((index) => index.id === id)?.shape;
    // An index that is still being built is not in the catalog; it appears when its statement ends.
    if (!page || !shape) return;

    if (event.kind === 'search-began') this.key = keyLabel(shape, event.key);
    if (NAMING.has(event.kind) && 'origin' in event) this.key = recordLabel(page, event.origin ?? 0, shape);
    if (tally && tally.firstKey === null && (event.kind === 'search-began' || NAMING.has(event.kind)))
      tally.firstKey = this.key;
    if (HIGHLIGHTS.has(event.kind) && action.highlights++ < HIGHLIGHTS_MAX) this.highlight(event, action.rows - 1);
    this.follow(event);
    if (REGROUPING.has(event.kind)) this.identities.follow(event.page, page);
    if (this.isFolding) return;

    if ('origin' in event && event.origin && event.kind !== 'record-freed')
      this.record = recordLabel(page, event.origin, shape);
    const after = event.kind === 'record-linked' ? recordLabel(page, event.after, shape) : '';
    const kept = event.kind === 'search-began' ? { kind: event.kind, page: event.page } : event;
    this.append(kept, after);
  }

  /** Shows the rest of a row in full, and keeps what has been shown of its run. */
  private highlight({ page }: PageEvent, row: number): void {
    this.focus = page;
    this.closeFold(row);
    if (this.run) this.run.tentativeFrom = null;
  }

  /** Keeps track of what every trace event tells about the tree, whether or not it becomes a step. */
  private follow(event: PageEvent): void {
    this.focus = event.page;
    if (event.kind === 'page-allocated') {
      const page = { space: event.page.space, number: event.other };
      this.unlinked = [...this.unlinked, { page, beside: event.page.number, side: event.side }];
    }
    if (event.kind === 'siblings-linked' || event.kind === 'root-raised') this.unlinked = this.unlinked.slice(0, -1);
    if (this.tally && event.kind === 'records-moved') this.tally.splits++;
    if (this.tally && event.kind === 'page-freed') this.tally.pagesFreed++;
  }

  private capture(position: number): void {
    this.watcher.capture(this.spaces, (id, bytes) => {
      this.recording.capture(imageName(id), bytes);
      if (pageTypeOf(bytes) === PAGE_TYPE.index) this.identities.record(id, bytes, position);
    });
  }

  private append(event: PagesEvent, after = ''): void {
    const { focus, unlinked, indexes, record } = this;
    this.capture(this.recording.steps.length + 1);
    this.recording.append({
      action: this.action?.number ?? 0,
      statement: this.action?.statements ?? 0,
      row: this.action?.rows ?? 0,
      event,
      operation: this.run?.operation ?? null,
      labels: { key: this.key, record, after },
      focus,
      latches: event.kind === 'rows-folded' ? [] : [...this.watcher.held],
      unlinked,
      indexes,
    });
  }
}
