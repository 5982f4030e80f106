/** What `inspect` and `sql --pages` both print about a tablespace's pages. */
import { pageJson } from '../files/page-json';
import { type IndexSurvey, livePages } from '../files/survey';
import type { PageSet } from '../files/tablespace';
import { boxedTable } from './boxed-table';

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
