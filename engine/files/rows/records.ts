/** Reaching the records of a tree that may be damaged. */
import { formatOf, indexIdOf, levelOf } from '../../storage/format/page-layout';
import { readableRecords, recordProblem } from '../../storage/page/validate';
import { childOf, compareWithRecord, locate } from '../../storage/record/fields';
import type { Field, IndexShape } from '../../storage/record/shape';
import type { IndexSurvey } from '../index-survey';
import type { Tablespace } from '../tablespace';

export interface StoredValue {
  readonly bytes: Field;
  readonly isOffPage: boolean;
}

export type Tree = Pick<IndexSurvey, 'id' | 'root' | 'pages'>;

export function valuesAt(page: Uint8Array, origin: number, shape: IndexShape): StoredValue[] {
  const { count, ends, nulls, offPage } = locate(page, origin, shape, levelOf(page));
  const values: StoredValue[] = [];
  for (let i = 0; i < count; i++) {
    values.push({
      bytes: nulls[i] ? null : page.subarray(i ? ends[i - 1] : origin, ends[i]),
      isOffPage: offPage[i] !== 0,
    });
  }
  return values;
}

export function soundRecords(page: Uint8Array, shape: IndexShape): number[] {
  if (formatOf(page).compact !== shape.compact) return [];
  return readableRecords(page).origins.filter((origin) => recordProblem(page, origin, shape) === null);
}

function pageOf(file: Tablespace, tree: Tree, number: number): Uint8Array | undefined {
  const page = file.readPage(number);
  return page && file.isIndexPage(page) && String(indexIdOf(page)) === tree.id ? page : undefined;
}

/** In key order as far as the pointers lead; then, by page number, any leaves that damage has cut off. */
export function* leavesOf(file: Tablespace, tree: Tree, shape: IndexShape): Generator<[number, Uint8Array]> {
  const unvisited = new Set(tree.pages);
  const pending = [...tree.pages.toReversed(), tree.root];
  for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
    const page = unvisited.delete(number) && pageOf(file, tree, number);
    if (!page) continue;
    if (levelOf(page) === 0) yield [number, page];
    else for (const origin of soundRecords(page, shape).reverse()) pending.push(childOf(page, origin, shape));
  }
}

/** The leaf record with this key, or with no key the first of all. */
export function findRecord(
  file: Tablespace,
  tree: Tree,
  shape: IndexShape,
  key?: readonly Field[],
): { page: Uint8Array; origin: number } | null {
  let page = pageOf(file, tree, tree.root);
  while (page) {
    const here = page;
    const origins = soundRecords(here, shape);
    const origin = key ? origins.findLast((each) => compareWithRecord(key, here, each, shape) >= 0) : origins[0];
    if (origin === undefined) return null;
    if (levelOf(here) === 0)
      return !key || compareWithRecord(key, here, origin, shape) === 0 ? { page: here, origin } : null;
    page = pageOf(file, tree, childOf(here, origin, shape));
    if (page && levelOf(page) !== levelOf(here) - 1) return null;
  }
  return null;
}
