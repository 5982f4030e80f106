/** The outline of one tree, for drawing: its pages level by level, in key order. Safe on damaged or half-split trees. */
import type { IndexSurvey } from '../../files/index-survey';
import { read32 } from '../../storage/format/bytes';
import {
  formatOf,
  levelOf,
  OWNED_MAX,
  recordCount,
  siblingOf,
  slotAddress,
  slotCount,
  slotOwner,
} from '../../storage/format/page-layout';
import { extentPages, type PageReader, SPACE_HEADER } from '../../storage/format/space-layout';
import { fill } from '../../storage/page/heap';
import { firstRecord } from '../../storage/page/navigate';
import { canBeOrigin, readableRecords } from '../../storage/page/validate';
import { childOf } from '../../storage/record/fields';
import { nextOf } from '../../storage/record/header';
import { recordLabel } from './labels';
import type { IndexEntry, KnownIndex, UnlinkedPage } from './steps';

export interface TreePage {
  readonly number: number;
  readonly records: number;
  readonly fill: number;
  readonly firstKey: string;
  readonly lastKey: string;
  readonly previous: number | null;
  readonly next: number | null;
  /** Null for the root, and for a page that no pointer leads to just now. */
  parent: number | null;
}

export interface TreeView {
  readonly index: IndexEntry;
  readonly summary: Omit<IndexSurvey, 'pages'> & { readonly pageCount: number };
  /** The size of its tablespace. Null from the first whole extent on, where a real server grows the file in larger steps. */
  readonly filePages: number | null;
  /** The root's level comes first. */
  readonly levels: readonly { readonly level: number; readonly pages: readonly TreePage[] }[];
}

export function entryOf({ shape: _, ...entry }: KnownIndex): IndexEntry {
  return entry;
}

/** Walks only the last group. In a damaged page it gives the last record that the walk reaches, or else the first. */
function lastRecordOf(page: Uint8Array): number {
  const { supremum } = formatOf(page);
  const slot = slotCount(page) - 2;
  const owner = slot > 0 && slotAddress(page, slot) > 0 ? slotOwner(page, slot) : 0;
  let origin = owner > supremum && canBeOrigin(page, owner) ? owner : firstRecord(page);
  for (let i = 0; i < OWNED_MAX; i++) {
    const next = nextOf(page, origin);
    if (next <= supremum || !canBeOrigin(page, next)) break;
    origin = next;
  }
  return origin;
}

/** The sibling chain gives the order. A page that it does not reach goes beside the one that it came from. */
function inKeyOrder(pages: readonly TreePage[], unlinked: readonly UnlinkedPage[]): TreePage[] {
  const rest = new Map(pages.map((page) => [page.number, page]));
  const isNew = (page: TreePage): boolean => unlinked.some((each) => each.page.number === page.number);
  const heads = pages.filter((page) => page.previous === null && !isNew(page));
  const ordered: TreePage[] = [];
  let page = heads.find((head) => rest.get(head.next ?? -1)?.previous === head.number) ?? heads[0];
  for (; page && rest.delete(page.number); page = rest.get(page.next ?? -1) ?? page) ordered.push(page);

  const positionOf = (number: number | null): number => ordered.findIndex((each) => each.number === number);
  for (const stray of rest.values()) {
    const origin = unlinked.find((each) => each.page.number === stray.number);
    const before = positionOf(origin ? (origin.side === 'left' ? origin.beside : null) : stray.next);
    const after = positionOf(origin ? origin.beside : stray.previous);
    ordered.splice(before >= 0 ? before : after >= 0 ? after + 1 : ordered.length, 0, stray);
  }
  return ordered;
}

/** Without a definition the pointers cannot be read, but a level's pointers and the pages below it are in the same order. */
function assignParents(
  parents: readonly TreePage[],
  children: readonly TreePage[],
  index: KnownIndex,
  readPage: PageReader,
): void {
  const byNumber = new Map(children.map((child) => [child.number, child]));
  let position = 0;
  for (const { number } of parents) {
    const page = readPage(number);
    for (const origin of page ? readableRecords(page).origins : []) {
      const child = page && index.shape ? byNumber.get(childOf(page, origin, index.shape)) : children[position++];
      if (child) child.parent = number;
    }
  }
}

export function viewTree(
  index: KnownIndex,
  survey: IndexSurvey,
  readPage: PageReader,
  unlinked: readonly UnlinkedPage[],
  excerpt?: readonly number[],
): TreeView {
  const byLevel = new Map<number, TreePage[]>();
  for (const number of excerpt ?? survey.pages) {
    const page = readPage(number);
    if (!page) continue;
    const hasFirst = recordCount(page) > 0 && canBeOrigin(page, firstRecord(page));
    const pages = byLevel.get(levelOf(page)) ?? [];
    byLevel.set(levelOf(page), pages);
    pages.push({
      number,
      records: recordCount(page),
      fill: fill(page),
      firstKey: hasFirst ? recordLabel(page, firstRecord(page), index.shape) : '',
      lastKey: hasFirst ? recordLabel(page, lastRecordOf(page), index.shape) : '',
      previous: siblingOf(page, 'left'),
      next: siblingOf(page, 'right'),
      parent: null,
    });
  }
  const own = unlinked.filter(({ page }) => page.space === index.space);
  const levels = [...byLevel]
    .sort(([a], [b]) => b - a)
    .map(([level, pages]) => ({ level, pages: inKeyOrder(pages, own) }));
  // Pointers that cannot be read are matched by position, which an excerpt of the leaves does not have.
  const linked = excerpt && !index.shape ? levels.length - 1 : levels.length;
  for (let i = 1; i < linked; i++) assignParents(levels[i - 1].pages, levels[i].pages, index, readPage);
  const { pages, ...summary } = survey;
  const header = readPage(0);
  const size = header ? read32(header, SPACE_HEADER.size) : 0;
  const filePages = header && size < extentPages(header.length) ? size : null;
  return { index: entryOf(index), filePages, summary: { ...summary, pageCount: pages.length }, levels };
}
