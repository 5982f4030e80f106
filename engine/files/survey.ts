/** What a tablespace's live pages add up to: which indexes it has, how full they are, and what is damaged. */
import { factsOf, linkFault, type PageFacts } from '../storage/btree/validate';
import { garbage, indexIdOf, levelOf, PAGE_TYPE, pageTypeOf, recordCount } from '../storage/page/layout';
import { fill } from '../storage/page/room';
import { peekPage } from '../storage/pool/buffer-pool';
import { pagesInUse } from '../storage/space/layout';
import type { TablePlace } from '../storage/table/table';
import type { Memory } from '../threads/memory';
import type { ChecksumKind } from './checksums';
import { scanLivePages } from './scan';
import { FILE_PAGE_TYPE, type PageSet, type Tablespace } from './tablespace';
import { batchCount, type Finding, isBitmapPage, type VerifiedBatch, verifyBatch, visitHeaders } from './verify';

export const PAGE_KINDS = ['free', 'bookkeeping', 'leaf', 'inner', 'off-page value', 'dictionary', 'other'] as const;

const KIND_BY_TYPE: Record<number, (typeof PAGE_KINDS)[number]> = {
  [PAGE_TYPE.fileHeader]: 'bookkeeping',
  [PAGE_TYPE.descriptors]: 'bookkeeping',
  [PAGE_TYPE.inodes]: 'bookkeeping',
  [FILE_PAGE_TYPE.bitmap]: 'bookkeeping',
  [FILE_PAGE_TYPE.offPage]: 'off-page value',
  [FILE_PAGE_TYPE.lobIndex]: 'off-page value',
  [FILE_PAGE_TYPE.lobData]: 'off-page value',
  [FILE_PAGE_TYPE.lobFirst]: 'off-page value',
  [FILE_PAGE_TYPE.dictionary]: 'dictionary',
  [FILE_PAGE_TYPE.dictionaryOffPage]: 'dictionary',
};
const FINDINGS_MAX = 1000;
const MAPPED_INDEXES_MAX = 0xffff;
const REBUILT_FILL = 15 / 16;

export interface IndexSurvey {
  readonly id: string;
  readonly pages: number[];
  root: number;
  levels: number;
  leaves: number;
  /** Leaf records, delete-marked ones included. */
  records: number;
  /** The mean over the leaves, from 0 to 1. */
  fill: number;
  garbageBytes: number;
  /** An estimate, which takes delete-marked records to stay. */
  readonly pagesAfterRebuild: number;
}

interface IndexTally {
  readonly id: bigint;
  readonly index: IndexSurvey;
  readonly facts: PageFacts[];
  innerFill: number;
}

export interface FileSurvey {
  readonly indexes: IndexSurvey[];
  readonly checksums: ChecksumKind[];
  readonly pagesChecked: number;
  readonly findings: Finding[];
  /** How many findings there were beyond those listed. */
  readonly findingsOmitted: number;
  /** By page number: a position in `PAGE_KINDS`; 1 + a position in `indexes`, or 0; and the fill in percent. */
  readonly map: { readonly kinds: Uint8Array; readonly indexes: Uint16Array; readonly fills: Uint8Array };
}

/** Pages that the engine made: no file bounds them, and they carry no checksum until they are written out. */
export function enginePages(pageSize: number, readPage: PageSet['readPage']): PageSet {
  return {
    pageSize,
    pageCount: Number.POSITIVE_INFINITY,
    readPage,
    isIndexPage: (page) => pageTypeOf(page) === PAGE_TYPE.index,
  };
}

export function poolPages(memory: Memory, { space, pageSize }: TablePlace): PageSet {
  return enginePages(pageSize, (number) => peekPage(memory, { space, number }));
}

export function* livePages(set: PageSet | Tablespace): Generator<[number, Uint8Array]> {
  if ('readPages' in set) return yield* scanLivePages(set);
  for (const number of pagesInUse(set.readPage, set.pageCount)) {
    const page = set.readPage(number);
    if (page) yield [number, page];
  }
}

/** Sequential loading leaves 1/16 of each leaf free. Pointers keep their present mean size. */
function pagesAfterRebuild({ pages, leaves, fill }: IndexSurvey, innerFill: number): number {
  const fanOut = Math.max(2, (pages.length - 1) / innerFill || 0);
  let onLevel = Math.max(1, Math.ceil((leaves * fill) / REBUILT_FILL));
  let total = onLevel;
  while (onLevel > 1) {
    onLevel = Math.ceil(onLevel / fanOut);
    total += onLevel;
  }
  return Math.min(total, pages.length);
}

