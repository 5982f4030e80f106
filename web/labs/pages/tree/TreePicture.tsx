import classes from 'clsx';
import { type KeyboardEvent, type ReactElement, useId, useMemo } from 'react';
import { bottomOf, middleOf, placed } from '../../../components/box';
import { useSize } from '../../../components/hooks/useSize';
import { Curve, curvePath } from '../../../components/widgets/Curve';
import { counted, percent } from '../../../components/wording';
import type { FocusView, PagesFrame, TreePage, TreeView } from '../../../workers/pages';
import { choose } from '../commands';
import { recordAt } from '../emphasis';
import { usePages } from '../store';
import { layOutTree, type Tile, type TreeLayout, withAncestors } from './layout';

interface TreePictureProps {
  readonly tree: TreeView;
  readonly frame: PagesFrame;
  readonly focus: FocusView;
}

/** Past this many children, a page's pointers are drawn as one fan. */
const EDGES_MAX = 40;
/** Past this many they are one path, and do not swing. */
const SWINGING_EDGES_MAX = 10;
const NUMBERED_BAR_WIDTH_MIN = 22;

const meanFill = ({ pages }: Tile): number => pages.reduce((sum, { fill }) => sum + fill, 0) / pages.length;

function describe(tile: Tile): string {
  const [{ number, records, firstKey }] = tile.pages;
  const what =
    tile.pages.length > 1
      ? `${tile.pages.length} pages from page ${number}`
      : `page ${number}, ${counted(records, 'record')}`;
  return `${what}, ${percent(meanFill(tile))} full${firstKey && `, first key ${firstKey}`}`;
}

function Edges({ layout, path }: { readonly layout: TreeLayout; readonly path: ReadonlySet<number> }): ReactElement {
  const children = new Map<Tile, Tile[]>();
  for (const tile of layout.tiles) {
    const parent = layout.tileOf.get(tile.pages[0].parent ?? -1);
    if (parent && !children.get(parent)?.push(tile)) children.set(parent, [tile]);
  }
  const edges = [...children].flatMap(([parent, below]) => {
    const [x, y] = [middleOf(parent.box), bottomOf(parent.box)];
    const isBundle = below.length > SWINGING_EDGES_MAX;
    const isFan = below.length > EDGES_MAX;
    const last = below[below.length - 1].box;
    const fan = `M${x},${y}L${below[0].box.x},${last.y}H${last.x + last.width}Z`;
    return [
      isFan && <path key={`fan ${parent.pages[0].number}`} className="fan" d={fan} />,
      isBundle && !isFan && (
        <path
          key={`bundle ${parent.pages[0].number}`}
          className="edge bundle"
          d={below.map(({ box }) => curvePath([x, y], [middleOf(box), box.y])).join('')}
        />
      ),
      ...below.map(
        ({ pages: [{ number }], box }) =>
          (!isBundle || path.has(number)) && (
            <Curve
              key={number}
              className={classes('edge', { on: path.has(number) })}
              from={[x, y]}
              to={[middleOf(box), box.y]}
            />
          ),
      ),
    ];
  });
  const links = layout.tiles.map(({ pages: [page], box, level }, i) => {
    const next = layout.tiles[i + 1];
    const gap = next ? next.box.x - box.x - box.width : 0;
    if (gap < 12 || next.level !== level || page.next !== next.pages[0].number) return null;
    const [left, right, y] = [box.x + box.width + 3, next.box.x - 3, box.y + box.height / 2];
    const d = `M${left},${y}H${right}M${left + 3},${y - 3}l-3,3l3,3M${right - 3},${y - 3}l3,3l-3,3`;
    return <path key={`link ${page.number}`} className="edge" d={d} style={{ d: `path("${d}")` }} />;
  });
  return (
    <svg className="lines" aria-hidden="true">
      {edges}
      {links}
    </svg>
  );
}

