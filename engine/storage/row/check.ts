/** CHECK TABLE: every page, every tree, and that each secondary index has exactly one entry for each row. */
import type { Task, Thread } from '../../threads/thread';
import { validateTree } from '../btree/validate';
import { peekPage } from '../buffer/buffer-pool';
import { indexIdOf, levelOf, PAGE_TYPE, pageTypeOf } from '../format/page-layout';
import { type PageReader, pagesInUse } from '../format/space-layout';
import { underPoolMutex } from '../mtr/mini-transaction';
import { recordsBetween } from '../page/navigate';
import { readFields } from '../record/fields';
import { isDeleteMarked } from '../record/header';
import { areSameBytes, compareKeys, type Field } from '../record/shape';
import { type Index, indexesOf, keyOf, rowOf, type Table } from '../table';

function pagesOf(index: Index, readPage: PageReader): number[] {
  return pagesInUse(readPage).filter((number) => {
    const page = readPage(number);
    return page && pageTypeOf(page) === PAGE_TYPE.index && indexIdOf(page) === BigInt(index.id);
  });
}

function liveEntries(index: Index, readPage: PageReader): Field[][] {
  return pagesOf(index, readPage).flatMap((number) => {
    const page = readPage(number);
    if (!page || levelOf(page) > 0) return [];
    const live = recordsBetween(page).filter((origin) => !isDeleteMarked(page, origin));
    return live.map((origin) => readFields(page, origin, index.shape));
  });
}

function firstFault(table: Table, readPage: PageReader): string | null {
  for (const index of indexesOf(table)) {
    const fault = validateTree(pagesOf(index, readPage), readPage, index.shape);
    if (fault) return `Index ${index.key.name}, page ${fault.page}: ${fault.message}`;
  }
  const { clustered, secondaries } = table;
  const rows = secondaries.length > 0 ? liveEntries(clustered, readPage).map((fields) => rowOf(clustered, fields)) : [];
  for (const index of secondaries) {
    const sorted = (entries: Field[][]): Field[][] => entries.sort((a, b) => compareKeys(index.shape, a, b));
    const expected = sorted(rows.map((row) => keyOf(index, row)));
    const actual = sorted(liveEntries(index, readPage));
    const matches = (entry: Field[], i: number): boolean =>
      entry.every((field, f) => areSameBytes(field, actual[i][f]));
    if (expected.length !== actual.length || !expected.every(matches)) {
      return `Index ${index.key.name} has ${actual.length} entries, which do not match the ${rows.length} rows.`;
    }
  }
  return null;
}

/**
 * Gives the first fault as a sentence, or null. No transaction may be changing the table.
 * InnoDB: `ha_innobase::check`.
 */
export function* checkTable(thread: Thread, table: Table): Task<string | null> {
  const { space } = table.place;
  return yield* underPoolMutex(thread, () => firstFault(table, (number) => peekPage(thread.memory, { space, number })));
}
