/** Where the parts of the picture go in the room that it has: two clocks and the queue above, and the plot beneath. */

import type { Size } from '../../../components/hooks/useSize';
import type { Box, Point } from '../../kit/motion';
import { clamp } from '../../kit/motion';
import type { Window } from '../worker';

export interface ClockPlace {
  readonly centre: Point;
  readonly radius: number;
  /** Where the digits are, and their size. They stand beside the dial, or under it in a narrow room. */
  readonly digits: Point;
  readonly digitSize: number;
  readonly isStacked: boolean;
  readonly hasDate: boolean;
}

export interface QueuePlace extends Box {
  readonly cards: number;
  readonly pitch: number;
}

export interface Bounds {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

export interface Layout {
  readonly room: Size;
  readonly isNarrow: boolean;
  readonly wall: ClockPlace;
  readonly utc: ClockPlace;
  readonly queue: QueuePlace;
  readonly plot: Bounds;
  readonly nameWidth: number;
  readonly hasCounts: boolean;
  readonly laneHeight: number;
  readonly lanesShown: number;
  readonly legendY: number | null;
  readonly strip: Box | null;
}

interface Wanted {
  readonly lanes: number;
  readonly isByDate: boolean;
  readonly hasStrip: boolean;
}

/** The plot's bounds with the time that they show. */
export interface Plot extends Bounds {
  readonly window: Window;
  readonly x: (instant: number) => number;
}

const NARROW_WIDTH = 600;
const LANE_HEIGHT = { min: 24, wanted: 36, max: 120 } as const;
const ROW = { notes: 22, axis: 24, legend: 24, strip: 48 } as const;
export const QUEUE_TITLE_HEIGHT = 26;
/** Room around a dial for the arrow of a change. */
const rimOf = (height: number): number => clamp(height / 13, 12, 18);

function clockAt(x: number, width: number, height: number, isStacked: boolean): ClockPlace {
  if (isStacked) {
    const radius = Math.max(12, Math.min(width / 2 - 12, (height - 58) / 2));
    const centre = { x: x + width / 2, y: radius + 12 };
    return { centre, radius, digits: { x: centre.x, y: 2 * radius + 48 }, digitSize: 18, isStacked, hasDate: false };
  }
  const digitSize = clamp(Math.min(height / 5, width / 12), 20, 42);
  const rim = rimOf(height);
  const radius = Math.min(height / 2, (width - 4.8 * digitSize - 22) / 2) - rim;
  const centre = { x: x + radius + rim, y: height / 2 };
  return {
    centre,
    radius,
    digits: { x: centre.x + radius + rim + 6, y: centre.y },
    digitSize,
    isStacked,
    hasDate: true,
  };
}

export function layoutOf(room: Size, { lanes: given, isByDate, hasStrip }: Wanted): Layout {
  const { width, height } = room;
  const [lanes, isNarrow] = [Math.max(1, given), width < NARROW_WIDTH];
  const hasLegend = height >= 440 && !isNarrow;
  const foot = ROW.axis + (hasLegend ? ROW.legend : 0) + (hasStrip ? ROW.strip : 0);
  // In a narrow room the row of notes also takes a caption.
  const head = ROW.notes + (isNarrow ? 8 : 0) + (isByDate ? 0 : ROW.axis);
  const plotWanted = Math.max(lanes * LANE_HEIGHT.wanted * (height > 480 ? 1.25 : 1), isByDate ? 0.45 * height : 0);
  const headerMin = Math.min(isNarrow ? 0.36 * height : 0.3 * height, 140);
  const header = clamp(
    height - head - foot - plotWanted,
    headerMin,
    Math.max(headerMin, Math.min(0.44 * height, width / 4.4)),
  );
  const queueWidth = isNarrow ? 0.44 * width : clamp(0.22 * width, 196, 300);
  const cell = (width - queueWidth - 8) / 2;
  const cards = Math.max(1, Math.min(lanes, Math.floor((header - QUEUE_TITLE_HEIGHT) / (header > 180 ? 36 : 25))));
  const pitch = Math.min(isNarrow ? 34 : 50, (header - QUEUE_TITLE_HEIGHT) / cards);
  const queueHeight = QUEUE_TITLE_HEIGHT + cards * pitch;
  const [top, bottom] = [header + head, height - foot];
  const lanesShown = clamp(Math.floor((bottom - top) / LANE_HEIGHT.min), 1, lanes);
  const nameWidth = isNarrow ? 116 : clamp(0.16 * width, 164, 210);
  const hasCounts = width >= 640 && !isByDate;
  return {
    room,
    isNarrow,
    wall: clockAt(0, cell, header, isNarrow),
    utc: clockAt(cell, cell, header, isNarrow),
    queue: {
      x: width - queueWidth - 2,
      y: (header - queueHeight) / 2,
      width: queueWidth,
      height: queueHeight,
      cards,
      pitch,
    },
    plot: { left: nameWidth + (isByDate ? 52 : 0), right: width - (hasCounts ? 88 : 2), top, bottom },
    nameWidth,
    hasCounts,
    laneHeight: Math.min(isByDate ? 60 : LANE_HEIGHT.max, (bottom - top) / lanesShown),
    lanesShown,
    legendY: hasLegend ? bottom + ROW.axis + ROW.legend / 2 + 1 : null,
    strip: hasStrip ? { x: 6, y: height - ROW.strip + 6, width: width - 12, height: ROW.strip - 8 } : null,
  };
}

/** The same picture, grown until it holds every lane. */
export function withAllLanes(layout: Layout, lanes: number): Layout {
  const { room, plot, laneHeight, lanesShown, legendY, strip } = layout;
  const more = Math.max(0, lanes - lanesShown) * laneHeight;
  return {
    ...layout,
    room: { ...room, height: room.height + more },
    plot: { ...plot, bottom: plot.bottom + more },
    lanesShown: Math.max(lanes, lanesShown),
    legendY: legendY && legendY + more,
    strip: strip && { ...strip, y: strip.y + more },
  };
}

/** The middle of a lane. The lanes share the plot's height evenly around its middle. */
export function laneY({ plot, laneHeight, lanesShown }: Layout, row: number): number {
  return (plot.top + plot.bottom) / 2 + (row - (lanesShown - 1) / 2) * laneHeight;
}

export function plotOf(bounds: Bounds, window: Window): Plot {
  const pixels = (bounds.right - bounds.left) / (window.to - window.from);
  return { ...bounds, window, x: (instant) => bounds.left + (instant - window.from) * pixels };
}
