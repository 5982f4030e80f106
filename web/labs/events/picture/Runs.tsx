/** One event's runs, in either plot. Shapes, not only colours, tell the kinds apart. */

import { range } from 'd3-array';
import { memo, type ReactElement } from 'react';
import { clamp, mix, pulse } from '../../kit/motion';
import { clockText, sqlTime, timeOfDay, wallOf } from '../time';
import type { EventsFrame, LaneView, RunStroke } from '../worker';
import { arrivalOf, type Beats, type Frames } from './beats';
import type { Plot } from './layout';
import styles from './runs.module.css';

const WORDS = { past: 'ran', coming: 'will run', missed: 'never runs', 'utc-rule': 'by the UTC-only rule' } as const;

export type StrokeKind = keyof typeof WORDS | 'odd';

/** How a lane is drawn. */
export interface Pen {
  readonly plot: Plot;
  readonly radius: number;
  /** In the plot by date a run's height is its time of day. In the timeline all are at the lane's, which is 0. */
  readonly yOf: ((time: number) => number) | null;
  readonly showsForecast: boolean;
  readonly showsUtcRule: boolean;
}

/** The outline of a single stroke around the origin. */
export function shapeOf(kind: StrokeKind, radius: number): string {
  const reach = radius * 1.42 + 3;
  if (kind === 'odd') return `M0,${-reach}L${reach},0L0,${reach}L${-reach},0z`;
  if (kind === 'utc-rule') return `M0,${-radius * 0.6}l${radius * 0.65},${radius * 1.1}h${-radius * 1.3}z`;
  return `M${-radius},0a${radius},${radius} 0 1 0 ${2 * radius},0a${radius},${radius} 0 1 0 ${-2 * radius},0z`;
}

interface GlyphProps {
  readonly pen: Pen;
  readonly frame: EventsFrame;
  readonly kind: StrokeKind;
  readonly stroke: RunStroke;
  readonly scale?: number;
}

function Glyph({ pen, frame, kind, stroke: [from, to, time], scale = 1 }: GlyphProps): ReactElement | null {
  const { plot, radius, yOf } = pen;
  const [start, end] = [plot.x(from), plot.x(to)];
  if (scale <= 0 || end < plot.left - radius || start > plot.right + radius) return null;
  const beneath = kind === 'utc-rule' && !yOf ? 1.6 * radius + 2 : 0;
  const y = (yOf && time !== null ? yOf(time) : 0) + beneath;
  const when = (instant: number): string => sqlTime(wallOf(frame.zone, instant));
  const title = kind !== 'odd' && <title>{`${WORDS[kind]} ${when(from)}${to > from ? ` to ${when(to)}` : ''}`}</title>;
  if (to === from)
    return (
      <path
        className={styles.stroke}
        data-run={kind}
        d={shapeOf(kind, kind === 'utc-rule' && yOf ? 1.5 * radius : radius)}
        transform={`translate(${start} ${y}) scale(${scale})`}
      >
        {title}
      </path>
    );
  const [left, right] = [start, end].map((x) => clamp(x, plot.left - 10, plot.right + 10));

  const isAllDay = yOf !== null && time === null;
  // A band of a few close runs must not look smaller than one of them.
  const isShort = end - start < 2 * radius && (kind === 'past' || kind === 'coming');
  const overhang = isShort ? radius : kind === 'missed' ? 6 : 3;
  const half = isShort ? radius : kind === 'utc-rule' ? 1.5 : (yOf ? 3 : 5) + (kind === 'missed' ? 5 : 0);
  return (
    <rect
      className={styles.stroke}
      data-run={kind}
      data-all-day={isAllDay || undefined}
      x={left - overhang}
      y={isAllDay ? plot.top : y - half}
      width={right - left + 2 * overhang}
      height={isAllDay ? plot.bottom - plot.top : 2 * half}
      rx={isShort ? radius : 3}
    >
      {title}
    </rect>
  );
}

/** The kinds that appear as time reaches them, each over the one before. */
function reachedKinds(
  lane: LaneView,
  { showsUtcRule }: Pen,
  { zone }: EventsFrame,
): [StrokeKind, readonly RunStroke[]][] {
  return [
    ['utc-rule', showsUtcRule ? lane.underUtcRule : []],
    ['missed', lane.missed],
    ['odd', lane.odd.map(({ instant }): RunStroke => [instant, instant, timeOfDay(wallOf(zone, instant))])],
    ['past', lane.past],
  ];
}

interface StillProps {
  readonly pen: Pen;
  readonly frame: EventsFrame;
  readonly lane: LaneView;
  /** Strokes that end after this are not yet still. */
  readonly known: number;
}

/** What does not move in this step: all that was there before it, and the forecast if that is shown. */
export const StillRuns = memo(({ pen, frame, lane, known }: StillProps): ReactElement => {
  const ahead = pen.showsForecast ? lane.coming : [];
  const isStill = (kind: StrokeKind, [, to]: RunStroke): boolean =>
    to <= known || (pen.showsForecast && kind !== 'past');
  // A long band goes beneath all else, and a ring over its diamond.
  const kinds = reachedKinds(lane, pen, frame).toSpliced(
    ahead.some(([from, to]) => pen.plot.x(to) - pen.plot.x(from) >= 2 * pen.radius) ? 0 : 3,
    0,
    ['coming', ahead],
  );
  return (
    <>
      {kinds.map(([kind, strokes]) =>
        strokes.map(
          (stroke, i) => isStill(kind, stroke) && <Glyph key={i} pen={pen} frame={frame} kind={kind} stroke={stroke} />,
        ),
      )}
    </>
  );
});

