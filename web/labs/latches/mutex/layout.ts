/**
 * Where things stand in the picture of the mutex. From left to right: the wait array, the ring on which threads spin,
 * and the room with its door. Threads arrive from below and leave on the right, so no waiter has to cross the room.
 */

import { range } from 'd3-array';
import type { Size } from '../../../components/hooks/useSize';
import type { Box, Point } from '../../kit/motion';
import { clamp } from '../../kit/motion';
import type { Doorway } from '../../kit/rooms/Room';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import { onCircle } from '../stepping/routes';

interface Cell extends Box {
  readonly seat: Point;
  /** A large cell has its words above and below its thread, and a small one beside it. */
  readonly isLarge: boolean;
}

export interface Layout {
  readonly size: Size;
  /** Of a thread. */
  readonly radius: number;
  readonly fontSize: number;
  readonly isCrowd: boolean;
  /** There is no room for a caption among the things, so it has a line of its own at the foot. */
  readonly isNarrow: boolean;
  readonly array: Box;
  readonly cells: readonly Cell[];
  readonly ring: Point & { readonly radius: number };
  readonly room: Box;
  readonly door: Doorway;
  /** Where a thread touches the shut door. */
  readonly doorstep: Point;
  readonly flag: { readonly x: number; readonly top: number; readonly foot: number; readonly height: number };
  /** The height at which one passes beneath the room. */
  readonly underpass: number;
  /** Each thread's own place, by thread. */
  readonly lobby: readonly Point[];
  readonly angles: readonly number[];
  readonly exits: readonly Point[];
}

export const CROWD_MIN = 5;
const CELLS_MIN = 3;
/** Any less room than this cuts the picture off. */
const SIZE_MIN = { width: 300, height: 210 } as const;
const MARGIN = 4;
const NARROW_WIDTH = 600;
const CAPTION_HEIGHT = 35;
const CELL_WORDS_HEIGHT = 42;

function cellsIn(array: Box, count: number, radius: number): Cell[] {
  const columns = count > 6 ? 2 : 1;
  const rows = Math.ceil(count / columns);
  const gap = clamp(array.height / rows / 12, 3, 10);
  const [width, height] = [(array.width - gap) / columns - gap, (array.height - gap) / rows - gap];
  const isLarge = height >= 2 * radius + CELL_WORDS_HEIGHT;
  return range(count).map((index) => {
    // The first cells are in the column that is nearest to the threads.
    const x = array.x + gap + (columns - 1 - Math.floor(index / rows)) * (width + gap);
    const y = array.y + gap + (index % rows) * (height + gap);
    const across = isLarge || width < 2 * radius + 66 ? width / 2 : radius + 5;
    return { x, y, width, height, isLarge, seat: { x: x + across, y: y + height / 2 } };
  });
}

