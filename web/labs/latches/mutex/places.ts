/** Where each thread stands, by the engine's state, and the way from one place to another. */
import type { Point } from '../../kit/motion';
import { nameOfThread } from '../../kit/rooms/threads';
import { curve, type Route } from '../stepping/routes';
import type { StageView, ThreadView } from '../worker';
import { type Layout, onRing } from './layout';

export interface Place extends Point {
  readonly area: 'lobby' | 'ring' | 'cell' | 'threshold' | 'inside' | 'exit';
}

function insideSeat({ room, door, radius }: Layout, index: number, count: number): Point {
  const pitch = Math.min(2.2 * radius, (room.width - 2 * radius - 10) / Math.max(1, count - 1));
  return { x: room.x + room.width / 2 + (index - (count - 1) / 2) * pitch, y: door.y };
}

/** A thread that has reserved a cell is still awake and on the ring. It goes there only to wait. */
export function placeOf(layout: Layout, view: StageView, { id, isMonitor, status, next }: ThreadView): Place {
  if (isMonitor) return { area: 'lobby', ...layout.lobby[id] };
  // The owner came in last, so if a fault has let several in, it is the nearest to the door.
  const isOwner = (thread: number): number =>
    Number(view.latches[0].fields.some(([name, value]) => name === 'owner' && value === nameOfThread(thread)));
  const holders = view.threads
    .filter(({ holds }) => holds.length > 0)
    .map((each) => each.id)
    .sort((a, b) => isOwner(b) - isOwner(a));
  if (holders.includes(id)) return { area: 'inside', ...insideSeat(layout, holders.indexOf(id), holders.length) };
  const cell = view.cells.find(({ thread }) => thread === id);
  if (cell && (next === 'sleep' || next === 'free-cell')) return { area: 'cell', ...layout.cells[cell.index].seat };
  if (next === 'tas') return { area: 'lobby', ...layout.lobby[id] };
  if (next === 'tas-write') {
    const { doorstep, radius } = layout;
    return {
      area: 'threshold',
      x: doorstep.x - 4 - (id >> 1) * 0.6 * radius,
      y: doorstep.y + (id % 2) * 2.15 * radius,
    };
  }
  const hasLeft = status === 'finished' || status === 'leaving' || status === 'holding';
  return hasLeft ? { area: 'exit', ...layout.exits[id] } : { area: 'ring', ...onRing(layout, id) };
}

/** The only ways into the room and out of it are its doors. Any other way past it leads beneath it. */
function stopsBetween(layout: Layout, from: Place, to: Place): Route {
  const { room, door, doorstep, underpass, radius } = layout;
  if (from.area === to.area) return [from, to];
  const porch = { x: room.x + room.width + radius + 2, y: door.y };
  if (to.area === 'inside') return [...stopsBetween(layout, from, { area: 'threshold', ...doorstep }), to];
  if (from.area === 'inside') return [from, ...stopsBetween(layout, { area: 'exit', ...porch }, to)];
  const roundTheRoom = (place: Place, other: Place): Point[] => {
    if (place.area === 'exit') return [{ x: place.x, y: underpass }];
    return other.x > doorstep.x && place.area !== 'lobby' ? [{ x: doorstep.x, y: underpass }] : [];
  };
  return [from, ...roundTheRoom(from, to), ...roundTheRoom(to, from), to];
}

export const routeBetween = (layout: Layout, from: Place, to: Place): Route =>
  stopsBetween(layout, from, to).map(({ x, y }) => ({ x, y }));

/** A thread that has left reaches over the roof and the flag's label, and comes down on the flag from above. */
export function flagRoute({ flag }: Layout, from: Place, to: Point): Route {
  if (from.area !== 'exit') return [{ x: from.x, y: from.y }, to];
  const [near, far] = [from, to].map(({ x }) => ({ x, y: flag.top - flag.height }));
  return curve({ x: from.x, y: from.y }, near, near, near, far, far, to);
}

/** A signal flies over the roof to the near side of a cell. The monitor, which stands close by, sends it straight. */
export function signalRoute({ room, array, cells, radius }: Layout, from: Place, index: number): Route {
  const cell = cells[index];
  const end = { x: cell.x + cell.width - 2, y: cell.y + cell.height / 2 };
  const near = array.x + array.width + (room.x - array.width) * 0.25;
  if (from.area !== 'exit') return curve(from, { x: near, y: end.y }, end);
  const high = room.y * 0.02;
  const start = { x: from.x, y: from.y - radius };
  return curve(
    start,
    { x: from.x + radius, y: high },
    { x: room.x, y: high },
    { x: near, y: high },
    { x: near, y: end.y },
    end,
  );
}
