/** Where everything of one lock lies in the box that it is given. A plan stands still for a whole scene. */
import { range } from 'd3-array';
import type { Box, Point } from '../../kit/motion';
import type { Doorway } from '../../kit/rooms/Room';
import { LABEL_SIZE } from '../../kit/text';
import type { Figure } from './floor';

export interface Spot extends Point {
  readonly radius: number;
}

export interface Seat extends Spot {
  /** The room that the token and its note have. */
  readonly box: Box;
  readonly noteLines: number;
  readonly noteSize: number;
}

/** How many threads each zone may have to hold at once. */
export interface Needs {
  readonly lobby: number;
  readonly bay: number;
  readonly inside: number;
  readonly exit: number;
  /** Whether threads act in the lobby and take the key. Otherwise they are only on their way, and are drawn small. */
  readonly isStepped: boolean;
}

export interface Plan {
  readonly box: Box;
  readonly isStepped: boolean;
  readonly radius: number;
  readonly labelSize: number;
  readonly hasLobbyLabel: boolean;
  /** The middles of the lines of labels above and below. */
  readonly headingY: number;
  readonly footingY: number;
  readonly room: Box;
  readonly door: Doorway;
  readonly bay: Box;
  readonly hook: Point;
  readonly seats: Readonly<Record<Figure['zone'], readonly Seat[]>>;
}

export const NOTE_LEADING = 2;
const NO_NOTE = { noteLines: 0, noteSize: LABEL_SIZE } as const;
const NOTE_SIZE_LARGE = 16;
/** In pitches, which are a token's width and the gap to the next. */
const PITCHES = { radius: 0.42, door: 1.2, walkway: 1.3, bay: 1.25, room: 3.1, roomMax: 4.6 } as const;

/** Seats in reading order, in as few rows as leave the tokens nearly their largest. */
function seatsIn(box: Box, count: number, radiusMax: number, noteLines = 0): Seat[] {
  const grids = range(1, count + 1).map((rows) => {
    const columns = Math.ceil(count / rows);
    const [width, height] = [box.width / columns, box.height / rows];
    return { columns, width, height, radius: Math.min(radiusMax, PITCHES.radius * Math.min(width, height)) };
  });
  return range(count).map((i) => {
    const { columns, width, height, radius } = grids.reduce((best, each) =>
      each.radius > 1.3 * best.radius ? each : best,
    );
    const noteSize = radius >= 31 && height >= 2 * radius + 48 ? NOTE_SIZE_LARGE : LABEL_SIZE;
    const line = noteSize + NOTE_LEADING;
    const lines = Math.max(0, Math.min(noteLines, Math.floor((height - 2 * radius - 4) / line)));
    const own = { x: box.x + (i % columns) * width, y: box.y + Math.floor(i / columns) * height, width, height };
    return {
      x: own.x + width / 2,
      y: own.y + (height - lines * line) / 2,
      radius,
      box: own,
      noteLines: lines,
      noteSize,
    };
  });
}

/** Seat 0 is a writer's, in the middle. The others lie above and below the way through, and clear of the open door. */
function seatsInside(room: Box, door: Doorway, count: number, radius: number): Seat[] {
  const seat = (x: number, y: number): Seat => ({ x, y, radius, box: room, ...NO_NOTE });
  const middle = seat(room.x + Math.max(room.width / 2, door.height + radius + 4), door.y);
  const [margin, pitch] = [1.2 * radius + 5, 2.2 * radius];
  const [top, bottom] = [room.y + margin, room.y + room.height - margin];
  const row = (left: number, y: number): Seat[] => {
    const width = room.x + room.width - 4 - left;
    const columns = Math.floor(width / pitch);
    return range(columns).map((i) => seat(left + ((i + 0.5) * width) / columns, y));
  };
  const upper = Math.max(top, door.y - 3.4 * radius);
  const isClearOfDoor = upper + radius < door.y - 0.8 * door.height;
  const rows = [
    row(room.x + (isClearOfDoor ? 4 : door.height), upper),
    row(room.x + 4, Math.min(bottom, door.y + 3.1 * radius)),
  ].map((seats) => seats.toSorted((a, b) => Math.abs(a.x - middle.x - 1) - Math.abs(b.x - middle.x - 1)));
  const inTurn = range(Math.max(rows[0].length, rows[1].length)).flatMap((i) => rows.flatMap((each) => each[i] ?? []));
  if (inTurn.length >= count) return [middle, ...inTurn];
  const left = room.x + 0.95 * door.height;
  const rest = { x: left, y: room.y + 4, width: room.x + room.width - 4 - left, height: room.height - 8 };
  return [middle, ...seatsIn(rest, count, radius)];
}

