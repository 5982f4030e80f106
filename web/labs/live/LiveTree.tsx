/** One index of the busy table. A page takes the colour of the thread that has it: filled for X, outlined for S. */
import classes from 'clsx';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { type Box, bottomOf, middleOf } from '../../components/box';
import { useSize } from '../../components/hooks/useSize';
import { pointIn } from '../../components/pointer';
import { counted } from '../../components/wording';
import type { ThreadFrame, TreePictures } from '../../workers/live';
import { layOutTree, type Tile } from '../pages/tree/layout';
import { choose } from './commands';
import { pointingAt, useLive } from './store';
import { hueOf, shortName } from './words';

const PIN = { height: 15, letter: 6.2, rows: 3 } as const;
/** So many recent sleeps for a page's latch give it the tallest bar. */
const HOT_SLEEPS = 30;
const HEAT_HEIGHT = 14;
const NUMBERED_WIDTH_MIN = 26;
const NO_CARDS: ReadonlySet<number> = new Set();

interface Pin {
  readonly thread: ThreadFrame;
  readonly text: string;
  readonly tile: Tile;
  readonly isExclusive: boolean;
  readonly isWaiting: boolean;
}

function pinsOf(
  threads: readonly ThreadFrame[],
  tileOf: ReadonlyMap<number, Tile>,
  { tree: { index } }: TreePictures,
): Pin[] {
  return threads.flatMap((thread) => {
    const held = (thread.beat?.holds ?? []).filter(
      ({ hold, page }) => page.space === index.space && !hold.startsWith('space'),
    );
    const wanted =
      thread.wait?.name === `tree ${index.name}`
        ? index.root
        : Number(/^page (\d+)$/.exec(thread.wait?.name ?? '')?.[1]);
    return [
      ...held.map(({ hold, page }) => ({
        tile: tileOf.get(page.number),
        text: hold.replace('page ', ''),
        isWaiting: false,
      })),
      { tile: tileOf.get(wanted), text: 'waits', isWaiting: true },
    ].flatMap(({ tile, text, isWaiting }) =>
      tile ? [{ thread, tile, isWaiting, text: `${shortName(thread)} ${text}`, isExclusive: text.endsWith('X') }] : [],
    );
  });
}

/** Each label goes in the first row under its page in which it touches no other. */
function placePins(pins: readonly Pin[], width: number): (Pin & { x: number; y: number; size: number })[] {
  const placed: ReturnType<typeof placePins> = [];
  for (const pin of pins) {
    const size = pin.text.length * PIN.letter + 8;
    const isLeaf = pin.tile.level === 0;
    const { box } = pin.tile;
    const x = isLeaf ? Math.max(0, Math.min(width - size, middleOf(box) - size / 2)) : box.x + box.width + 4;
    const spots = Array.from({ length: 6 * PIN.rows }, (_, i) => ({
      x: x + Math.floor(i / PIN.rows) * (size + 2) * (x > width / 1.5 ? -1 : 1),
      y: (isLeaf ? bottomOf(box) + 4 : box.y) + (i % PIN.rows) * (PIN.height + 1),
    }));
    const spot = spots.find((each) =>
      placed.every((other) => other.y !== each.y || other.x > each.x + size || other.x + other.size < each.x),
    );
    if (spot) placed.push({ ...pin, ...spot, size });
  }
  return placed;
}

/** All pages in three paths, since there are many and they change with every sample. */
function Leaves({
  tiles,
  sleeps,
}: {
  readonly tiles: readonly Tile[];
  readonly sleeps?: ReadonlyMap<string, number>;
}): ReactElement {
  const bars = (heightOf: (tile: Tile) => number, footOf: (box: Box) => number): string =>
    tiles
      .map(
        (tile) =>
          `M${tile.box.x.toFixed(1)},${footOf(tile.box)}v${-heightOf(tile).toFixed(1)}h${tile.box.width.toFixed(1)}V${footOf(tile.box)}z`,
      )
      .join('');
  const heatOf = ({ pages }: Tile): number =>
    HEAT_HEIGHT * Math.min(1, (sleeps?.get(`page ${pages[0].number}`) ?? 0) / HOT_SLEEPS);
  return (
    <>
      <path className="leaf" d={bars(({ box }) => box.height, bottomOf)} />
      <path className="leaf filled" d={bars(({ box, pages }) => box.height * pages[0].fill, bottomOf)} />
      <path
        className="heat"
        d={bars(
          (tile) => Math.ceil(heatOf(tile)),
          ({ y }) => y - 1,
        )}
      />
    </>
  );
}

