/** The few words that stand beside what a beat changes. */
import { counted } from '../../../components/wording';
import type { Point } from '../../kit/motion';
import { nameOfThread } from '../../kit/rooms/threads';
import type { MergedBeat } from '../stepping/beats';
import type { StageView } from '../worker';
import { isLap } from './acts';
import type { Layout } from './layout';
import { fieldOf } from './pose';

export interface Remark {
  readonly text: string;
  readonly at: Point;
  readonly side: 'above' | 'below' | 'left' | 'right';
  /** The share of the beat after which it is true. */
  readonly since: number;
}

type Spot = 'yard' | 'room';

function spot(layout: Layout, where: Spot): Pick<Remark, 'at' | 'side'> {
  const { ring, radius, room, array, size, isNarrow, isCrowd } = layout;
  if (isNarrow) return { at: { x: (array.width + size.width) / 2, y: size.height }, side: 'below' };
  // A crowd's lobby reaches beneath the room.
  if (where === 'room' && !isCrowd)
    return { at: { x: room.x + room.width / 2, y: room.y + room.height }, side: 'below' };
  return { at: { x: ring.x, y: ring.y - ring.radius - radius }, side: 'above' };
}

const holdersIn = ({ threads }: StageView): number => threads.filter(({ holds }) => holds.length > 0).length;

function wordsFor(beat: MergedBeat): readonly [text: string, where: Spot, since: number] {
  const { event, before, after, count } = beat;
  if (event.kind === 'wait') return [`${counted(event.seconds, 'second')} pass`, 'yard', 0];
  const [name, { status, holds }] = [nameOfThread(event.thread), after.threads[event.thread]];
  const cells = after.cells.filter(({ state }) => state === 'signalled').length;
  switch (event.name) {
    case 'tas':
    case 'spin-tas':
    case 'retry':
    case 'tas-write':
      if (holds.length > 0) return [holdersIn(after) > 1 ? 'two inside at once!' : `${name} gets in`, 'room', 0.65];
      if (event.result === 0) return [`${name} sees the door open`, 'yard', 0.6];
      return count > 1 ? [`${count} more tries bounce off`, 'yard', 0.3] : [`${name} bounces off`, 'yard', 0.45];
    case 'read-spin':
      if (isLap(beat)) return [`${name} spins a round`, 'yard', 0.1];
      return [event.result === 1 ? 'still shut' : 'the door is open', 'yard', 0.5];
    case 'reserve-cell':
      return [`${name} reserves a cell`, 'yard', 0.4];
    case 'cancel-cell':
      return [`${name} gives its cell back`, 'yard', 0.3];
    case 'set-waiters':
      return [fieldOf(before, 'waiters') ? 'the flag is up already' : 'flag up: “wake me”', 'yard', 0.6];
    case 'clear-waiters':
      return [`${name} lowers the flag`, 'room', 0.6];
    case 'read-waiters':
      return [event.result ? 'flag is up: must signal' : 'flag is down: no signal', 'room', 0.5];
    case 'begin-wait':
      return [status === 'asleep' ? `${name} falls asleep` : 'signalled already', 'yard', 0.65];
    case 'sleep':
      return [`${name} wakes`, 'yard', 0.1];
    case 'free-cell':
      return [`${name} must try again`, 'yard', 0.3];
    case 'critical':
      return [`${name} does its work`, 'room', 0.1];
    case 'release':
      return [`${name} leaves; the door opens`, 'room', 0.7];
    case 'sweep':
      return ['the monitor wakes it', 'yard', 0.7];
    default:
      if (cells === 0) return ['the signal finds no cell', 'room', 0.75];
      return [
        cells < after.cells.length
          ? `${name} signals only one cell`
          : `${name} signals ${cells > 1 ? 'every' : 'the'} cell`,
        'room',
        0.1,
      ];
  }
}

export function remarkOn(layout: Layout, beat: MergedBeat): Remark {
  const [text, where, since] = wordsFor(beat);
  return { text, since, ...spot(layout, where) };
}

export const remarkOnMiss = (layout: Layout): Remark => ({
  text: 'free mutex, but no signal comes',
  since: 0,
  ...spot(layout, 'room'),
});
