/** Checks a whole tree from outside: every page, the sibling chains and, given its shape, every pointer. */
import { levelOf, recordCount, siblingOf } from '../format/page-layout';
import type { PageReader } from '../format/space-layout';
import { firstRecord, lastRecord, recordsBetween } from '../page/navigate';
import { validatePage } from '../page/validate';
import { childOf, readKey } from '../record/fields';
import { hasMinimumMark } from '../record/header';
import { compareKeys, type Field, type IndexShape } from '../record/shape';

export interface TreeFault {
  readonly page: number;
  readonly message: string;
}

interface Pointer {
  readonly child: number;
  /** Null for the minimum pointer. */
  readonly key: Field[] | null;
}

export interface PageFacts {
  readonly number: number;
  readonly level: number;
  readonly previous: number | null;
  readonly next: number | null;
  readonly records: number;
  readonly firstKey?: Field[] | null;
  readonly lastKey?: Field[] | null;
  readonly pointers: Pointer[];
}

export function factsOf(number: number, page: Uint8Array, shape?: IndexShape): PageFacts {
  const records = recordCount(page);
  const facts = {
    number,
    level: levelOf(page),
    records,
    previous: siblingOf(page, 'left'),
    next: siblingOf(page, 'right'),
    pointers: [],
  };
  if (!shape || records === 0) return facts;
  const keyAt = (origin: number): Field[] | null =>
    hasMinimumMark(page, origin) ? null : readKey(page, origin, shape);
  const origins = levelOf(page) > 0 ? recordsBetween(page) : [];
  const pointers = origins.map((origin) => ({ child: childOf(page, origin, shape), key: keyAt(origin) }));
  return { ...facts, firstKey: keyAt(firstRecord(page)), lastKey: keyAt(lastRecord(page)), pointers };
}

function inChainOrder(pages: readonly PageFacts[], level: number): PageFacts[] | TreeFault {
  const byNumber = new Map(pages.map((page) => [page.number, page]));
  const chain = pages.filter((page) => page.previous === null).slice(0, 1);
  for (let last = chain[0]; last?.next != null; last = chain[chain.length - 1]) {
    const next = byNumber.get(last.next);
    if (next?.previous !== last.number) {
      return {
        page: last.number,
        message: `Its next page, ${last.next}, is not a page of level ${level} that links back.`,
      };
    }
    chain.push(next);
  }
  const linked = new Set(chain);
  const stray = pages.find((page) => !linked.has(page));
  return stray ? { page: stray.number, message: `It is not in the sibling chain of level ${level}.` } : chain;
}

function pointerFault(shape: IndexShape, pointers: Pointer[], chain: PageFacts[], level: number): TreeFault | null {
  for (const [i, page] of chain.entries()) {
    const { child, key } = pointers[i];
    const at = (message: string): TreeFault => ({ page: page.number, message });
    if (child !== page.number) return at(`The pointer that should lead to it names page ${child}.`);
    if ((key === null) !== (i === 0))
      return at('Only the first pointer of a level may have the minimum mark, and it must.');
    const order = key && page.firstKey ? compareKeys(shape, key, page.firstKey) : 0;
    if (order > 0 || (order < 0 && level > 0)) return at('Its first key does not agree with its pointer.');
    const before = chain[i - 1]?.lastKey;
    if (key && before && compareKeys(shape, before, key) >= 0)
      return at("Its pointer is not above the previous page's keys.");
  }
  return null;
}

/** Checks the links between pages that are sound by themselves. `numbers` are the live pages with the tree's id. */
function validateLinks(numbers: readonly number[], readPage: PageReader, shape?: IndexShape): TreeFault | null {
  const pages: PageFacts[] = [];
  for (const number of numbers) {
    const page = readPage(number);
    if (!page) return { page: number, message: 'It cannot be read.' };
    pages.push(factsOf(number, page, shape));
  }
  return linkFault(pages, shape);
}

/** The same, from what has been noted of each page. */
export function linkFault(pages: readonly PageFacts[], shape?: IndexShape): TreeFault | null {
  const levels: PageFacts[][] = [];
  for (const page of pages) {
    if (page.records === 0 && (page.level > 0 || page.previous !== null || page.next !== null || pages.length > 1)) {
      return { page: page.number, message: 'It is empty, which only the root of an empty tree may be.' };
    }
    levels[page.level] ??= [];
    levels[page.level].push(page);
  }

  let parents: PageFacts[] = [];
  for (let level = levels.length - 1; level >= 0; level--) {
    const chain = inChainOrder(levels[level] ?? [], level);
    if (!Array.isArray(chain)) return chain;
    const expected = parents.length === 0 ? 1 : parents.reduce((sum, parent) => sum + parent.records, 0);
    if (chain.length !== expected) {
      return {
        page: (parents[0] ?? chain[0]).number,
        message:
          parents.length === 0
            ? `It is one of ${chain.length} pages on the highest level: the root is missing.`
            : `Its level has ${expected} pointers, but the level below it has ${chain.length} pages.`,
      };
    }
    const pointers = parents.flatMap((parent) => parent.pointers);
    const wrong = shape && parents.length > 0 ? pointerFault(shape, pointers, chain, level) : null;
    if (wrong) return wrong;
    parents = chain;
  }
  return null;
}

/** InnoDB: `btr_validate_index`. */
export function validateTree(numbers: readonly number[], readPage: PageReader, shape?: IndexShape): TreeFault | null {
  for (const number of numbers) {
    const page = readPage(number);
    const fault = page && validatePage(page, shape);
    if (fault) return { page: number, message: fault.message };
  }
  return validateLinks(numbers, readPage, shape);
}
