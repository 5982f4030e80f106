/** One pass over a tablespace's live pages: which indexes it has, how full they are, and what is damaged. */
import { validateLinks } from '../storage/btree/validate';
import { read32 } from '../storage/bytes';
import { FILE_HEADER, garbage, indexIdOf, levelOf, PAGE_TYPE, pageTypeOf, recordCount } from '../storage/page/layout';
import { fill } from '../storage/page/room';
import { validatePage } from '../storage/page/validate';
import { peekPage } from '../storage/pool/buffer-pool';
import { pagesInUse } from '../storage/space/layout';
import type { TablePlace } from '../storage/table/table';
import type { Memory } from '../threads/memory';
import type { ChecksumKind } from './checksums';
import type { PageSet, Tablespace } from './tablespace';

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

export function* livePages(set: PageSet): Generator<[number, Uint8Array]> {
  for (const number of pagesInUse(set.readPage, set.pageCount)) {
    const page = set.readPage(number);
    if (page) yield [number, page];
  }
}

/** In order of index id, which puts the clustered index first. `inspect` sees every live page, of any type. */
export function surveyIndexes(set: PageSet, inspect?: (number: number, page: Uint8Array) => void): IndexSurvey[] {
  const indexes = new Map<bigint, IndexSurvey>();
  for (const [number, page] of livePages(set)) {
    inspect?.(number, page);
    if (!set.isIndexPage(page)) continue;
    const id = indexIdOf(page);
    const empty = {
      id: String(id),
      pages: [],
      root: number,
      levels: 0,
      leaves: 0,
      records: 0,
      fill: 0,
      garbageBytes: 0,
    };
    const index: IndexSurvey = indexes.get(id) ?? empty;
    indexes.set(id, index);
    index.pages.push(number);
    index.garbageBytes += garbage(page);
    if (levelOf(page) >= index.levels) [index.root, index.levels] = [number, levelOf(page) + 1];
    if (levelOf(page) > 0) continue;
    index.records += recordCount(page);
    index.fill += (fill(page) - index.fill) / ++index.leaves;
  }
  return [...indexes].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, index]) => index);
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
  const findings: Finding[] = [];
  const checksums = new Set<ChecksumKind>();
  let pagesChecked = 0;
  if (file.pageCount < file.declaredPageCount) {
    const message = `The file is cut short: it has ${file.pageCount} of the ${file.declaredPageCount} pages that its header counts.`;
    findings.push({ page: null, message });
  }
  const indexes = surveyIndexes(file, (number, page) => {
    progress?.(number);
    pagesChecked++;
    const { checksum, problems } = examinePage(file, number, page);
    if (checksum) checksums.add(checksum);
    for (const message of problems) findings.push({ page: number, message });
  });
  for (const index of indexes) {
    const fault = validateLinks(index.pages, file.readPage);
    if (fault) findings.push(fault);
  }
  if (indexes.length === 0) findings.push({ page: null, message: 'No live index page was found.' });
  return { indexes, checksums: [...checksums], pagesChecked, findings };
}
