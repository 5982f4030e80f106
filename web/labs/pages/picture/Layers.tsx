/** A drawing as layers. The pages of each tree and the records are lists with one tab stop, in which the arrow keys move. */
import { group } from 'd3-array';
import { type KeyboardEvent, type ReactElement, useId } from 'react';
import { choose, select } from '../actions';
import { paneOf, recordAt } from '../groups';
import { hover, type Place, type Spot } from '../view';
import type { PagesFrame, TreePage, TreeView } from '../worker';
import { emphasisOf } from './emphasis';
import { Sprite } from './Sprite';
import type { Look, Shape } from './shape';
import styles from './sprite.module.css';

const LAYER_OF: Readonly<Record<Look, string>> = {
  page: 'pages',
  fan: 'behind',
  edge: 'behind',
  siblings: 'behind',
  group: 'groups',
  column: 'groups',
  pointer: 'between',
  link: 'between',
  slot: 'between',
  block: 'between',
  cell: 'between',
  record: 'records',
  byte: 'over',
  label: 'over',
  trail: 'over',
  cut: 'over',
  token: 'over',
};
const RECORD_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -8, ArrowDown: 8 };

/** Pointing at a slot lights its whole group. */
function isAt({ place, slot, look }: Shape, spot: Place | null): boolean {
  if (!place || spot?.page !== place.page || spot.space !== place.space) return false;
  if (spot.origin !== undefined) return spot.origin === place.origin;
  if (spot.slot !== undefined) return spot.slot === slot;
  return spot.byte === undefined && look === 'cell';
}

function neighbourFor(key: string, { levels }: TreeView, number: number | undefined): TreePage | undefined {
  const row = levels.findIndex(({ pages }) => pages.some((page) => page.number === number));
  if (row < 0) return levels[0].pages[0];
  const { pages } = levels[row];
  const at = pages.findIndex((page) => page.number === number);
  if (key === 'ArrowUp') return levels[row - 1]?.pages.find((page) => page.number === pages[at].parent);
  if (key === 'ArrowDown') return levels[row + 1]?.pages.find(({ parent }) => parent === number);
  return pages[at + (key === 'ArrowLeft' ? -1 : 1)];
}

interface LayersProps {
  readonly shapes: readonly Shape[];
  readonly frame: PagesFrame;
  readonly selected: Spot | null;
}

export function Layers({ shapes, frame, selected }: LayersProps): ReactElement {
  const id = useId();
  const lit = hover.use((state) => state.lit);
  const { focus, trees, indexes } = frame;
  const chosen = selected && focus && { ...selected, space: focus.index.space };
  const pointed = lit ?? chosen;
  const pointedIn = pointed && paneOf(frame, pointed.page);
  const child = pointedIn && recordAt(pointedIn, pointed.origin)?.child;
  const layers = group(shapes, ({ look }) => LAYER_OF[look]);

  function sprites(own: readonly Shape[] = [], role?: 'option' | 'listitem', current?: Shape): ReactElement[] {
    return own.map((shape) => {
      const isChild = shape.look === 'page' && shape.place?.page === child && shape.place?.space === pointed?.space;
      const isLit = isChild || isAt(shape, lit) || isAt(shape, chosen);
      const isSelected = shape === current;
      const ownId = isSelected ? `${id} ${shape.key}`.replaceAll(' ', '-') : undefined;
      return <Sprite key={shape.key} shape={shape} role={role} id={ownId} isLit={isLit} isSelected={isSelected} />;
    });
  }

  function listbox(
    name: string,
    own: readonly Shape[],
    current: Shape | undefined,
    onArrow: (key: string) => void,
  ): ReactElement {
    function onKeyDown(press: KeyboardEvent): void {
      if (!press.key.startsWith('Arrow')) return;
      press.preventDefault();
      onArrow(press.key);
    }
    const isList = own.length > 0;
    return (
      // biome-ignore lint/a11y: it is a listbox whenever it has options
      <g
        key={name}
        className={styles.layer}
        role={isList ? 'listbox' : undefined}
        tabIndex={isList ? 0 : undefined}
        aria-label={isList ? name : undefined}
        aria-activedescendant={current && `${id} ${current.key}`.replaceAll(' ', '-')}
        onKeyDown={onKeyDown}
      >
        {sprites(own, 'option', current)}
      </g>
    );
  }

  function stepRecords(key: string): void {
    if (!focus) return;
    const { listed, id: page } = focus.page;
    const { around } = emphasisOf(frame, focus.page, selected);
    const at = listed.findIndex(({ origin }) => origin === around);
    const { origin } = listed[Math.max(0, Math.min(listed.length - 1, at + (RECORD_STEPS[key] ?? 0)))];
    select({ space: page.space, page: page.number, origin });
  }

  const [records, groups] = [layers.get('records') ?? [], layers.get('groups') ?? []];
  const hasGroups = groups.some(({ name }) => name !== undefined);
  return (
    <g className={styles.drawing}>
      {[...group(layers.get('pages') ?? [], ({ list }) => list)].map(([list, pages]) => {
        const tree = trees.find(({ index }) => index.id === list);
        const number = focus?.index.id === list ? focus?.page.id.number : undefined;
        const index = indexes.find((each) => each.id === list);
        const isAmbiguous = trees.some((other) => other !== tree && other.index.name === index?.name);
        const name = `Pages of ${isAmbiguous || !index ? (index?.table?.name ?? list) : index.name}`;
        return listbox(
          name,
          pages,
          pages.find(({ place }) => place?.page === number),
          (key) => {
            const page = tree && neighbourFor(key, tree, number);
            if (page) choose({ page: { space: tree.index.space, number: page.number } });
          },
        );
      })}
      <g>{sprites(layers.get('behind'))}</g>
      <g role={hasGroups ? 'list' : undefined} aria-label={hasGroups ? 'Slot groups' : undefined}>
        {sprites(groups, 'listitem')}
      </g>
      <g>{sprites(layers.get('between'))}</g>
      {listbox(
        'Records',
        records,
        chosen?.origin === undefined ? undefined : records.find((shape) => isAt(shape, chosen)),
        stepRecords,
      )}
      <g>{sprites(layers.get('over'))}</g>
    </g>
  );
}
