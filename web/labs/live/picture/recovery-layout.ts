/** Memory, log and disk as three bands, and what flies between them in a step of a recovery. */
import type { Size } from '../../../components/hooks/useSize';
import { grouped } from '../../../components/wording';
import { type Box, centreOf, type Point } from '../../kit/motion';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import { pagesIn } from '../state';
import type { RecoveryFrame } from '../worker';
import { layOutTrees, type TreesLayout } from './tree-layout';

const [MARGIN, PADDING, GAP] = [2, 12, 8];

export interface RecoveryLayout {
  readonly bands: Readonly<Record<'memory' | 'log' | 'disk', Box>>;
  /** The height of a band's title. */
  readonly titleHeight: number;
  readonly trees: TreesLayout;
  readonly stretches: readonly (Box & { readonly from: number; readonly to: number })[];
  readonly torn: Box | null;
  /** By page number. */
  readonly tiles: ReadonlyMap<number, Box>;
}

export function layOutRecovery(
  { pictures, log, disk }: RecoveryFrame,
  index: number,
  { width, height }: Size,
): RecoveryLayout {
  const isTall = height >= 480;
  const [fontSize, titleHeight] = [isTall && width >= 1100 ? 16 : LABEL_SIZE, isTall ? 40 : 26];
  const lowHeight = titleHeight + (isTall ? 62 : 36);
  const band = (y: number, own: number): Box => ({ x: MARGIN, y, width: width - 2 * MARGIN, height: own });
  const bands = {
    memory: band(MARGIN, height - 2 * (lowHeight + GAP + MARGIN)),
    log: band(height - MARGIN - 2 * lowHeight - GAP, lowHeight),
    disk: band(height - MARGIN - lowHeight, lowHeight),
  };
  const inside = ({ x, y, width: across, height: down }: Box): Box => ({
    x: x + PADDING,
    y: y + titleHeight,
    width: across - 2 * PADDING,
    height: down - titleHeight - (isTall ? PADDING : 6),
  });

  const strip = inside(bands.log);
  const tornWidth = log.tornBytes > 0 ? 52 : 0;
  const pitch = (strip.width - tornWidth - 6) / Math.max(1, log.stretches.length);
  const shelf = inside(bands.disk);
  const tilePitch = Math.min(84, shelf.width / disk.length);
  return {
    bands,
    titleHeight,
    trees: layOutTrees(pictures.trees, index, inside(bands.memory), { fontSize, headroom: isTall ? 8 : 0 }),
    stretches: log.stretches.map((to, i) => ({
      ...strip,
      x: strip.x + 6 + i * pitch,
      width: pitch - 5,
      from: log.stretches[i - 1] ?? 0,
      to,
    })),
    torn: tornWidth > 0 ? { ...strip, x: strip.x + strip.width - tornWidth, width: tornWidth } : null,
    tiles: new Map(
      disk.map(({ number }, i) => [number, { ...shelf, x: shelf.x + i * tilePitch, width: tilePitch * 0.88 }]),
    ),
  };
}

/** How far along the log so many records reach. */
export function placeInLog({ stretches, bands }: RecoveryLayout, records: number): number {
  const stretch = stretches.find(({ to }) => records <= to);
  if (!stretch || records === 0) return bands.log.x + PADDING + 2;
  return stretch.x + (stretch.width * (records - stretch.from)) / (stretch.to - stretch.from) + 2;
}

/** Log records on their way to a page, or records on their way out of one. */
export interface Parcel {
  readonly page: number;
  readonly kind: 'redo' | 'undo' | 'purge';
  readonly from: Point;
  readonly to: Point;
  /** Empty where a neighbour's leaves no room for it. */
  readonly text: string;
}

export function parcelsOf(before: RecoveryFrame, after: RecoveryFrame, layout: RecoveryLayout): Parcel[] {
  const old = new Map(pagesIn(before.pictures.trees).map((page) => [page.number, page]));
  const source = {
    x: (placeInLog(layout, before.log.read) + placeInLog(layout, after.log.read)) / 2,
    y: layout.stretches[0] ? centreOf(layout.stretches[0]).y : 0,
  };
  const all = [...layout.trees.cards.values()].flatMap(({ page, box }): (Parcel & { weight: number })[] => {
    const to =
      page.level === 0
        ? { x: box.x + box.width / 2, y: box.y - 15 }
        : { x: box.x + box.width + 18, y: centreOf(box).y };
    const replayed = (after.replayed.get(page.number) ?? 0) - (before.replayed.get(page.number) ?? 0);
    if (replayed > 0)
      return [{ page: page.number, kind: 'redo', from: source, to, text: grouped(replayed), weight: replayed }];
    // Only the recovery's own changes lie beyond the end of the old log.
    const was = old.get(page.number);
    if (!was || page.lsn === was.lsn || page.lsn <= after.log.to) return [];
    const lost = was.records - page.records;
    const kind = after.stage === 'undo' ? 'undo' : 'purge';
    const text = lost > 0 ? `−${lost}` : kind === 'undo' ? 'undo' : '';
    return [{ page: page.number, kind, from: centreOf(box), to, text, weight: lost }];
  });
  const named: Parcel[] = [];
  const overlap = (a: Parcel, b: Parcel): boolean =>
    a.to.y === b.to.y && 2 * Math.abs(a.to.x - b.to.x) < textWidth(a.text + b.text, layout.trees.fontSize) + 38;
  for (const each of all.toSorted((a, b) => b.weight - a.weight))
    if (!named.some((other) => overlap(each, other))) named.push(each);
  return all.map((each) => (named.includes(each) ? each : { ...each, text: '' }));
}
