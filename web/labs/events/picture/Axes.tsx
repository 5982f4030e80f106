/** The backdrop of the timeline: the changes of the clocks, and the two axes that make them visible. */
import type { ReactElement } from 'react';
import type { ClockChange, Window, ZoneHistory } from '../../../workers/events';
import { clockText, DAY } from '../time';
import { ticksOf } from './ticks';

export interface Plot {
  readonly window: Window;
  readonly left: number;
  readonly right: number;
  /** The wall clock's axis, and UTC's. */
  readonly top: number;
  readonly bottom: number;
  readonly x: (instant: number) => number;
}

const PASS_LABEL_PIXELS = 70;
const GAP_LABEL_PIXELS = 300;
const CHANGE_LABELS_MAX = 2;

export function Axis({
  plot,
  zone,
  y,
  side,
}: {
  readonly plot: Plot;
  readonly zone: ZoneHistory;
  readonly y: number;
  readonly side: -1 | 1;
}): ReactElement {
  const { x, left, right, window } = plot;
  return (
    <g className="axis">
      <path d={`M${left},${y}H${right}`} />
      {ticksOf(zone, window, right - left).map(({ instant, label }) => (
        <g key={instant} transform={`translate(${x(instant)},${y})`}>
          <path d="M0,-4v8" />
          {x(instant) > left + 16 && x(instant) < right - 16 && <text y={side * 13}>{label}</text>}
        </g>
      ))}
    </g>
  );
}

function Change({
  plot,
  change,
  isLabelled,
}: {
  readonly plot: Plot;
  readonly change: ClockChange;
  readonly isLabelled: boolean;
}): ReactElement {
  const { x, top, bottom, left, right } = plot;
  const { instant, before, after } = change;
  const [at, pass] = [x(instant), x(instant + before - after) - x(instant)];
  const [from, to] = [Math.max(left, at - pass), Math.min(right, at + pass)];
  const skips = after > before;
  const skipped =
    plot.window.to - plot.window.from > 30 * DAY || right - left < GAP_LABEL_PIXELS
      ? ''
      : `: ${clockText(instant + before)} to ${clockText(instant + after)} never happens`;
  const label = skips ? `clocks go forward${skipped}` : 'clocks go back';
  const half = label.length * 3;
  return (
    <g className="change">
      {!skips && to > from && <rect x={from} y={top - 40} width={to - from} height={bottom - top + 40} />}
      {pass > PASS_LABEL_PIXELS && (
        <>
          <text x={(from + Math.min(at, right)) / 2} y={top - 31}>
            first pass
          </text>
          <text x={(Math.max(at, left) + to) / 2} y={top - 31}>
            second pass
          </text>
        </>
      )}
      <path d={`M${at},${top - 40}v16M${at},${top}V${bottom}`} />
      {isLabelled && (
        <text x={Math.max(left + half, Math.min(right - half, at))} y={top - 49}>
          {label}
        </text>
      )}
    </g>
  );
}

export function Changes({ plot, zone }: { readonly plot: Plot; readonly zone: ZoneHistory }): ReactElement {
  const { from, to } = plot.window;
  const inView = zone.changes.filter(({ instant, before, after }) => {
    const reach = Math.max(0, before - after);
    return instant + reach > from && instant - reach < to;
  });
  return (
    <g>
      {inView.map((change) => (
        <Change
          key={change.instant}
          plot={plot}
          change={change}
          isLabelled={inView.length <= CHANGE_LABELS_MAX && change.instant > from && change.instant < to}
        />
      ))}
    </g>
  );
}