/** `actors` counts the monitor too, which has a place in the lobby and no other. */
export function layOut(size: Size, threads: number, actors: number): Layout {
  const [width, height] = [Math.max(size.width, SIZE_MIN.width), Math.max(size.height, SIZE_MIN.height)];
  const isCrowd = threads >= CROWD_MIN;
  const roomy = clamp(Math.min(width / 27, height / (threads > 3 ? 16 : 14.5)), threads > 3 ? 15 : 17, 36);
  const radius = isCrowd
    ? clamp(Math.min(roomy, Math.min(width / 2.3, height) / (13 + threads * 0.65)), 12, 28)
    : roomy;
  const fontSize = clamp(Math.round(roomy * 0.56), 14, 18);
  const pitch = 2 * radius + (isCrowd ? 3 : radius * 0.6);

  const top = fontSize + 14;
  const array = {
    x: MARGIN,
    y: top,
    width: Math.max(92, width * (isCrowd ? 0.24 : 0.22)),
    height: height - top - MARGIN,
  };
  const left = array.x + array.width;
  const exitColumns = threads > 6 ? 2 : 1;
  const exitWidth = exitColumns * (2 * radius + 3) + (isCrowd ? 8 : radius * 0.9 + 4);
  const roomWidth = Math.max(78, width * (isCrowd ? 0.18 : 0.235));
  const roomX = width - exitWidth - roomWidth;

  const perRow = Math.floor((width - left - 16) / pitch);
  const lobbyRows = Math.ceil(actors / perRow);
  const isNarrow = width < NARROW_WIDTH;
  const underpass = height - (isNarrow ? CAPTION_HEIGHT : fontSize + 10) - radius - (lobbyRows - 1) * pitch;
  const floor = underpass - radius - clamp(height * 0.03, 6, 20);
  const roof = Math.max(top + 34, floor * 0.33);
  const room = { x: roomX, y: roof, width: roomWidth, height: floor - roof };
  const door = { y: roof + room.height * 0.46, height: 2 * Math.max(radius, roomy * 0.85) * 1.3 };

  const swing = door.height * (isCrowd || isNarrow ? 0.4 : 0.8);
  const ringRadius = Math.min(
    (roomX - swing - left - 8) / 2 - radius,
    floor - door.y - radius + 4,
    isCrowd ? Number.POSITIVE_INFINITY : radius * 3.3,
  );
  const ring = { x: (left + roomX - swing) / 2 + 2, y: door.y, radius: ringRadius };

  const lobbyWidth = (Math.min(actors, perRow) - 1) * pitch;
  const lobbyX = clamp(ring.x - lobbyWidth / 2, left + 10 + radius, width - radius - lobbyWidth);
  const exitRows = Math.ceil(threads / exitColumns);
  const exitPitch = Math.min(2 * radius + (isCrowd ? 4 : 28), (floor - top - 2 * radius) / Math.max(1, exitRows - 1));
  const exitHeight = (exitRows - 1) * exitPitch;
  const exitTop = Math.min(door.y - exitHeight / 2, floor - radius - exitHeight);
  const flagTop = Math.max(top - 6, roof - roomy * 2.7);
  return {
    size,
    radius,
    fontSize,
    isCrowd,
    isNarrow,
    array,
    cells: cellsIn(array, Math.max(CELLS_MIN, threads), radius),
    ring,
    room,
    door,
    doorstep: { x: roomX - radius - 5, y: door.y },
    flag: { x: roomX + 14, top: flagTop, foot: roof, height: clamp((roof - flagTop) * 0.42, 14, 38) },
    underpass,
    lobby: range(actors).map((id) => ({
      x: lobbyX + (id % perRow) * pitch,
      y: underpass + Math.floor(id / perRow) * pitch,
    })),
    angles: range(threads).map(
      (id) => Math.PI * (threads === 2 ? 0.6 - 1.2 * id : threads === 4 ? 0.75 + id / 2 : 1 + (2 * id) / threads),
    ),
    exits: range(threads).map((id) => ({
      x: width - radius - 3 - (isCrowd ? 0 : radius * 0.25) - Math.floor(id / exitRows) * (2 * radius + 3),
      y: exitTop + (id % exitRows) * exitPitch,
    })),
  };
}

/** The words beside the flag. They stop short of the threads that have left, whose lines and signals rise there. */
export function flagLabelOf({ flag, exits, radius, fontSize }: Layout, isUp: boolean): Box & { readonly text: string } {
  const [x, height] = [flag.x + flag.height * 1.5 + 8, Math.max(LABEL_SIZE, fontSize - 2)];
  const room = Math.min(...exits.map((exit) => exit.x)) - radius / 2 - x;
  const name = ['waiters flag', 'flag'].find((each) => textWidth(`${each}: down`, height) <= room);
  const text = name ? `${name}: ${isUp ? 'up' : 'down'}` : 'flag';
  return { text, x, y: flag.foot - height * 1.5, width: textWidth(text, height), height };
}

export const onRing = ({ ring, angles }: Layout, thread: number, laps = 0): Point =>
  onCircle(ring, ring.radius, angles[thread] + 2 * Math.PI * laps);
