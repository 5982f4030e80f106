/** What stands still: a road along the top with a gate at its end, and a column beneath it for each level. */
import type { Size } from '../../../components/hooks/useSize';
import { type Box, clamp } from '../../kit/motion';
import { LABEL_SIZE } from '../../kit/text';
import { LEVELS, type Level } from '../phases';

export interface Geometry {
  readonly size: Size;
  readonly font: number;
  readonly isNarrow: boolean;
  readonly statement: Box;
  /** The middle of the line that names the levels. */
  readonly headsY: number;
  readonly road: Box;
  /** All three copies of the grants. Holders are named in its first `namesWidth` pixels. */
  readonly shelves: Box;
  readonly namesWidth: number;
  readonly levelWidth: number;
  readonly gateX: number;
  readonly cartWidth: number;
}

export function geometryOf(size: Size): Geometry {
  const { width, height } = size;
  const isNarrow = width < 600;
  const font = Math.round(clamp(Math.min(width / 64, height / 33), LABEL_SIZE, 22));
  const beyondGate = isNarrow ? 16 : clamp(width * 0.125, 104, 220);
  const namesWidth = isNarrow ? 82 : clamp(width * 0.165, 130, 300);
  const gateX = width - beyondGate;
  const levelWidth = (gateX - (isNarrow ? 8 : font) - namesWidth) / LEVELS.length;
  const statement = { x: 4, y: 0, width: width - 8, height: width < 900 ? 36 : font * 1.9 };
  const road = { x: 0, y: statement.height + font * 1.6, width, height: clamp((height - 150) * 0.25, 70, font * 7) };
  const top = road.y + road.height + font * 0.4;
  return {
    size,
    font,
    isNarrow,
    statement,
    headsY: statement.height + font * 0.75,
    road,
    shelves: { x: 0, y: top, width: gateX, height: height - top - 1 },
    namesWidth,
    levelWidth,
    gateX,
    cartWidth: isNarrow ? 76 : Math.min(beyondGate - 12, font * 9),
  };
}

export const middleOf = ({ namesWidth, levelWidth }: Geometry, level: Level): number =>
  namesWidth + (LEVELS.indexOf(level) + 0.5) * levelWidth;
