import { livePages, poolPages, surveyIndexes } from '../files/index-survey';
import { garbage, indexIdOf, levelOf, recordCount, siblingOf, slotCount } from '../storage/format/page-layout';
import { fill } from '../storage/page/heap';
import type { Table } from '../storage/table';
import type { Thread } from '../threads/thread';
import { boxedTable } from './boxed-table';
import { indexTable, pagesJson, percent } from './page-report';

/** The output of `latchwork sql --pages`. */
export function printTablePages(thread: Thread, { place }: Table, json: boolean | undefined): void {
  const set = poolPages(thread.memory, place);
  if (json) {
    // Pages in the pool have never been out of memory, so there is nothing that a checksum could catch.
    for (const part of pagesJson(set, () => true)) process.stdout.write(part);
    return;
  }
  const nameOf = (id: string): string => place.indexes.find((index) => String(index.id) === id)?.name ?? id;
  const rows = [...livePages(set)]
    .filter(([, page]) => set.isIndexPage(page))
    .map(([number, page]) =>
      [
        number,
        nameOf(String(indexIdOf(page))),
        levelOf(page),
        siblingOf(page, 'left') ?? '',
        siblingOf(page, 'right') ?? '',
        recordCount(page),
        slotCount(page),
        percent(fill(page)),
        garbage(page),
      ].map(String),
    );
  console.log(indexTable(surveyIndexes(set), ({ id }) => nameOf(id)));
  console.log(
    boxedTable(['Page', 'Index', 'Level', 'Previous', 'Next', 'Records', 'Slots', 'Fill', 'Garbage bytes'], rows),
  );
}