/** Sorts index pages by their index, and adds them up. */
class Tallies {
  private readonly byId = new Map<bigint, IndexTally>();

  add(number: number, page: Uint8Array): void {
    const tally = this.tallyOf(indexIdOf(page), number);
    const { index } = tally;
    const level = levelOf(page);
    tally.facts.push(factsOf(number, page));
    index.pages.push(number);
    index.garbageBytes += garbage(page);
    if (level >= index.levels) [index.root, index.levels] = [number, level + 1];
    if (level > 0) tally.innerFill += fill(page);
    else {
      index.records += recordCount(page);
      index.fill += (fill(page) - index.fill) / ++index.leaves;
    }
  }

  /** In order of index id, which puts the clustered index first. */
  finish(): { index: IndexSurvey; facts: PageFacts[] }[] {
    return [...this.byId.values()]
      .sort((a, b) => (a.id < b.id ? -1 : 1))
      .map(({ index, facts, innerFill }) => ({
        index: { ...index, pagesAfterRebuild: pagesAfterRebuild(index, innerFill) },
        facts,
      }));
  }

  private tallyOf(id: bigint, root: number): IndexTally {
    const known = this.byId.get(id);
    if (known) return known;
    const counts = { levels: 0, leaves: 0, records: 0, fill: 0, garbageBytes: 0, pagesAfterRebuild: 0 };
    const tally = { id, index: { id: String(id), pages: [], root, ...counts }, facts: [], innerFill: 0 };
    this.byId.set(id, tally);
    return tally;
  }
}

export function surveyIndexes(set: PageSet): IndexSurvey[] {
  const tallies = new Tallies();
  for (const [number, page] of livePages(set)) if (set.isIndexPage(page)) tallies.add(number, page);
  return tallies.finish().map(({ index }) => index);
}

function kindOf(file: Tablespace, page: Uint8Array): (typeof PAGE_KINDS)[number] {
  if (file.isIndexPage(page)) return levelOf(page) === 0 ? 'leaf' : 'inner';
  return KIND_BY_TYPE[pageTypeOf(page)] ?? 'other';
}

/** `batches` are all of the file's, in order, if they have been verified already. */
export function surveyFile(
  file: Tablespace,
  batches: readonly VerifiedBatch[] = Array.from({ length: batchCount(file) }, (_, batch) => verifyBatch(file, batch)),
): FileSurvey {
  const { pageCount, declaredPageCount } = file;
  const findings: Finding[] = [];
  const tallies = new Tallies();
  const map = {
    kinds: new Uint8Array(pageCount),
    indexes: new Uint16Array(pageCount),
    fills: new Uint8Array(pageCount),
  };
  let [pagesChecked, findingsOmitted] = [0, 0];
  const report = (page: number | null, message: string): void => {
    if (findings.length < FINDINGS_MAX) findings.push({ page, message });
    else findingsOmitted++;
  };

  if (pageCount < declaredPageCount) {
    report(
      null,
      `The file is cut short: it has ${pageCount} of the ${declaredPageCount} pages that its header counts.`,
    );
  }
  if (file.isHeaderDamaged) {
    report(
      0,
      'The file header is damaged, so the page size was inferred from other pages, and freed pages may be shown as live.',
    );
  }
  for (const batch of batches) for (const { page, message } of batch.findings) report(page, message);
  visitHeaders(file, batches, (number, page) => {
    pagesChecked++;
    map.kinds[number] = PAGE_KINDS.indexOf(isBitmapPage(file, number) ? 'bookkeeping' : kindOf(file, page));
    if (!file.isIndexPage(page)) return;
    map.fills[number] = Math.round(fill(page) * 100);
    tallies.add(number, page);
  });
  const indexes = tallies.finish().map(({ index, facts }, position) => {
    if (position < MAPPED_INDEXES_MAX) for (const number of index.pages) map.indexes[number] = position + 1;
    const fault = linkFault(facts);
    if (fault) report(fault.page, fault.message);
    return index;
  });
  if (indexes.length === 0) report(null, 'No live index page was found.');
  const checksums = [...new Set(batches.flatMap((batch) => [...batch.checksums]))];
  return { indexes, checksums, pagesChecked, findings, findingsOmitted, map };
}
