import classes from 'clsx';
import { type CSSProperties, type ReactElement, useEffect, useRef } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { Button } from '../../../components/widgets/Button';
import { Panel } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import type { EventsFrame, EventView, Window, ZoneHistory } from '../../../workers/events';
import { centreOn, exportCsv, selectRun, setResolution } from '../commands';
import { exportSvg } from '../export';
import { scheduleText, shortName } from '../narration';
import { pointingAt, useEvents } from '../store';
import { cityOf, DAY, fullDate, HOUR, longDate, MINUTE, wallOf, YEAR } from '../time';
import { Axis, Changes, type Plot } from './Axes';
import { Lane } from './Lane';
import './timeline.css';
import { usePanZoom } from './usePanZoom';

const UTC: ZoneHistory = { name: 'UTC', offset: 0, changes: [] };
const SPANS = [
  ['10 years', 10 * YEAR],
  ['a year', YEAR],
  ['a month', 31 * DAY],
  ['a week', 7 * DAY],
  ['a day', DAY],
  ['5 hours', 5 * HOUR],
  ['10 minutes', 10 * MINUTE],
  ['20 seconds', 20],
] as const;
const UNITS = [
  ['year', YEAR],
  ['month', YEAR / 12],
  ['day', DAY],
  ['hour', HOUR],
  ['minute', MINUTE],
] as const;
/** A window within this share of a span on the menu goes by that span's name. */
const SPAN_TOLERANCE = 0.1;
const MARGIN = { top: 58, bottom: 24 } as const;
const LANE_HEIGHT = { min: 44, max: 110 } as const;
const APART_PIXELS = 8;
const HUES = 5;

const cut = (text: string, pixels: number, each: number): string =>
  text.length * each > pixels ? `${text.slice(0, pixels / each - 1)}…` : text;

function spanName(seconds: number): string {
  const [unit, length] = UNITS.find(([, each]) => seconds >= 2 * each) ?? ['second', 1];
  return counted(Math.round(seconds / length), unit);
}

function titleOf(zone: ZoneHistory, { from, to }: Window): string {
  return to - from <= DAY
    ? longDate(wallOf(zone, (from + to) / 2))
    : `${fullDate(wallOf(zone, from))} to ${fullDate(wallOf(zone, to))}`;
}

function remarkOn({ exists, status, zone, isRunnable }: EventView, count: number, shown: ZoneHistory): string {
  const state = !exists ? 'dropped' : status === 'ENABLED' ? counted(count, 'run') : 'disabled';
  return [state, ...(zone === shown.name ? [] : [cityOf(zone)]), ...(isRunnable ? [] : ['body not run'])].join(' · ');
}