export function LiveTree({
  pictures,
  threads,
}: {
  readonly pictures: TreePictures;
  readonly threads: readonly ThreadFrame[];
}): ReactElement {
  const [ref, { width }] = useSize();
  const lit = useLive((state) => state.litThread);
  const sleeps = useLive(({ frame, recovery }) => (recovery ? undefined : frame?.sleeps));
  const { tree, page } = pictures;
  const { tiles, tileOf, height } = layOutTree(tree, Math.max(200, width - 4), NO_CARDS);
  const pins = pinsOf(threads, tileOf, pictures);
  const chosen = tileOf.get(page?.id.number ?? -1);
  const onKeyDown = (event: KeyboardEvent): void => {
    const next =
      tiles[(chosen ? tiles.indexOf(chosen) : 0) + ({ ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? Number.NaN)];
    if (!next) return;
    event.preventDefault();
    choose({ page: next.pages[0].number });
  };
  const isHeldAlone = (number: number): boolean =>
    pins.some(({ tile, isExclusive }) => isExclusive && tile.pages[0].number === number);
  const onPointerDown = (event: PointerEvent): void => {
    const { x, y } = pointIn(event.currentTarget, event);
    const tile = tiles.find(
      ({ box }) => x - 2 >= box.x && x - 2 <= box.x + box.width && y >= box.y && y <= bottomOf(box) + 2,
    );
    if (tile) choose({ page: tile.pages[0].number });
  };
  const edges = tiles.map(({ pages: [{ parent }], box }) => {
    const above = tileOf.get(parent ?? -1)?.box;
    return above ? `M${middleOf(above)},${bottomOf(above)}L${middleOf(box)},${box.y}` : '';
  });
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys
    <div ref={ref} role="application" aria-label="Pages of the tree" tabIndex={0} onKeyDown={onKeyDown}>
      <svg
        className="live-tree"
        width={width}
        height={height + PIN.rows * (PIN.height + 1) + 6}
        onPointerDown={onPointerDown}
        role="img"
        aria-label={counted(tree.summary.pageCount, 'page')}
      >
        <g transform="translate(2,2)">
          <path className="live-pointers" d={edges.join('')} />
          <Leaves tiles={tiles} sleeps={sleeps} />
          {tiles.map((tile) => {
            const holder = pins.find((pin) => pin.tile === tile && !pin.isWaiting);
            const look = holder && classes('held', hueOf(holder.thread), holder.isExclusive ? 'in-x' : 'in-s');
            return holder && <rect key={tile.pages[0].number} className={look} {...tile.box} rx={2} />;
          })}
          {tiles.map(
            ({ box, pages: [{ number }] }) =>
              box.width > NUMBERED_WIDTH_MIN && (
                <text
                  key={number}
                  className={classes({ 'on-strong': isHeldAlone(number) })}
                  x={Math.round(middleOf(box))}
                  y={box.y + box.height / 2}
                >
                  {box.width > 70 ? `page ${number}` : number}
                </text>
              ),
          )}
          {chosen && <rect className="ring" {...chosen.box} rx={2} />}
          {placePins(pins, width - 4).map(({ thread, text, x, y, size, isExclusive, isWaiting }) => (
            <g
              key={`${x} ${y}`}
              className={classes('pin', hueOf(thread), {
                solid: isExclusive,
                queued: isWaiting,
                lit: lit === thread.id,
              })}
              {...pointingAt(thread.id)}
            >
              <rect className="pin-box" x={x} y={y} width={size} height={PIN.height} rx={7} />
              <text x={x + size / 2} y={y + PIN.height / 2}>
                {text}
              </text>
            </g>
          ))}
        </g>
      </svg>
    </div>
  );
}
