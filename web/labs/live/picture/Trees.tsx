/** The trees part of the way from one layout to the next. There are many pages, so those without a highlight share three paths. */
import { min } from 'd3-array';
import { linkVertical } from 'd3-shape';
import { type KeyboardEvent, memo, type PointerEvent, type ReactElement } from 'react';
import { pointIn } from '../../../components/pointer';
import { hue } from '../../../components/styles/hue';
import { part } from '../../../player/surroundings';
import { type Box, mix, phase } from '../../kit/motion';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import { lab } from '../server';
import styles from './picture.module.css';
import type { MovingCard, TreesLayout } from './tree-layout';

export interface PageHighlight {
  readonly page: number;
  /** A page that is held, in S or in X; one that has just come or changed; or one that the disk lacks. */
  readonly look: 'S' | 'X' | 'changed' | 'dirty';
  readonly hue?: number;
}

const link = linkVertical();
const cornerOf = ({ width, height }: Box): number => Math.min(8, width / 4, height / 2);

function outlineOf(box: Box, isFlatTopped = false): string {
  const { x, y, width, height } = box;
  const [low, high] = [cornerOf(box), isFlatTopped ? 0 : cornerOf(box)];
  const turn = (radius: number, across: number, down: number): string =>
    `a${radius},${radius} 0 0 1 ${across * radius},${down * radius}`;
  return `M${x},${y + high}${turn(high, 1, -1)}H${x + width - high}${turn(high, 1, 1)}V${y + height - low}${turn(low, -1, 1)}H${x + low}${turn(low, -1, -1)}z`;
}

const between = (from: Box, to: Box, share: number): Box => ({
  x: mix(from.x, to.x, share),
  y: mix(from.y, to.y, share),
  width: mix(from.width, to.width, share),
  height: mix(from.height, to.height, share),
});

function Labels({
  moving: { card, fate },
  box,
  share,
  fontSize,
}: {
  moving: MovingCard;
  box: Box;
  share: number;
  fontSize: number;
}): ReactElement {
  const pitch = box.width / Math.max(1, card.keys.length);
  return (
    <g data-page={card.page.number} opacity={fate === 'stays' ? 1 : (fate === 'comes' ? share : 1 - share) ** 4}>
      {[...(card.name ? [card.name] : []), ...card.range].map((line, i) => (
        <text
          key={i}
          className={i === 0 && card.name ? styles.pageName : styles.key}
          x={box.x + box.width / 2}
          y={box.y + Math.min(box.height / 2, fontSize) + 1.35 * fontSize * i}
        >
          {line}
        </text>
      ))}
      {card.keys.length > 1 && (
        <path
          className={styles.rule}
          d={card.keys
            .slice(1)
            .map((_, i) => `M${box.x + (i + 1) * pitch},${box.y}v${box.height}`)
            .join('')}
        />
      )}
      {card.keys.map((key, i) => (
        <text key={i} className={styles.key} x={box.x + (i + 0.5) * pitch} y={box.y + box.height / 2}>
          {key}
        </text>
      ))}
    </g>
  );
}

interface TreesProps {
  readonly layout: TreesLayout;
  readonly moving: readonly MovingCard[];
  readonly share: number;
  readonly highlights: readonly PageHighlight[];
  /** The page whose directory is in Details, if it is to be shown. */
  readonly chosen: number | null;
}