function neighbourFor(key: string, tree: TreeView, number: number | undefined): TreePage | undefined {
  const row = tree.levels.findIndex(({ pages }) => pages.some((page) => page.number === number));
  if (row < 0) return tree.levels[0].pages[0];
  const { pages } = tree.levels[row];
  const at = pages.findIndex((page) => page.number === number);
  if (key === 'ArrowUp') return tree.levels[row - 1]?.pages.find((page) => page.number === pages[at].parent);
  if (key === 'ArrowDown') return tree.levels[row + 1]?.pages.find(({ parent }) => parent === number);
  return pages[at + (key === 'ArrowLeft' ? -1 : 1)];
}

export function TreePicture({ tree, frame, focus }: TreePictureProps): ReactElement {
  const [ref, { width }] = useSize();
  const id = useId();
  const { space } = tree.index;
  const isFocused = tree.index.id === focus.index.id;
  const current = isFocused ? focus.page.id.number : undefined;
  const event = frame.step?.event;
  const pointedAt = usePages(({ hovered, selected }) => recordAt(focus.page, (hovered ?? selected)?.origin)?.child);
  const target = isFocused ? (pointedAt ?? (event && 'child' in event ? event.child : null)) : null;

  const shown = useMemo(() => (isFocused ? frame.panes.map((page) => page.id.number) : []), [isFocused, frame]);
  const layout = useMemo(() => layOutTree(tree, width, withAncestors(tree, shown)), [tree, width, shown]);
  const path = withAncestors(tree, target === null ? shown : [...shown, target]);
  const latchOn = (number: number): string | undefined =>
    frame.step?.latches.find(
      (held) => held.latch === 'page' && held.page.space === space && held.page.number === number,
    )?.mode;

  const onKeyDown = (press: KeyboardEvent): void => {
    if (!press.key.startsWith('Arrow')) return;
    press.preventDefault();
    const page = neighbourFor(press.key, tree, current);
    if (page) choose({ page: { space, number: page.number } });
  };

  return (
    <div ref={ref} className="tree" style={{ height: layout.height }}>
      {width > 0 && <Edges layout={layout} path={path} />}
      <div
        role="listbox"
        className="layer"
        tabIndex={0}
        aria-label={`Pages of ${tree.index.name}`}
        aria-activedescendant={current === undefined || width === 0 ? undefined : `${id}-${current}`}
        onKeyDown={onKeyDown}
      >
        {width > 0 &&
          layout.tiles.map((tile) => {
            const [{ number, records, parent }] = tile.pages;
            const isRoot = number === tree.summary.root;
            const description = describe(tile);
            const fill = percent(meanFill(tile));
            const state = {
              on: shown.includes(number),
              lit: layout.tileOf.get(target ?? -1) === tile,
              adrift: parent === null && !isRoot,
            };
            return (
              // biome-ignore lint/a11y/useKeyWithClickEvents lint/a11y/useFocusableInteractive: the listbox holds the focus and takes the keys
              <div
                key={number}
                id={`${id}-${number}`}
                role="option"
                aria-selected={number === current}
                aria-label={description}
                title={description}
                className={classes('moving tile', tile.form, state)}
                style={placed(tile.box)}
                onClick={() => choose({ page: { space, number } })}
              >
                {tile.form === 'card' ? (
                  <>
                    <span className="mono">{number < 1000 ? `page ${number}` : number}</span>
                    <span className="soft">{fill}</span>
                    <span className="gauge">
                      <i style={{ width: fill }} />
                    </span>
                    <small className="soft">
                      {isRoot && 'root · '}
                      {counted(records, tile.level > 0 ? 'pointer' : 'record')}
                    </small>
                  </>
                ) : (
                  <>
                    <i style={{ height: fill }} />
                    {tile.box.width >= NUMBERED_BAR_WIDTH_MIN && <small className="mono">{number}</small>}
                  </>
                )}
                {tile.form === 'card' && latchOn(number) && <b className="latch-badge">{latchOn(number)} latch</b>}
              </div>
            );
          })}
      </div>
    </div>
  );
}
