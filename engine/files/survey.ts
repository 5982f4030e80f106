/** A whole file at a glance: its indexes, what each page is, and what is damaged. */
import { linkFault } from '../storage/btree/validate';
import { levelOf, PAGE_TYPE, pageTypeOf } from '../storage/format/page-layout';
import { fill } from '../storage/page/heap';
import type { ChecksumKind } from './checksums';
import { type IndexSurvey, Tallies } from './index-survey';
import { FILE_PAGE_TYPE, type Tablespace } from './tablespace';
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
