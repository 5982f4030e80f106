/** A table's trees, read from copies of its pages. The copies are of slightly different moments, so nothing in them is trusted. */
import { indexIdOf, levelOf } from '../../../storage/format/page-layout';
import { lsnOf } from '../../../storage/log/disk';
import { fill } from '../../../storage/page/heap';
import { readableRecords } from '../../../storage/page/validate';
import { childOf } from '../../../storage/record/fields';
import { type Index, indexesOf, type Table } from '../../../storage/table';
import { recordLabel } from '../../pages/labels';
import { type PageView, viewPage } from '../../pages/page-view';
import { type Copies, numberOf } from './page-copies';

export interface LivePage {
  readonly number: number;
  readonly level: number;
  readonly records: number;
  readonly fill: number;
  /** The end of the log at its last change. */
  readonly lsn: number;
  /** The first column of a leaf's first and last key. */
  readonly range: readonly [string, string] | null;
  /** That of the key in the parent's pointer to it. */
  readonly separator: string;
  readonly children: readonly LivePage[];
}

export interface LiveTree {
  readonly name: string;
  /** Null until a recovery has made it again. */
  readonly root: LivePage | null;
}

export interface TablePictures {
  readonly space: number;
  /** One for each index, and none if the table has been dropped. */
  readonly trees: readonly LiveTree[];
  /** The chosen page if it is in the chosen tree, or else that tree's last leaf. */
  readonly page: PageView | null;
}

const pagesOf = (page: LivePage | null): LivePage[] => (page ? [page, ...page.children.flatMap(pagesOf)] : []);

function readTree(pages: ReadonlyMap<number, Uint8Array>, index: Index): LivePage | null {
  const seen = new Set<number>();
  function read(number: number, separator: string, wantedLevel?: number): LivePage[] {
    const bytes = pages.get(number);
    if (!bytes || seen.has(number) || indexIdOf(bytes) !== BigInt(index.id)) return [];
    const level = levelOf(bytes);
    if (level !== (wantedLevel ?? level)) return [];
    seen.add(number);
    const { origins } = readableRecords(bytes);
    const keyAt = (origin: number): string => recordLabel(bytes, origin, index.shape).split(',')[0];
    const pointers = level > 0 ? origins : [];
    const children = pointers.flatMap((origin) => read(childOf(bytes, origin, index.shape), keyAt(origin), level - 1));
    const range =
      level === 0 && origins.length > 0 ? ([keyAt(origins[0]), keyAt(origins[origins.length - 1])] as const) : null;
    return [
      { number, level, records: origins.length, fill: fill(bytes), lsn: lsnOf(bytes), range, separator, children },
    ];
  }
  return read(index.root, '')[0] ?? null;
}

export function drawTable(
  copies: Copies,
  table: Table | undefined,
  chosen: { readonly index: number; readonly page: number | null },
): TablePictures {
  if (!table) return { space: -1, trees: [], page: null };
  const pages = new Map([...copies.values()].map((page) => [numberOf(page), page]));
  const [indexes, { space }] = [indexesOf(table), table.place];
  const trees = indexes.map((index) => ({ name: index.key.name, root: readTree(pages, index) }));
  const index = chosen.index < trees.length ? chosen.index : 0;
  const own = pagesOf(trees[index].root);
  const { number = -1 } = own.find((page) => page.number === chosen.page) ?? own.at(-1) ?? {};
  const bytes = pages.get(number);
  return { space, trees, page: bytes ? viewPage({ space, number }, bytes, indexes[index].shape, null) : null };
}
