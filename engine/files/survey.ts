/** One pass over a tablespace's live pages: which indexes it has, how full they are, and what is damaged. */
import { factsOf, linkFault, type PageFacts } from '../storage/btree/validate';
import { read32 } from '../storage/bytes';
import { FILE_HEADER, garbage, indexIdOf, levelOf, PAGE_TYPE, pageTypeOf, recordCount } from '../storage/page/layout';
import { fill } from '../storage/page/room';
import { validatePage } from '../storage/page/validate';
import { peekPage } from '../storage/pool/buffer-pool';
import { pagesInUse } from '../storage/space/layout';
import type { TablePlace } from '../storage/table/table';
import type { Memory } from '../threads/memory';
import type { ChecksumKind } from './checksums';
import { scanLivePages } from './scan';
import { FILE_PAGE_TYPE, type PageSet, type Tablespace } from './tablespace';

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

export interface Finding {
  /** Null for the file as a whole. */
  readonly page: number | null;
  readonly message: string;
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

/** In order of index id, which puts the clustered index first. `inspect` sees every live page, of any type. */
export function surveyIndexes(set: PageSet, inspect?: (number: number, page: Uint8Array) => void): IndexSurvey[] {
  const tallies = new Map<bigint, { index: IndexSurvey; innerFill: number }>();
  for (const [number, page] of livePages(set)) {
    inspect?.(number, page);
    if (!set.isIndexPage(page)) continue;
    const id = indexIdOf(page);
    const tally: { index: IndexSurvey; innerFill: number } = tallies.get(id) ?? {
      index: {
        id: String(id),
        pages: [],
        root: number,
        levels: 0,
        leaves: 0,
        records: 0,
        fill: 0,
        garbageBytes: 0,
        pagesAfterRebuild: 0,
      },
      innerFill: 0,
    };
    tallies.set(id, tally);
    const { index } = tally;
    index.pages.push(number);
    index.garbageBytes += garbage(page);
    if (levelOf(page) >= index.levels) [index.root, index.levels] = [number, levelOf(page) + 1];
    if (levelOf(page) > 0) tally.innerFill += fill(page);
    else {
      index.records += recordCount(page);
      index.fill += (fill(page) - index.fill) / ++index.leaves;
    }
  }
  return [...tallies]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, { index, innerFill }]) => ({ ...index, pagesAfterRebuild: pagesAfterRebuild(index, innerFill) }));
}

function kindOf(file: Tablespace, page: Uint8Array): (typeof PAGE_KINDS)[number] {
  if (file.isIndexPage(page)) return levelOf(page) === 0 ? 'leaf' : 'inner';
  return KIND_BY_TYPE[pageTypeOf(page)] ?? 'other';
}

/** The page after each descriptor page was the change buffer's bitmap, which newer servers never write. */
const isBitmapPage = (file: Tablespace, number: number): boolean => number % file.pageSize === 1;

/** What is wrong with a page that is in use, taken by itself. */
export function examinePage(
  file: Tablespace,
  number: number,
  page: Uint8Array,
): { checksum: ChecksumKind | null; problems: string[] } {
  if (page.every((byte) => byte === 0)) {
    return {
      checksum: null,
      problems: isBitmapPage(file, number) ? [] : ['It is marked as in use, but holds only zeros.'],
    };
  }
  const checksum = file.checksumOf(page);
  const stated = read32(page, FILE_HEADER.number);
  const fault = file.isIndexPage(page) ? validatePage(page) : null;
  const problems = [
    ...(checksum ? [] : ['Its checksum does not match its bytes.']),
    ...(stated === number ? [] : [`It says that it is page ${stated}.`]),
    ...(fault ? [`Check ${fault.check}: ${fault.message}`] : []),
  ];
  return { checksum, problems };
}

/** `progress` hears the number of each page as it is reached. */
export function surveyFile(file: Tablespace, progress?: (page: number) => void): FileSurvey {
  const { pageCount, declaredPageCount } = file;
  const findings: Finding[] = [];
  const checksums = new Set<ChecksumKind>();
  const facts = new Map<string, PageFacts[]>();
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
  const indexes = surveyIndexes(file, (number, page) => {
    progress?.(number);
    pagesChecked++;
    const { checksum, problems } = examinePage(file, number, page);
    if (checksum) checksums.add(checksum);
    for (const message of problems) report(number, message);
    map.kinds[number] = PAGE_KINDS.indexOf(isBitmapPage(file, number) ? 'bookkeeping' : kindOf(file, page));
    if (!file.isIndexPage(page)) return;
    map.fills[number] = Math.round(fill(page) * 100);
    const id = String(indexIdOf(page));
    const seen = facts.get(id) ?? [];
    seen.push(factsOf(number, page));
    facts.set(id, seen);
  });
  for (const [position, index] of indexes.entries()) {
    if (position < MAPPED_INDEXES_MAX) for (const number of index.pages) map.indexes[number] = position + 1;
    const fault = linkFault(facts.get(index.id) ?? []);
    if (fault) report(fault.page, fault.message);
  }
  if (indexes.length === 0) report(null, 'No live index page was found.');
  return { indexes, checksums: [...checksums], pagesChecked, findings, findingsOmitted, map };
}
