/** The scheduler's queue as cards. One that falls due lights up, and then slides to its new place past the others. */
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { part } from '../../../player/surroundings';
import { clamp, matched, mix, presence, pulse, translated } from '../../kit/motion';
import { fitted, LABEL_SIZE, textWidth } from '../../kit/text';
import { namingOf } from '../names';
import { roughly } from '../time';
import { hover } from '../view';
import type { EventsFrame } from '../worker';
import type { Beats, Frames } from './beats';
import { Heading } from './Heading';
import { QUEUE_TITLE_HEIGHT, type QueuePlace } from './layout';
import styles from './queue.module.css';

const UNITS = { second: 's', minute: 'min', hour: 'h', day: 'days' } as const;
const ROOMY_WIDTH = 190;
/** How far a card steps out of line to pass the others. */
const ASIDE_PIXELS = 22;

function waitText(seconds: number, isRoomy: boolean): string {
  if (seconds <= 0) return 'now';
  const [count, unit] = roughly(Math.max(1, seconds));
  return isRoomy ? `in ${count} ${UNITS[unit]}` : `${count}${unit[0]}`;
}

interface QueueProps {
  readonly place: QueuePlace;
  readonly frames: Frames;
  readonly beats: Beats;
}

export function Queue({ place, frames: { before, after }, beats }: QueueProps): ReactElement {
  const { width, cards, pitch } = place;
  const { now, passing, requeuing } = beats;
  const lit = hover.use((state) => state.lit);
  const height = pitch - clamp(pitch / 6, 3, 8);
  const [size, isRoomy] = [clamp(Math.min(height * 0.46, width / 16), LABEL_SIZE, 18), width >= ROOMY_WIDTH];
  const padding = isRoomy ? 10 : 6;
  const front = ({ queue }: EventsFrame) => queue.slice(0, cards).map((entry, row) => ({ ...entry, row }));
  const hasFired = (event: string): boolean => after.firings.some((each) => `${each.database}.${each.name}` === event);
  // One that is beyond the front of the queue comes from just below it, and one that is not in it at all stays put.
  const beyond = ({ queue }: EventsFrame, event: string, row: number): number =>
    queue.some((each) => each.event === event) ? cards - 0.5 : row;
  const told = requeuing < 0.5 ? before : after;
  const note =
    told.scheduler !== 'ON'
      ? `scheduler ${told.scheduler.toLowerCase()}`
      : told.queue.length > cards
        ? `${told.queue.length - cards} more`
        : '';
  const pairs = matched(front(before), front(after), ({ event }) => event);
  return (
    <g transform={translated(place)} {...part('The queue', `Queue in UTC · scheduler ${after.scheduler}`)} data-queue>
      {textWidth(note) < width - 52 && (
        <Heading
          text={isRoomy && textWidth(note) < width - 100 ? 'The queue' : 'Queue'}
          term="queue"
          y={QUEUE_TITLE_HEIGHT / 2 - 3}
          size={Math.min(size, 17)}
        />
      )}
      <text
        className={styles.note}
        x={width - 2}
        y={QUEUE_TITLE_HEIGHT / 2 - 3}
        data-off={told.scheduler !== 'ON' || undefined}
      >
        {note}
      </text>
      {told.queue.length === 0 && (
        <g
          className={styles.empty}
          transform={`translate(0 ${QUEUE_TITLE_HEIGHT})`}
          opacity={Math.abs(2 * requeuing - 1)}
        >
          <rect width={width} height={height} rx={8} />
          <text x={width / 2} y={height / 2}>
            empty
          </text>
        </g>
      )}
      {pairs
        .toSorted((a, b) => Number(hasFired(a.item.event)) - Number(hasFired(b.item.event)))
        .map((pair) => {
          const { from, to, item } = pair;
          const { event } = item;
          const [start, end] = [
            from?.row ?? beyond(before, event, item.row),
            to?.row ?? beyond(after, event, item.row),
          ];
          const isFired = hasFired(event) && passing === 1;
          const isRunning = isFired && (requeuing < 0.5 || !to);
          const wait = waitText(((requeuing < 0.5 ? from : to) ?? item).at - now, isRoomy);
          const { name, hue: number } = namingOf(event, to ? after : before);
          const aside = isFired && start !== end ? -ASIDE_PIXELS * pulse(requeuing) : 0;
          const reloading = after.action?.kind === 'restart' ? pulse(requeuing) : 0;
          return (
            <g
              key={event}
              className={styles.card}
              style={hue(number)}
              transform={translated({ x: aside, y: QUEUE_TITLE_HEIGHT + mix(start, end, requeuing) * pitch })}
              opacity={presence(pair, requeuing) * (1 - reloading)}
              data-card={event}
              data-state={isRunning ? 'running' : isFired || lit === event ? 'marked' : undefined}
              {...hover.pointingAt(event)}
            >
              <rect width={width} height={height} rx={Math.min(9, height / 3)} />
              <text className={styles.name} x={padding} y={height / 2} fontSize={size}>
                {fitted(name, width - 2 * padding - textWidth(wait, size - 1) - 4, size, 'mono')}
              </text>
              <text x={width - padding} y={height / 2} textAnchor="end" fontSize={Math.max(LABEL_SIZE, size - 1)}>
                {wait}
              </text>
            </g>
          );
        })}
    </g>
  );
}