export function Timeline({ frame }: { readonly frame: EventsFrame }): ReactElement {
  const [sizeRef, { width, height: room }] = useSize();
  const picture = useRef<SVGSVGElement>(null);
  const { window, scene, litEvent, showsUtcRule } = useEvents();
  const { lanes, events, zone, clock, working } = frame;
  const span = window.to - window.from;
  const [left, right] = [width < 620 ? 112 : 146, Math.max(200, width - 2)];
  const laneHeight = Math.max(
    LANE_HEIGHT.min,
    Math.min(LANE_HEIGHT.max, (room - MARGIN.top - MARGIN.bottom - 10) / Math.max(1, lanes.length)),
  );
  const bottom = MARGIN.top + 6 + laneHeight * Math.max(1, lanes.length);
  const plot: Plot = {
    window,
    left,
    right,
    top: MARGIN.top,
    bottom,
    x: (instant) => left + ((instant - window.from) / span) * (right - left),
  };
  const laneY = (index: number): number => MARGIN.top + 4 + laneHeight * (index + 0.5);
  const apartSeconds = (APART_PIXELS * span) / (right - left);
  useEffect(() => setResolution(apartSeconds), [apartSeconds]);

  const handlers = usePanZoom(picture, left, right, (x, y) => {
    const lane = lanes[Math.floor((y - MARGIN.top - 4) / laneHeight)];
    const instant = x < left ? clock + 1 : Math.round(window.from + ((x - left) / (right - left)) * span);
    const isMissed = lane?.missed.some(([from, to]) => instant > from - apartSeconds && instant < to + apartSeconds);
    selectRun(lane ? { event: lane.event, instant, which: isMissed || x < left ? 'next' : 'nearest' } : null);
  });
  const named = SPANS.find(([, seconds]) => Math.abs(span / seconds - 1) < SPAN_TOLERANCE);
  const spans = named ? SPANS : [...SPANS, [spanName(span), span] as const].sort((a, b) => b[1] - a[1]);
  const zoomTo = (seconds: number): void => {
    const middle = (window.from + window.to) / 2;
    centreOn(Math.max(middle, (scene?.start ?? 0) + (seconds > span ? seconds * 0.48 : 0)), seconds);
  };

  const tools = (
    <>
      <select aria-label="Zoom" value={named?.[1] ?? span} onChange={({ target }) => zoomTo(Number(target.value))}>
        {spans.map(([name, seconds]) => (
          <option key={name} value={seconds}>
            {name}
          </option>
        ))}
      </select>
      <Button small title="Save the runs in this window" onClick={exportCsv}>
        CSV
      </Button>
      <Button small title="Save the picture" onClick={() => picture.current && exportSvg(picture.current)}>
        SVG
      </Button>
    </>
  );
  return (
    <Panel
      className="timeline-panel"
      style={{ '--lanes': Math.max(1, lanes.length) } as CSSProperties}
      title={titleOf(zone, window)}
      tools={tools}
      caption={bottom > room && `scroll the names for all ${lanes.length}`}
    >
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow and zoom keys */}
      <div ref={sizeRef} className="timeline-room" role="application" aria-label="Timeline" tabIndex={0} {...handlers}>
        <svg
          ref={picture}
          className="timeline"
          width={width}
          height={bottom + MARGIN.bottom}
          role="img"
          aria-label="Each event’s runs"
        >
          <rect className="backdrop" width={width} height={bottom + MARGIN.bottom} />
          {scene && plot.x(scene.start) > left && (
            <rect
              className="unborn"
              x={left}
              y={MARGIN.top}
              width={Math.min(right, plot.x(scene.start)) - left}
              height={bottom - MARGIN.top}
            />
          )}
          <Changes plot={plot} zone={zone} />
          <Axis plot={plot} zone={zone} y={MARGIN.top} side={-1} />
          <Axis plot={plot} zone={UTC} y={bottom} side={1} />
          <path
            className="now"
            d={`M0,${MARGIN.top}V${bottom}`}
            style={{ transform: `translateX(${Math.max(-9, Math.min(right + 9, plot.x(clock)))}px)` }}
          />
          {lanes.map((lane, i) => (
            <g key={lane.event} className={`hue-${1 + (i % HUES)}`} {...pointingAt(lane.event)}>
              <Lane
                plot={plot}
                lane={lane}
                zone={zone}
                y={laneY(i)}
                showsUtcRule={showsUtcRule}
                explained={working?.event === lane.event ? working.run : null}
              />
            </g>
          ))}
          <rect className="backdrop" width={left - 1} height={bottom + MARGIN.bottom} />
          <text className="caption-text" y={MARGIN.top - 13}>
            {cut(`${cityOf(zone.name)} clock`, left - 6, 6.2)}
          </text>
          <text className="caption-text" y={bottom + 13}>
            UTC
          </text>
          {events.map((event, i) => (
            <g
              key={event.event}
              transform={`translate(0,${laneY(i)})`}
              className={classes({ lit: litEvent === event.event })}
              {...pointingAt(event.event)}
            >
              <title>{`${event.event}: ${scheduleText(event)}, in ${event.zone}`}</title>
              <text className="event-name" y={-12}>
                {cut(shortName(event.event, frame), left - 6, 7.2)}
              </text>
              <text className="caption-text" y={1}>
                {cut(scheduleText(event), left - 6, 5.6)}
              </text>
              <text className="caption-text" y={13}>
                {cut(remarkOn(event, lanes[i].count, zone), left - 6, 5.6)}
              </text>
            </g>
          ))}
          {lanes.length === 0 && (
            <text className="caption-text" y={laneY(0)}>
              No events
            </text>
          )}
        </svg>
      </div>
      <div className="note timeline-legend">
        <span>● ran</span>
        <span>○ will run{frame.scheduler !== 'ON' && ', if the scheduler is switched on'}</span>
        <span className="legend-missed">◌ expected, never happens</span>
        <span>◇ extra or moved</span>
        <span>
          <input
            type="checkbox"
            aria-label="Show the UTC-only rule"
            checked={showsUtcRule}
            onChange={({ target }) => useEvents.setState({ showsUtcRule: target.checked })}
          />{' '}
          <span className="legend-utc">▲</span> <Term of="UTC-only rule" />
        </span>
      </div>
    </Panel>
  );
}