interface ArrivingProps extends Omit<StillProps, 'frame'> {
  readonly frames: Frames;
  readonly beats: Beats;
}

export function ArrivingRuns({ pen, frames, beats, lane, known }: ArrivingProps): ReactElement {
  const { after } = frames;
  const reached = Math.min(Math.floor(beats.now), beats.landing > 0 ? after.horizon : after.clock - 1);
  const last = lane.past.at(-1);
  const ripple = last && last[1] > known ? pulse(beats.requeuing) : 0;
  const arriving = reachedKinds(lane, pen, after).flatMap(([kind, strokes]) =>
    (pen.showsForecast && kind !== 'past' ? [] : strokes)
      .filter(([from, to]) => to > known && from <= after.horizon)
      .map((stroke) => ({ kind, stroke })),
  );
  return (
    <>
      {pen.showsForecast && beats.landing < 1 && last && last[1] > known && last[0] === last[1] && (
        <Glyph pen={pen} frame={after} kind="coming" stroke={last} />
      )}
      {last && ripple > 0 && (
        <circle
          className={styles.ripple}
          cx={pen.plot.x(last[1])}
          cy={pen.yOf?.(last[2] ?? 0) ?? 0}
          r={pen.radius * (1 + 1.3 * beats.requeuing)}
          opacity={ripple}
        />
      )}
      {arriving.map(({ kind, stroke }, i) => {
        const [from, to, time] = stroke;
        if (to > from)
          return (
            from <= reached && (
              <Glyph key={i} pen={pen} frame={after} kind={kind} stroke={[from, Math.min(to, reached), time]} />
            )
          );
        const share = arrivalOf(from, frames, beats);

        return <Glyph key={i} pen={pen} frame={after} kind={kind} stroke={stroke} scale={share + 0.5 * pulse(share)} />;
      })}
    </>
  );
}

interface TraceProps {
  readonly pen: Pen;
  readonly strokes: readonly RunStroke[];
  readonly kind: StrokeKind;
  /** It is drawn up to this instant, and its last leg is this far grown. */
  readonly until?: number;
  readonly grown?: number;
}

/** The line from run to run in the plot by date. Runs that come several times a day make no line. */
export function Trace({
  pen,
  strokes,
  kind,
  until = Number.POSITIVE_INFINITY,
  grown = 1,
}: TraceProps): ReactElement | null {
  const { plot, yOf, radius } = pen;
  const isDaily = strokes.every(
    ([from, , time], i) => time !== null && (i === 0 || from - strokes[i - 1][1] > 20 * 3600),
  );
  if (!yOf || !isDaily) return null;
  const points = strokes.flatMap(([from, to, time]) =>
    from > until ? [] : [...new Set([from, Math.min(to, until)])].map((at) => ({ x: plot.x(at), y: yOf(time ?? 0) })),
  );
  const drawn = points.map((point, i) => (i > 0 && i === points.length - 1 ? mix(points[i - 1], point, grown) : point));
  const d = drawn.map(({ x, y }, i) => `${i === 0 ? 'M' : 'L'}${x},${y}`).join('');
  return (
    <path
      className={styles.trace}
      data-trace={kind}
      d={d}
      strokeWidth={kind === 'past' ? Math.max(2, (radius - 5) * 0.75) : 1.5}
    />
  );
}

const RINGS_MAX = 8;

interface DueProps {
  readonly pen: Pen;
  readonly event: string;
  readonly frames: Frames;
  readonly beats: Beats;
}

/** The times on a schedule that lie in a gap. They wait where the old clock has them, and the jump sweeps them into one. */
export function Due({ pen, event, frames: { before, after }, beats }: DueProps): ReactElement | null {
  const holder = after.inGap.length > 0 ? after : before;
  const due = holder.inGap.find((each) => each.event === event);
  const opacity = after.kind === 'eve' ? beats.landing : after.kind === 'change' ? 1 : 1 - beats.landing;
  if (!due || !holder.change || opacity <= 0) return null;
  const { plot, radius, yOf } = pen;
  const { slotWall, delaySeconds, everySeconds, slots } = due;
  const { instant, after: offset } = holder.change;
  const swept = after.kind === 'eve' ? 0 : after.kind === 'change' ? beats.turning : 1;
  const stride = Math.max(1, (slots - 1) / (RINGS_MAX - 1));
  return (
    <g className={styles.due} opacity={opacity}>
      {range(Math.min(slots, RINGS_MAX)).map((i) => {
        const later = Math.round(i * stride) * everySeconds;
        const x = plot.x(instant + (yOf ? 0 : (delaySeconds + later) * (1 - swept)));
        const y = yOf?.(timeOfDay(mix(slotWall + later, instant + offset, swept))) ?? 0;
        return (
          <g key={i} transform={`translate(${x} ${y})`} data-due>
            <circle r={radius} />
            {slots === 1 && swept < 0.5 && (
              <text x={radius + 6} y={yOf ? 0 : -10} opacity={1 - 2 * swept}>
                due at {clockText(slotWall)}
              </text>
            )}
          </g>
        );
      })}
    </g>
  );
}
