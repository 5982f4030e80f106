/** Each event's name, and its runs: on a rail of its own in the timeline, or among the others' in the plot by date. */

import { min, pairs } from 'd3-array';
import { memo, type ReactElement, useMemo } from 'react';
import { hue } from '../../../components/styles/hue';
import { clamp, type Matched, mix, presence } from '../../kit/motion';
import { fitted, LABEL_SIZE, textWidth } from '../../kit/text';
import { timeOfDay, wallOf } from '../time';
import { hover } from '../view';
import type { LaneView } from '../worker';
import type { Beats, Frames } from './beats';
import { type Layout, laneY } from './layout';
import { ArrivingRuns, Due, type Pen, StillRuns, Trace } from './Runs';
import type { Row } from './rows';
import styles from './runs.module.css';

const TWO_LINES_HEIGHT = 32;
/** Two runs that happen to be closer than this overlap, so that the rest need not be specks. */
const CLOSE_PIXELS = 22;

export const rowY = (layout: Layout, { from, to, item }: Matched<Row>, share: number): number =>
  laneY(layout, mix((from ?? item).index, (to ?? item).index, share));

export const RowLabel = memo(({ layout, row }: { readonly layout: Layout; readonly row: Row }): ReactElement => {
  const { laneHeight, nameWidth, hasCounts, room } = layout;
  const isLit = hover.use(({ lit }) => lit === row.event);
  const width = nameWidth - 10;
  const size = clamp(Math.min(laneHeight * 0.38, width / (0.6 * row.name.length)), LABEL_SIZE, 19);
  const hasRemark = laneHeight >= TWO_LINES_HEIGHT;
  const remark = row.remarks.find((each) => textWidth(each) * 0.94 <= width) ?? fitted(row.remarks.at(-1) ?? '', width);
  const isEnded = row.state !== 'enabled' || undefined;
  return (
    <g style={hue(row.hue)} data-row={row.event} {...hover.pointingAt(row.event)}>
      <title>{row.title}</title>
      {isLit && (
        <rect
          className={styles.lit}
          y={-laneHeight / 2}
          width={hasCounts ? room.width : nameWidth}
          height={laneHeight}
          rx={6}
        />
      )}
      <text
        className={styles.name}
        x={2}
        y={hasRemark ? -size / 2 - 1 : 0}
        fontSize={size}
        data-gone={row.state === 'gone' || undefined}
      >
        {fitted(row.name, width, size, 'mono')}
      </text>
      {hasRemark && (
        <text className={styles.remark} x={2} y={size / 2 + 1} data-ended={isEnded}>
          {remark}
        </text>
      )}
      {hasCounts && (
        <text
          className={styles.remark}
          x={room.width - 2}
          textAnchor="end"
          data-ended={(!hasRemark && isEnded) || undefined}
        >
          {!hasRemark && isEnded ? remark : row.count}
        </text>
      )}
    </g>
  );
});

/** As large as the lane and the crowd in it allow. By date, earlier lanes are larger, so that two at one spot both show. */
function radiusOf(lane: LaneView, layout: Layout, { plot, yOf }: Omit<Pen, 'radius'>, row: number): number {
  const mean = (plot.right - plot.left) / Math.max(1, lane.count + lane.missed.length);
  const gaps = pairs([...lane.past, ...lane.coming], ([, end], [start]) => plot.x(start) - plot.x(end));
  const apart = Math.min(mean, Math.max(CLOSE_PIXELS, 1.25 * (min(gaps) ?? mean)));
  const largest = yOf
    ? row % 2 === 0
      ? 15
      : 9.5
    : Math.min(layout.laneHeight < 90 ? 14 : 19, layout.laneHeight * 0.28);
  return clamp(apart * (yOf && row % 2 === 1 ? 0.22 : 0.38), 3.5, largest);
}

interface LaneProps {
  readonly layout: Layout;
  readonly pair: Matched<Row>;
  readonly pen: Omit<Pen, 'radius'>;
  readonly frames: Frames;
  readonly beats: Beats;
  /** The run that the user chose, if it is this event's. */
  readonly chosen: number | null;
  /** The window moves in this step. */
  readonly isTurning: boolean;
}

export function Lane({ layout, pair, pen: shared, frames, beats, chosen, isTurning }: LaneProps): ReactElement | null {
  const { before, after } = frames;
  const { event, lane, index } = pair.item;
  // A frame has the strokes in and near its own window, so a page that turns far shows the old ones as it leaves.
  const still = (isTurning && beats.passing < 0.5 && pair.from?.lane) || lane;
  const radius = useMemo(() => (still ? radiusOf(still, layout, shared, index) : 0), [still, layout, shared, index]);
  const pen = useMemo(() => ({ ...shared, radius }), [shared, radius]);
  const isDimmed = hover.use(({ lit }) => shared.yOf !== null && lit !== null && lit !== event);
  if (!lane || !still) return null;
  const { plot, yOf, showsForecast, showsUtcRule } = pen;
  const y = yOf ? 0 : rowY(layout, pair, beats.requeuing);
  const hasFired = after.firings.some(({ database, name }) => `${database}.${name}` === event);
  const known = hasFired ? Math.min(before.horizon, after.clock - 1) : before.horizon;
  // A statement may change the forecast, and then the old one fades into the new.
  const earlier = after.action && showsForecast && beats.landing < 1 ? pair.from?.lane : null;
  const isLanding = hasFired && beats.landing > 0;
  return (
    <g
      style={hue(pair.item.hue)}
      transform={`translate(0 ${y})`}
      opacity={presence(pair, beats.landing) * (isDimmed ? 0.25 : 1)}
      data-lane={event}
      {...hover.pointingAt(event)}
    >
      {!yOf && <path className={styles.rail} d={`M${plot.left},0H${plot.right}`} />}
      {showsUtcRule && (
        <Trace
          pen={pen}
          kind="utc-rule"
          strokes={lane.underUtcRule}
          until={showsForecast ? undefined : Math.min(beats.now, after.horizon)}
        />
      )}
      {showsForecast && <Trace pen={pen} kind="coming" strokes={[...lane.past.slice(-2), ...lane.coming]} />}
      <Trace
        pen={pen}
        kind="past"
        strokes={lane.past}
        until={isLanding ? after.clock : known}
        grown={isLanding ? beats.landing : 1}
      />
      {earlier && (
        <g opacity={1 - beats.landing}>
          <StillRuns pen={pen} frame={before} lane={earlier} known={known} />
        </g>
      )}
      <g opacity={earlier ? beats.landing : 1}>
        <StillRuns pen={pen} frame={after} lane={still} known={known} />
      </g>
      <Due pen={pen} event={event} frames={frames} beats={beats} />
      <ArrivingRuns pen={pen} frames={frames} beats={beats} lane={lane} known={known} />
      {chosen !== null && (
        <circle
          className={styles.chosen}
          cx={plot.x(chosen)}
          cy={yOf?.(timeOfDay(wallOf(after.zone, chosen))) ?? 0}
          r={radius + 4}
        />
      )}
    </g>
  );
}
