/** Where things stand in the picture of the latch order: a row of latches for each level, the highest at the top. */

import { group, range } from 'd3-array';
import type { Size } from '../../../components/hooks/useSize';
import type { Box, Point } from '../../kit/motion';
import { clamp } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import type { LatchView } from '../worker';

export interface Node extends Box {
  readonly name: string;
  readonly level: number;
}

export interface Layout {
  readonly size: Size;
  readonly radius: number;
  readonly fontSize: number;
  readonly threads: number;
  /** There may be no room for a caption among the things, so it has a line of its own at the foot. */
  readonly isNarrow: boolean;
  /** The width of the ladder at the left. */
  readonly ladder: number;
  /** The space between two rows, where threads wait. */
  readonly gap: number;
  readonly rows: readonly (Box & { readonly level: number })[];
  readonly nodes: readonly Node[];
  /** By thread: where it starts, and where it ends. */
  readonly homes: readonly Point[];
  readonly ends: readonly Point[];
}

const WIDTH_MIN = 300;
const NARROW_WIDTH = 1000;
const CAPTION_HEIGHT = 31;

const acrossIn = ({ x, width }: Box, thread: number, threads: number): number =>
  x + 4 + ((thread + 0.5) * (width - 8)) / threads;

export function layOut(size: Size, latches: readonly Pick<LatchView, 'name' | 'level'>[], threads: number): Layout {
  const width = Math.max(size.width, WIDTH_MIN);
  const isNarrow = width < NARROW_WIDTH;
  const height = size.height - (isNarrow ? CAPTION_HEIGHT : 0);
  const levels = [...group(latches, ({ level }) => level)].sort(([a], [b]) => b - a);
  const ladder = width < 560 ? 40 : 128;
  const span = width - ladder - 10;
  const nodeWidth = Math.min(span * 0.44, threads > 4 ? 520 : 330);
  const roomy = clamp(Math.min(height / 19, width / 23), 14, 28);
  const radius = Math.min(roomy, (nodeWidth - 8) / threads / 2 - 1);
  const fontSize = clamp(Math.round(roomy * 0.66), 14, 18);
  const nodeHeight = 2 * roomy + fontSize + (height < 330 ? 8 : 14);
  const top = 2 * roomy + fontSize + (height < 330 ? 6 : roomy * 0.8);
  const gap = (height - 4 - top - levels.length * nodeHeight) / Math.max(1, levels.length - 1);
  const rows = levels.map(([level], i) => ({
    level,
    x: 0,
    y: top + i * (nodeHeight + gap),
    width,
    height: nodeHeight,
  }));
  const nodes = levels.flatMap(([level, members], row) =>
    members.map(({ name }, i): Node => {
      const offset = (i - (members.length - 1) / 2) * Math.min(span - nodeWidth, nodeWidth * 1.7);
      return {
        name,
        level,
        x: ladder + 4 + (span - nodeWidth) / 2 + offset,
        y: rows[row].y,
        width: nodeWidth,
        height: nodeHeight,
      };
    }),
  );
  const last = nodes[nodes.length - 1];
  const beside = width - last.x - last.width - 10;
  const perRow = Math.max(1, Math.min(threads, Math.floor(beside / (2 * radius + 2))));
  const rowCount = Math.ceil(threads / perRow);
  return {
    size,
    isNarrow,
    radius,
    fontSize,
    threads,
    ladder,
    gap,
    rows,
    nodes,
    homes: range(threads).map((id) => ({ x: acrossIn(nodes[0], id, threads), y: fontSize + 3 + roomy })),
    ends: range(threads).map((id) => ({
      x: width - 4 - radius - (perRow - 1 - (id % perRow)) * (2 * radius + 2),
      y: last.y + last.height - 5 - radius - (rowCount - 1 - Math.floor(id / perRow)) * (2 * radius + 2),
    })),
  };
}

export const nodeNamed = ({ nodes }: Layout, latch: string): Node =>
  nodes.find(({ name }) => name === latch) ?? nodes[0];

/** Each thread has a place of its own in each latch. */
export function seatIn(layout: Layout, latch: string, thread: number): Point {
  const node = nodeNamed(layout, latch);
  return { x: acrossIn(node, thread, layout.threads), y: node.y + (node.height + layout.fontSize + 4) / 2 };
}

/** A thread waits above a latch, or beneath it if it comes from below or from the right. So a deadlock draws a ring. */
export function doorstepOf(layout: Layout, latch: string, thread: number, from: string | undefined): Point {
  const node = nodeNamed(layout, latch);
  const isBackwards = from !== undefined && layout.nodes.indexOf(nodeNamed(layout, from)) > layout.nodes.indexOf(node);
  const away = Math.min(layout.radius + 5, layout.gap / 2 + 2);
  return { x: seatIn(layout, latch, thread).x, y: isBackwards ? node.y + node.height + away : node.y - away };
}

/** A caption stands left of the tree and the log, and on the side of a leaf where no thread waits. */
export function spotBeside(
  { size, nodes, ladder, gap, isNarrow }: Layout,
  node: Node,
  text: string,
  waiters: readonly { readonly at: Point }[],
): { readonly at: Point; readonly side: 'above' | 'below' | 'left' } {
  const isMiddle = node.x === nodes[0].x;
  const fits = isMiddle ? node.x - ladder > textWidth(text) * 1.08 + 20 : gap > 70 && size.width > 600;
  const foot = { at: { x: nodes[0].x + nodes[0].width / 2, y: size.height }, side: 'below' } as const;
  if (isNarrow && !fits) return foot;
  if (isMiddle) return { at: { x: node.x, y: node.y + node.height / 2 }, side: 'left' };
  const half = textWidth(text) / 2;
  const isLeft = node.x < nodes[0].x;
  const x = isLeft ? node.x + half : node.x + node.width - half;
  const [above, below] = [
    { at: { x, y: node.y }, side: 'above' },
    { at: { x, y: node.y + node.height }, side: 'below' },
  ] as const;
  const isClear = ({ at: edge }: { readonly at: Point }): boolean =>
    waiters.every(({ at }) => Math.abs(at.y - edge.y) > gap / 2 || at.x < node.x || at.x > node.x + node.width);
  return (isLeft ? [above, below] : [below, above]).find(isClear) ?? foot;
}
