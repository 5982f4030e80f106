/** What `inspect` and `sql --pages` both print about a tablespace's pages. */
import { once } from 'node:events';
import { type IndexSurvey, livePages } from '../files/index-survey';
import { pageJson } from '../files/page-json';
import type { PageSet } from '../files/tablespace';
import type { Finding } from '../files/verify';
import { boxedTable } from './output';

export const percent = (share: number): string => `${Math.round(share * 100)}%`;

export function indexTable(indexes: readonly IndexSurvey[], nameOf: (index: IndexSurvey) => string): string {
  const row = (index: IndexSurvey): string[] =>
    [
      nameOf(index),
      index.root,
      index.levels,
      index.pages.length,
      index.records,
      percent(index.fill),
      index.garbageBytes,
    ].map(String);
  return boxedTable(
    ['Index', 'Root page', 'Levels', 'Pages', 'Records', 'Leaf fill', 'Garbage bytes'],
    indexes.map(row),
  );
}

export function rebuildLine(indexes: readonly IndexSurvey[], pageSize: number): string {
  const pages = indexes.reduce((sum, index) => sum + index.pages.length, 0);
  const saved = pages - indexes.reduce((sum, index) => sum + index.pagesAfterRebuild, 0);
  if (saved === 0) return 'A rebuild would save no index pages.';
  const kib = (saved * pageSize) / 1024;
  const size = kib < 1024 ? `${kib} KiB` : `${(kib / 1024).toFixed(1)} MiB`;
  return `A rebuild would save about ${saved} of ${pages} index pages (${size}).`;
}

export function printFindings(findings: readonly Finding[]): void {
  for (const { page, message } of findings) console.log(page === null ? message : `Page ${page}: ${message}`);
}

export async function writeParts(parts: Iterable<string>): Promise<void> {
  for (const part of parts) if (!process.stdout.write(part)) await once(process.stdout, 'drain');
}

/** Written a page at a time, since a large file's JSON would not fit in one string. */
export function* pagesJson(set: PageSet, isChecksumRight: (page: Uint8Array) => boolean, more = {}): Generator<string> {
  yield `${JSON.stringify({ pageSize: set.pageSize, ...more }).slice(0, -1)},"pages":[`;
  let separator = '';
  for (const [number, page] of livePages(set)) {
    if (!set.isIndexPage(page)) continue;
    yield separator + JSON.stringify(pageJson(number, page, isChecksumRight(page)));
    separator = ',';
  }
  yield ']}\n';
}
