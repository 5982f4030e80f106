/** One event's runs. Shapes, not only colours, tell the kinds apart. */
import type { ReactElement } from 'react';
import type { LaneView, Mark, ZoneHistory } from '../../../workers/events';
import { sqlTime, wallOf } from '../time';
import type { Plot } from './Axes';

interface LaneProps {
  readonly plot: Plot;
  readonly lane: LaneView;
  readonly zone: ZoneHistory;
  readonly y: number;
  readonly showsUtcRule: boolean;
  /** The run whose arithmetic is on show. */
  readonly explained: number | null;
}

interface TagProps {
  /** How far the plot reaches to either side. */
  readonly room: readonly [number, number];
  readonly y: number;
  readonly text: string;
}

/** Words on a patch of background, which hides the lines that pass behind them. */
function Tag({ room: [from, to], y, text }: TagProps): ReactElement {
  const width = text.length * 6 + 4;
  const x = Math.max(from + width / 2, Math.min(to - width / 2, 0));
  return (
    <>
      <rect className="backdrop" x={x - width / 2} y={y - 6} width={width} height={12} rx={3} />
      <text x={x} y={y}>
        {text}
      </text>
    </>
  );
}

export function Lane({ plot, lane, zone, y, showsUtcRule, explained }: LaneProps): ReactElement {
  const { x, left, right } = plot;
  const radius = (right - left) / Math.max(1, lane.count + lane.missed.length) > 17 ? 6.5 : 3.5;
  const clamped = (instant: number): number => Math.max(left - 20, Math.min(right + 20, x(instant)));
  const marks = (list: readonly Mark[], kind: string, words: string): ReactElement[] =>
    list.map(([from, to]) => (
      <rect
        key={`${kind}${from}`}
        className={kind}
        x={clamped(from) - radius}
        y={y - radius}
        width={clamped(to) - clamped(from) + 2 * radius}
        height={2 * radius}
        rx={to > from ? 3 : radius}
      >
        <title>{`${words} ${sqlTime(wallOf(zone, from))}${to > from ? ` to ${sqlTime(wallOf(zone, to))}` : ''}`}</title>
      </rect>
    ));
  return (
    <g data-lane={lane.event}>
      <path className="rail" d={`M${left},${y}H${right}`} />
      {showsUtcRule &&
        lane.underUtcRule.map(([from, to]) => (
          <path
            key={from}
            className="utc-rule"
            d={
              to > from
                ? `M${clamped(from)},${y + 12}H${clamped(to)}v3H${clamped(from)}z`
                : `M${x(from)},${y + radius + 3}l${radius},${1.5 * radius}h${-2 * radius}z`
            }
          />
        ))}
      {marks(lane.coming, 'coming', 'will run')}
      {marks(lane.past, 'past', 'ran')}
      {marks(lane.missed, 'missed', 'never runs')}
      {lane.odd.map(({ instant, why, slots }) => (
        <g key={instant} className="odd" transform={`translate(${x(instant)},${y})`}>
          <path d={`M0,${-radius - 5}L${radius + 5},0L0,${radius + 5}L${-radius - 5},0z`} />
          {lane.odd.length * 100 < right - left && (
            <Tag
              room={[left - x(instant), right - x(instant)]}
              y={-radius - 12}
              text={slots > 1 ? `${slots.toLocaleString('en')} in one` : why}
            />
          )}
        </g>
      ))}
      {explained !== null && <circle className="explained" cx={x(explained)} cy={y} r={radius + 3} />}
    </g>
  );
}
