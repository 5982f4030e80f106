/** The plot under the clocks, at one point of a step: either a lane for each event, or the time of day by date. */

import { scaleLinear } from 'd3-scale';
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { type MouseEvent, type ReactElement, useCallback, useId, useMemo } from 'react';
import { pointIn } from '../../../components/pointer';
import { part } from '../../../player/surroundings';
import { clamp, matched, mix, presence } from '../../kit/motion';
import { fitted } from '../../kit/text';
import { inView, moveWindow, selectRun } from '../commands';
import { cityOf, DAY, fullDate, longDate, timeOfDay, wallOf } from '../time';
import { type EventsView, hover } from '../view';
import type { Window, ZoneHistory } from '../worker';
import { Axis, Beyond, Changes } from './Axes';
import type { Beats, Frames } from './beats';
import { CaptionStack, captionsOf, chosenCaption } from './CaptionStack';
import { DayAxis, dayRangeOf } from './DayAxis';
import { Lane, RowLabel, rowY } from './Lanes';
import { Legend } from './Legend';
import { type Bounds, type Layout, laneY, plotOf } from './layout';
import styles from './plot.module.css';
import { rowCount, rowsOf } from './rows';

const DRAG_PIXELS_MIN = 4;

type Zooming = D3ZoomEvent<SVGGElement, unknown>;

/**
 * Moving the window by hand. Dragging pans, and a pinch or the wheel with Ctrl zooms. The plain wheel is left for
 * scrolling. Gives the ref of the element that takes the gestures.
 */
function usePanZoom({ left, right }: Bounds): (element: SVGGElement) => () => void {
  return useCallback(
    (element) => {
      const surface = select(element);
      // The window also moves in other ways, so d3's transform counts only as a change from the last one.
      let last = zoomIdentity;
      const behaviour = zoom<SVGGElement, unknown>()
        .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button))
        .wheelDelta(({ deltaY }: WheelEvent) => clamp(-deltaY / 100, -1, 1))
        .clickDistance(DRAG_PIXELS_MIN)
        .on('zoom', ({ transform, sourceEvent }: Zooming) => {
          const { from, to } = inView().window;
          const instantAt = scaleLinear([left, right], [from, to]);
          const [start, end] = [left, right].map((x) => instantAt(last.applyX(transform.invertX(x))));
          last = transform;
          if (sourceEvent) moveWindow({ from: start, to: end });
        });
      // A double click would start a transition, and nothing but the projector may animate.
      surface.call(behaviour).on('dblclick.zoom', null).call(behaviour.transform, zoomIdentity);
      return () => void surface.on('.zoom', null);
    },
    [left, right],
  );
}

const UTC: ZoneHistory = { name: 'UTC', offset: 0, changes: [] };
const NEAR_PIXELS = 8;

function titleOf(zone: ZoneHistory, { from, to }: Window): string {
  return to - from <= DAY
    ? longDate(wallOf(zone, (from + to) / 2))
    : `${fullDate(wallOf(zone, from))} to ${fullDate(wallOf(zone, to))}`;
}

/** The same object for as long as the two ends stay, so that what stands still is not drawn again. */
function useBetween([before, after]: readonly Window[], share: number): Window {
  const { from, to } = mix(before, after, share);
  return useMemo(() => ({ from, to }), [from, to]);
}

export interface PlottedProps {
  readonly layout: Layout;
  readonly view: EventsView;
  readonly frames: Frames;
  /** The window at either end of the step. */
  readonly windows: readonly Window[];
  readonly beats: Beats;
  readonly firstRow: number;
  readonly start: number;
}

