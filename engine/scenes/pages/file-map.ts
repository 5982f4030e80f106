/** What each page of one of the engine's tablespaces is used for, in the form in which a real file is surveyed. */
import type { IndexSurvey } from '../../files/index-survey';
import { type FileSurvey, PAGE_KINDS } from '../../files/survey';
import { levelOf } from '../../storage/format/page-layout';
import { type PageReader, pagesInUse } from '../../storage/format/space-layout';
import { fill } from '../../storage/page/heap';

export type FileMap = FileSurvey['map'];

/** Without a size, the map ends at the last page in use. */
export function mapFile(readPage: PageReader, surveys: readonly IndexSurvey[], size: number | null): FileMap {
  const inUse = pagesInUse(readPage);
  const count = Math.max(size ?? 0, (inUse.at(-1) ?? -1) + 1);
  const map = { kinds: new Uint8Array(count), indexes: new Uint16Array(count), fills: new Uint8Array(count) };
  for (const number of inUse) map.kinds[number] = PAGE_KINDS.indexOf('bookkeeping');
  for (const [position, { pages }] of surveys.entries()) {
    for (const number of pages) {
      const page = readPage(number);
      if (!page) continue;
      map.kinds[number] = PAGE_KINDS.indexOf(levelOf(page) === 0 ? 'leaf' : 'inner');
      map.indexes[number] = position + 1;
      map.fills[number] = Math.round(fill(page) * 100);
    }
  }
  return map;
}