export const Trees = memo(({ layout, moving, share: whole, highlights, chosen }: TreesProps): ReactElement => {
  const { fontSize, trees, cards, ticks } = layout;
  const shareOf = ({ turn }: MovingCard): number => (turn ? phase(whole, ...turn) : whole);
  const present = moving.filter((each) => each.fate !== (shareOf(each) === 0 ? 'comes' : whole === 1 ? 'goes' : ''));
  const boxes = new Map(
    present.map((each) => [each.card.page.number, between(each.from.box, each.to.box, shareOf(each))]),
  );
  const paths = { pointers: '', bodies: '', fills: '', brims: '' };
  for (const each of present) {
    const [{ card, from, to }, share] = [each, shareOf(each)];
    const box = boxes.get(card.page.number) ?? card.box;
    // The gauge keeps clear of the words, where that leaves it enough.
    const words = (card.range.length + (card.name ? 1 : 0)) * 1.35 * fontSize;
    const gauge = words > 0 && box.height - words > 24 ? box.height - words - 0.5 * fontSize : box.height;
    const filled = gauge * Math.min(1, mix(from.fill, to.fill, share));
    if (gauge < box.height) paths.brims += `M${box.x},${box.y + box.height - gauge}h${box.width}`;
    paths.bodies += outlineOf(box);
    if (card.page.level === 0)
      paths.fills += outlineOf({ ...box, y: box.y + box.height - filled, height: filled }, filled < box.height - 4);
    if (!to.pointer || (!from.pointer && share < 1)) continue;
    const { x, y } = from.pointer ?? to.pointer;
    paths.pointers += link({
      source: [mix(x, to.pointer.x, share), mix(y, to.pointer.y, share)],
      target: [box.x + box.width / 2, box.y],
    });
  }

  function choose(page: number | undefined): void {
    const index = lab.use
      .getState()
      .step?.after.pictures.trees.findIndex(({ root }) => root?.number === cards.get(page ?? -1)?.tree);
    if (page !== undefined && index !== undefined && index >= 0) lab.setView({ page, index });
  }
  function onPointerDown(event: PointerEvent<SVGGElement>): void {
    const { x, y } = pointIn(event.currentTarget.ownerSVGElement ?? event.currentTarget, event);
    choose(
      [...boxes].find(
        ([, box]) => x >= box.x - 1 && x <= box.x + box.width + 1 && y >= box.y && y <= box.y + box.height,
      )?.[0],
    );
  }
  function onKeyDown(event: KeyboardEvent): void {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by) return;
    const [numbers, shown] = [[...cards.keys()], lab.use.getState().step?.after.pictures.page?.id.number];
    event.preventDefault();
    choose(numbers[numbers.indexOf(shown ?? -1) + by]);
  }

  const ring = boxes.get(chosen ?? -1);
  const narrowest = min(moving, ({ card }) => card.box.width) ?? 0;
  return (
    // biome-ignore lint/a11y/noInteractiveElementToNoninteractiveRole: it takes the arrow keys
    <g
      role="application"
      aria-label="Pages of live.orders"
      tabIndex={0}
      fontSize={fontSize}
      {...{ onPointerDown, onKeyDown }}
      {...part('live.orders')}
    >
      {trees.map(({ name, note, box, root }) => (
        <g key={name} data-tree={name}>
          <text className={styles.title} x={box.x} y={box.y + 0.8 * fontSize} fontSize={fontSize + 2}>
            {name}
          </text>
          <text className={styles.note} x={box.x + textWidth(name, fontSize + 2) + 10} y={box.y + 0.8 * fontSize}>
            {note}
          </text>
          <RootName
            box={boxes.get(root ?? -1)}
            text={`page ${root}`}
            left={box.x}
            fontSize={fontSize}
            isLeaf={cards.get(root ?? -1)?.page.level === 0}
          />
        </g>
      ))}
      <path className={styles.pointers} d={paths.pointers} strokeWidth={Math.min(1.5, narrowest / 8)} />
      <path className={styles.bodies} d={paths.bodies} strokeWidth={Math.min(1.5, narrowest / 12)} />
      <path className={styles.fills} d={paths.fills} />
      <path className={styles.rule} d={paths.brims} />
      {highlights.map(({ page, look, hue: colour = 0 }, i) => {
        const box = boxes.get(page);
        return (
          box && (
            <rect
              key={i}
              className={styles.highlight}
              style={hue(colour)}
              {...box}
              rx={cornerOf(box)}
              strokeWidth={Math.min(look === 'X' ? 4 : 3, box.width / (look === 'dirty' ? 10 : 4))}
              data-look={look}
              data-of={page}
            />
          )
        );
      })}
      {ring && (
        <rect
          className={styles.chosen}
          x={ring.x - 4}
          y={ring.y - 4}
          width={ring.width + 8}
          height={ring.height + 8}
          rx={cornerOf(ring) + 4}
        />
      )}
      {present.map((each) => {
        const { page, name, range, keys, box } = each.card;
        return (
          (name || range.length + keys.length > 0) && (
            <Labels
              key={page.number}
              moving={each}
              box={boxes.get(page.number) ?? box}
              share={shareOf(each)}
              fontSize={fontSize}
            />
          )
        );
      })}
      <path className={styles.rule} d={ticks.map(({ x, y }) => `M${x},${y}v18`).join('')} />
      {ticks.map(({ x, y, text }, i) => (
        <text key={i} className={styles.tick} x={x + 3} y={y + 12} fontSize={LABEL_SIZE}>
          {text}
        </text>
      ))}
    </g>
  );
});

function RootName({
  box,
  text,
  left,
  fontSize,
  isLeaf,
}: {
  box?: Box;
  text: string;
  left: number;
  fontSize: number;
  isLeaf: boolean;
}): ReactElement | null {
  const name =
    box && !isLeaf && [`root, ${text}`, 'root'].find((each) => textWidth(each, fontSize) + 8 <= box.x - left);
  return name ? (
    <text className={styles.note} x={box.x - 8} y={box.y + box.height / 2} textAnchor="end">
      {name}
    </text>
  ) : null;
}