export function Plotted({ layout, view, frames, windows, beats, firstRow, start }: PlottedProps): ReactElement {
  const { before, after } = frames;
  const { zone, working } = after;
  const { showsForecast, showsUtcRule, selected } = view;
  const { now, offset, changesMade, passing, landing, requeuing } = beats;
  const { lanesShown, nameWidth } = layout;
  const { left, right, top, bottom } = layout.plot;
  const isByDate = view.plot === 'by-date';
  const [clip, panZoom] = [useId(), usePanZoom(layout.plot)];

  const rows = useMemo(
    () => [before, after].map((frame) => rowsOf(frame, firstRow, lanesShown, showsForecast)),
    [before, after, firstRow, lanesShown, showsForecast],
  );
  const pairs = useMemo(() => matched(rows[0], rows[1], ({ event }) => event), [rows]);
  const ranges = useMemo(
    () =>
      rows.map((each, i) =>
        dayRangeOf(isByDate ? each.flatMap(({ lane }) => lane ?? []) : [], windows[i], showsUtcRule),
      ),
    [rows, windows, isByDate, showsUtcRule],
  );
  const [window, range] = [useBetween(windows, passing), useBetween(ranges, after.action ? landing : passing)];
  const pen = useMemo(() => {
    const yOf = (time: number): number => bottom - ((time - range.from) / (range.to - range.from)) * (bottom - top);
    return {
      plot: plotOf({ left, right, top, bottom }, window),
      yOf: isByDate ? yOf : null,
      showsForecast,
      showsUtcRule,
    };
  }, [left, right, top, bottom, window, range, isByDate, showsForecast, showsUtcRule]);
  const setZone = useMemo(() => {
    const made = zone.changes.slice(0, changesMade);
    return {
      ...zone,
      changes: made.map((change, i) => (i === changesMade - 1 ? { ...change, after: offset } : change)),
    };
  }, [zone, changesMade, offset]);
  const { plot, yOf } = pen;
  const shownZone = showsForecast || isByDate ? zone : setZone;
  const title = useMemo(() => titleOf(zone, windows[1]), [zone, windows]);
  const chosen = selected && working && (showsForecast || working.run <= after.horizon) ? working : null;
  const captions = useMemo(() => (chosen ? [chosenCaption(chosen, after)] : captionsOf(after)), [chosen, after]);

  function onClick(event: MouseEvent<SVGGElement>): void {
    const { x, y } = pointIn(event.currentTarget.ownerSVGElement ?? event.currentTarget, event);
    const seconds = (window.to - window.from) / (right - left);
    const isOnName = x < nameWidth;
    const instant = isOnName ? after.clock + 1 : Math.round(window.from + (x - left) * seconds);
    const isHit = (index: number, name: string): boolean =>
      isByDate && !isOnName
        ? name === hover.use.getState().lit
        : Math.abs(laneY(layout, index) - y) <= layout.laneHeight / 2;
    const lane = rows[1].find((row) => isHit(row.index, row.event))?.lane;
    const isMissed = lane?.missed.some(
      ([from, to]) => Math.abs(clamp(instant, from, to) - instant) < NEAR_PIXELS * seconds,
    );
    selectRun(lane ? { event: lane.event, instant, which: isMissed || isOnName ? 'next' : 'nearest' } : null);
  }

  const [presentX, hidden] = [plot.x(now), rowCount(after) - rows[1].length];
  const wallName = fitted(`${cityOf(zone.name)}${layout.isNarrow ? '' : isByDate ? ' date' : ' clock'}`, nameWidth - 8);
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the box around the picture takes the same from the keyboard
    <g onClick={onClick} {...part('The plot', title)}>
      <clipPath id={clip}>
        <rect x={left} y={top - 16} width={right - left} height={bottom - top + 32} />
      </clipPath>
      {plot.x(start) > left && (
        <rect
          className={styles.unborn}
          x={left}
          y={top}
          width={Math.min(right, plot.x(start)) - left}
          height={bottom - top}
        />
      )}
      <Beyond plot={plot} />
      {yOf && <DayAxis plot={plot} range={range} yOf={yOf} zone={zone} />}
      <Changes plot={plot} zone={zone} shown={shownZone} noteY={top - (isByDate ? 13 : 35)} />
      {!isByDate && <Axis plot={plot} zone={shownZone} name={wallName} side="top" />}
      <Axis
        plot={plot}
        zone={isByDate ? zone : UTC}
        name={isByDate ? wallName : 'UTC'}
        side="bottom"
        hasGrid={isByDate}
      />
      {pairs.map((pair) => (
        <g key={pair.key} transform={`translate(0 ${rowY(layout, pair, requeuing)})`} opacity={presence(pair, landing)}>
          <RowLabel layout={layout} row={(landing < 0.5 ? pair.from : pair.to) ?? pair.item} />
        </g>
      ))}
      {pairs.length === 0 && (
        <text className={styles.soft} x={2} y={(top + bottom) / 2}>
          No events
        </text>
      )}
      {hidden > 0 && (
        <text className={styles.soft} x={2} y={top - (isByDate ? 13 : 35)}>
          {layout.isNarrow ? '' : 'scroll: '}
          {firstRow + 1}–{firstRow + rows[1].length} of {rowCount(after)}
        </text>
      )}
      <g ref={panZoom} className={styles.surface} clipPath={`url(#${clip})`}>
        <rect x={left} y={top} width={right - left} height={bottom - top} fill="transparent" data-surface />
        <path
          className={styles.now}
          d={`M0,${top}V${bottom}M-5,${top}h10l-5,7z`}
          transform={`translate(${clamp(presentX, left - 20, right + 20)} 0)`}
          data-now
        />
        {pairs.map((pair) => (
          <Lane
            key={pair.key}
            isTurning={windows[0].from !== windows[1].from}
            layout={layout}
            pair={pair}
            pen={pen}
            frames={frames}
            beats={beats}
            chosen={chosen?.event === pair.key ? chosen.run : null}
          />
        ))}
      </g>
      <Legend
        layout={layout}
        title={title}
        frame={landing < 0.5 ? before : after}
        showsForecast={showsForecast}
        showsUtcRule={showsUtcRule}
      />
      <CaptionStack
        layout={layout}
        areNamed={isByDate && captions.length > 1}
        spareY={top - (isByDate ? 15 : 38)}
        opacity={chosen ? 1 : 2 * landing - 1}
        captions={captions.flatMap(({ event, instant, text }) => {
          const row = rows[1].find((each) => each.event === event);
          const wall = instant === after.clock ? instant + after.offset : wallOf(zone, instant);

          return row
            ? [{ text, name: row.name, x: plot.x(instant), y: yOf?.(timeOfDay(wall)) ?? laneY(layout, row.index) }]
            : [];
        })}
      />
    </g>
  );
}
