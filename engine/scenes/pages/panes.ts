/** Which pages of a frame come with their records. The rest of a tree is only outlined. */
import type { GroupIdentity } from './group-identity';
import type { PageView } from './page-view';
import type { TreeView } from './tree-view';

export interface Pane extends PageView {
  readonly indexId: string;
  /** By slot. */
  readonly groups: readonly GroupIdentity[];
}

/** A level of up to so many pages can show the keys of all. */
const WHOLE_LEVEL_PAGES_MAX = { leaves: 3, above: 6 } as const;

/** The pages in question, all pages above them, and the levels that are short. */
export function pagesWithRecords({ levels }: TreeView, inQuestion: readonly number[]): number[] {
  const wanted = new Set(inQuestion);
  return levels.toReversed().flatMap(({ level, pages }) => {
    for (const { number, parent } of pages) if (parent !== null && wanted.has(number)) wanted.add(parent);
    const isShort = pages.length <= WHOLE_LEVEL_PAGES_MAX[level === 0 ? 'leaves' : 'above'];
    return pages.flatMap(({ number }) => (isShort || wanted.has(number) ? [number] : []));
  });
}
