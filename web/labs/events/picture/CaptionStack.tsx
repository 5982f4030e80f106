/** The few words that stand beside what has just happened to an event. */
import { sum } from 'd3-array';
import type { ReactElement } from 'react';
import { counted } from '../../../components/wording';
import { Caption } from '../../kit/Picture';
import { textWidth } from '../../kit/text';
import { clockText, durationText, shortDate, timeNear, wallOf } from '../time';
import type { EventsFrame, Remark, Working } from '../worker';
import type { Layout } from './layout';

export interface RunCaption {
  readonly event: string;
  readonly instant: number;
  readonly text: string;
}

function remarkText(remark: Remark, { clock, offset, zone }: EventsFrame): string {
  const time = clockText(clock + offset);
  switch (remark.kind) {
    case 'silent': {
      const count = sum(remark.runs, (each) => each.count);
      return count === 1 ? `${clockText(wallOf(zone, remark.runs[0].first))}, but no run` : 'Silent: not one run';
    }
    case 'resumed':
      return `First run for ${durationText(remark.sinceSeconds)}`;
    case 'kept-time':
      return `Still ${time}, after ${durationText(remark.sinceSeconds)}`;
    case 'drifted':
      return `Now ${time}: ${durationText(Math.abs(remark.bySeconds))} ${remark.bySeconds > 0 ? 'late' : 'early'}`;
    case 'moved':
      return remark.slots > 1
        ? `${counted(remark.slots, 'run')} in one`
        : `Due at ${clockText(remark.slotWall)}, run at ${time}`;
    case 'moved-starts':
      return `Starts at ${time}`;
    case 'stays-moved':
      return `Still ${time}, for good`;
    case 'extra':
      return `An extra run, on ${shortDate(clock + offset)}`;
  }
}

/** At most one for each event, the most telling first. */
export function captionsOf(frame: EventsFrame): RunCaption[] {
  const { remarks, lost, firings, clock, offset, action, change } = frame;
  const isSecondPass = change !== null && change.after < change.before;
  const all = [
    ...remarks.map((remark) => ({ event: remark.event, text: remarkText(remark, frame) })),
    ...lost.map(({ event, count }) => ({ event, text: `${counted(count, 'run')} ${action ? 'jumped over' : 'lost'}` })),
    ...firings.flatMap(({ database, name, fate, plannedFor }) => {
      const usual =
        plannedFor < clock
          ? 'Overdue, so it runs at once'
          : isSecondPass
            ? `Runs at ${clockText(clock + offset)} again`
            : null;
      const text = fate === 'requeued' ? usual : `Its last run: now ${fate}`;
      return text === null ? [] : [{ event: `${database}.${name}`, text }];
    }),
  ];
  return all
    .filter(({ event }, i) => all.findIndex((each) => each.event === event) === i)
    .map((each) => ({ ...each, instant: clock }));
}

export function chosenCaption({ event, run }: Working, { zone, horizon }: EventsFrame): RunCaption {
  const wall = wallOf(zone, run);
  const text = `${run <= horizon ? 'Ran' : 'Will run'} ${shortDate(wall)}, ${clockText(wall)} (${timeNear(run, wall)} UTC)`;
  return { event, instant: run, text };
}

const PITCH = 33;
const ASIDE = 21;
/** Any further past the plot, a caption would cover its lane's count of runs. */
const OVERHANG = 26;
/** A lane this high has room for a caption over its runs. */
const TALL_LANE = 100;
const SHOWN_MAX = 4;

interface Placed {
  readonly text: string;
  /** Its event's. */
  readonly name: string;
  readonly x: number;
  readonly y: number;
}

interface CaptionStackProps {
  readonly layout: Layout;
  readonly captions: readonly Placed[];
  readonly opacity: number;
  /** A caption's place does not tell which event it is of. */
  readonly areNamed: boolean;
  /** A row above the plot. */
  readonly spareY: number;
}

/** They stand ahead of the clock, where nothing is drawn yet. If there is no room there, they go above. */
export function CaptionStack({
  layout: { room, plot, laneHeight },
  captions,
  opacity,
  areNamed,
  spareY,
}: CaptionStackProps): ReactElement | null {
  const named = ({ name, text }: Placed): string => `${name}: ${text[0].toLowerCase()}${text.slice(1)}`;
  const textOf = (caption: Placed): string => (areNamed ? named(caption) : caption.text);
  const inView = captions.filter(({ x }) => x >= plot.left && x <= plot.right).slice(0, SHOWN_MAX);
  const edge = Math.min(room.width, plot.right + OVERHANG);
  const isCramped = inView.some((each) => each.x + ASIDE + textWidth(textOf(each), 15) + 32 > edge);
  if (isCramped && laneHeight < TALL_LANE)
    return (
      <Caption text={named(inView[0])} at={{ x: inView[0].x, y: spareY }} side="on" room={room} opacity={opacity} />
    );
  let floor = Number.NEGATIVE_INFINITY;
  return (
    <>
      {inView
        .toSorted((a, b) => a.y - b.y)
        .map((caption, i) => {
          const [text, { x, y }] = [textOf(caption), caption];
          floor = Math.max(y, floor + PITCH);
          return (
            <Caption
              key={i}
              text={text}
              at={isCramped ? { x, y: y - ASIDE } : { x: x + ASIDE, y: floor }}
              side={isCramped ? 'above' : 'right'}
              room={room}
              opacity={opacity}
            />
          );
        })}
    </>
  );
}