export function planOf(box: Box, needs: Needs): Plan {
  const { isStepped } = needs;
  const labelSize = box.width >= 600 && box.height >= 330 ? 17 : 14;
  const line = labelSize + 8;
  const noteLines = box.height >= 290 ? 2 : box.height >= 215 ? 1 : 0;
  const notes = noteLines * (labelSize + NOTE_LEADING);
  const [lobbyPitches, lobbyNotes] = isStepped ? [1, notes] : [0.75, 0];
  const yardPitches = isStepped ? Math.max(3, Math.min(4, needs.lobby)) + 1 : 4.2;
  const exitPitches = needs.exit > 0 ? 1.15 : 0.25;
  const fixed = 2 * line + lobbyNotes + notes;
  const rowPitches = lobbyPitches + PITCHES.walkway + PITCHES.bay;
  const pitch = Math.max(
    12,
    Math.min(
      isStepped ? 92 : 80,
      box.width / (yardPitches + PITCHES.room + exitPitches),
      (box.height - fixed) / rowPitches,
    ),
  );
  const radius = PITCHES.radius * pitch;
  const spare = Math.max(0, box.height - fixed - rowPitches * pitch);
  const extra = Math.min(spare, 1.8 * pitch);
  const top = box.y + (spare - extra) / 2 + line;

  const roomWidth = Math.min(
    PITCHES.roomMax * pitch,
    (box.width * PITCHES.room) / (yardPitches + PITCHES.room + exitPitches),
  );
  const roomX = box.x + box.width - exitPitches * pitch - roomWidth;
  const yardWidth = roomX - box.x - 0.3 * pitch;
  const lobbyHeight = lobbyPitches * pitch + lobbyNotes;
  const lobbyWidth = isStepped ? yardWidth - 0.8 * pitch : Math.min(yardWidth, needs.lobby * 0.62 * pitch);
  const door = { y: top + lobbyHeight + (PITCHES.walkway * pitch) / 2 + 0.7 * extra, height: PITCHES.door * pitch };
  const bayY = top + lobbyHeight + PITCHES.walkway * pitch + extra;
  const bay = { x: box.x + 1, y: bayY, width: yardWidth, height: PITCHES.bay * pitch + notes };
  const room = { x: roomX, y: top, width: roomWidth, height: bay.y + bay.height - top };
  const exit = { ...room, x: room.x + room.width + 0.1 * pitch, width: (exitPitches - 0.1) * pitch };
  const mirrored = (seat: Seat): Seat => {
    const x = 2 * bay.x + bay.width - seat.x;
    return { ...seat, x, box: { ...seat.box, x: x - seat.box.width / 2 } };
  };
  const lobby = { x: box.x, y: top, width: lobbyWidth, height: lobbyHeight };
  return {
    box,
    isStepped,
    radius,
    labelSize,
    hasLobbyLabel: true,
    headingY: top - line / 2 - 2,
    footingY: bay.y + bay.height + line / 2 + 1,
    room,
    door,
    bay,
    hook: { x: room.x - 0.62 * pitch, y: top + pitch / 2 },
    seats: {
      lobby: seatsIn(lobby, needs.lobby, isStepped ? radius : 0.62 * radius, isStepped ? noteLines : 0),
      door: [{ x: room.x - radius - 0.14 * pitch, y: door.y, radius, box: room, ...NO_NOTE }],
      // The head of the queue is next to the door.
      bay: seatsIn(bay, Math.max(needs.bay, isStepped ? 2 : 4), radius, noteLines).map(mirrored),
      inside: seatsInside(room, door, needs.inside, radius),
      exit: seatsIn(exit, needs.exit, radius, Math.min(1, noteLines)),
    },
  };
}

export function seatOf({ seats }: Plan, { zone, seat, depth }: Figure): Seat {
  const own = seats[zone][Math.min(seat, seats[zone].length - 1)];
  // A second hold lies on the first like a card on a pile.
  const offset = zone === 'inside' ? depth * own.radius * 0.3 : 0;
  return { ...own, x: own.x + offset, y: own.y + offset };
}
