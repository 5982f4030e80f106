/** Who waits for whom. Every arrow points at what is in the way, so they all lead up to a root, or round a ring. */
import { type KeyboardEvent, memo, type ReactElement, type ReactNode, useMemo } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { hue } from '../../../components/styles/hue';
import type { Hover } from '../hover';
import { mix, type Point, translated } from '../motion';
import { type Arrow, LINE, layOutWaits, type Placed, type WaitLayout, type WaitTree } from './layout';
import styles from './wait-for.module.css';

const pathOf = ([a, b, c, d]: Arrow['curve']): string => `M${a.x},${a.y}C${b.x},${b.y} ${c.x},${c.y} ${d.x},${d.y}`;

/** The first part of a curve, by De Casteljau's construction. */
function partOf([a, b, c, d]: Arrow['curve'], share: number): Arrow['curve'] {
  const between = (from: Point, to: Point): Point => ({ x: mix(from.x, to.x, share), y: mix(from.y, to.y, share) });
  const [ab, bc, cd] = [between(a, b), between(b, c), between(c, d)];
  const abc = between(ab, bc);
  return [a, ab, abc, between(abc, between(bc, cd))];
}

function headOf([, , from, tip]: Arrow['curve'], length: number): string {
  const angle = Math.atan2(from.y - tip.y, from.x - tip.x);
  const barb = (turn: number): string =>
    `${tip.x + length * Math.cos(angle + turn)},${tip.y + length * Math.sin(angle + turn)}`;
  return `M${barb(0.5)}L${tip.x},${tip.y}L${barb(-0.5)}`;
}

interface ThingProps {
  readonly placed: Placed;
  readonly fontSize: number;
  readonly hover: Hover<string>;
  readonly isFirst: boolean;
  readonly isCulprit: boolean;
}

function Thing({ placed, fontSize, hover, isFirst, isCulprit }: ThingProps): ReactElement {
  const { node, width, height, lines, notes } = placed;
  const isLit = hover.use(({ lit }) => lit === (node.thing ?? node.key));
  const isLatch = node.kind === 'latch';
  const outline = (reach: number): Record<string, number> => ({
    x: -width / 2 - reach,
    y: -height / 2 - reach,
    width: width + 2 * reach,
    height: height + 2 * reach,
    rx: (isLatch ? 8 : height / 2) + reach,
  });
  const row = (i: number, of: number): number => (i - (of - 1) / 2) * LINE * fontSize;
  const inside = lines.length + (isLatch ? notes.length : 0);
  return (
    // biome-ignore lint/a11y/noInteractiveElementToNoninteractiveRole: it takes the focus only to light its mentions
    <g
      role="img"
      aria-label={node.description}
      tabIndex={isFirst ? 0 : -1}
      className={styles.thing}
      style={hue(node.hue ?? 0)}
      transform={translated(placed)}
      data-kind={node.kind}
      data-thing={node.thing}
      data-lit={isLit || undefined}
      {...hover.pointingAt(node.thing ?? node.key)}
    >
      {isLit && <rect className={styles.halo} {...outline(7)} />}
      {isCulprit && <rect className={styles.culprit} {...outline(4)} />}
      <rect className={styles.body} {...outline(0)} />
      {lines.map((line, i) => (
        <text key={i} className={styles.label} y={row(i, inside)}>
          {line}
        </text>
      ))}
      {notes.map((note, i) => (
        <text
          key={i}
          className={styles.note}
          x={isLatch ? 0 : width / 2 + (isCulprit ? 10 : 6)}
          y={isLatch ? row(lines.length + i, inside) : row(i, notes.length)}
        >
          {note}
        </text>
      ))}
    </g>
  );
}

const Things = memo(({ layout, hover }: { readonly layout: WaitLayout; readonly hover: Hover<string> }) => {
  const { nodes, headings, fontSize } = layout;
  const culprits = new Set(headings.flatMap(({ tree }) => (tree.isCulprit ? tree.key : [])));
  return (
    <>
      {headings.map(({ tree, x, y }) => (
        <text key={tree.key} className={styles.heading} x={x} y={y} data-culprit={tree.isCulprit || undefined}>
          {tree.heading}
        </text>
      ))}
      {nodes.map((placed, i) => (
        <Thing
          key={placed.node.key}
          {...{ placed, fontSize, hover }}
          isFirst={i === 0}
          isCulprit={culprits.has(placed.node.key)}
        />
      ))}
    </>
  );
});

const Arrows = memo(({ layout: { arrows, nodes, fontSize, gap } }: { readonly layout: WaitLayout }) => {
  const latches = new Map(nodes.filter(({ node }) => node.kind === 'latch').map((each) => [each.node.key, each]));
  return arrows.map(({ from, to, curve, isOnRing }) => (
    <g key={from} className={styles.arrow} data-from={from} data-to={to} data-ring={isOnRing || undefined}>
      <path d={pathOf(curve) + headOf(curve, 0.6 * fontSize)} />
      {latches.has(from) && gap >= 2.4 * fontSize && (
        <text
          x={curve[0].x + (curve[3].x > curve[0].x + 1 ? -8 : 8)}
          y={curve[0].y - 0.85 * fontSize}
          textAnchor={curve[3].x > curve[0].x + 1 ? 'end' : 'start'}
        >
          held by
        </text>
      )}
    </g>
  ));
});

interface TrailProps {
  readonly layout: WaitLayout;
  /** The keys of the things whose arrows are followed, in order. */
  readonly keys: readonly string[];
  /** How many of those arrows have been followed. */
  readonly length: number;
}

export function Trail({ layout, keys, length }: TrailProps): ReactElement {
  const curves = keys.slice(0, Math.ceil(length)).flatMap((key, i) => {
    const arrow = layout.arrows.find(({ from }) => from === key);
    return arrow ? [partOf(arrow.curve, length - i)] : [];
  });
  const tip = curves.at(-1)?.[3];
  return (
    <g className={styles.trail}>
      <path d={curves.map(pathOf).join('')} strokeWidth={0.7 * layout.fontSize} />
      {tip && <circle cx={tip.x} cy={tip.y} r={0.7 * layout.fontSize} data-trail-tip />}
    </g>
  );
}

function moveFocus(event: KeyboardEvent<SVGSVGElement>): void {
  const by = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
  if (!by) return;
  const things = [...event.currentTarget.querySelectorAll<SVGElement>('[data-kind]')];
  things.at((things.findIndex((each) => each.matches(':focus')) + by) % things.length)?.focus();
  event.preventDefault();
}

interface WaitForProps {
  readonly trees: readonly WaitTree[];
  readonly hover: Hover<string>;
  /** Drawn beneath the arrows. */
  readonly children?: (layout: WaitLayout) => ReactNode;
}

/** Fills the room that its parent, a flex box, has left, and scrolls if the trees need more. */
export function WaitForPicture({ trees, hover, children }: WaitForProps): ReactElement {
  const [ref, room] = useSize();
  const layout = useMemo(() => layOutWaits(trees, room), [trees, room]);
  const { width, height, fontSize } = layout;
  return (
    <div ref={ref} className={styles.room}>
      {room.width > 0 && (
        // biome-ignore lint/a11y/useSemanticElements: a fieldset cannot hold a drawing
        <svg role="group" aria-label="Threads and latches" {...{ width, height, fontSize }} onKeyDown={moveFocus}>
          {children?.(layout)}
          <Arrows layout={layout} />
          <Things layout={layout} hover={hover} />
        </svg>
      )}
    </div>
  );
}
