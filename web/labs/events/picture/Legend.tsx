import { memo, type ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { textWidth } from '../../kit/text';
import type { EventsFrame } from '../worker';
import type { Layout } from './layout';
import plotStyles from './plot.module.css';
import { type StrokeKind, shapeOf } from './Runs';
import styles from './runs.module.css';

interface LegendProps {
  readonly layout: Layout;
  readonly title: string;
  readonly frame: EventsFrame;
  readonly showsForecast: boolean;
  readonly showsUtcRule: boolean;
}

const ITEM_PIXELS = 36;

/** The dates in view, and what the strokes mean. It names only the kinds that are drawn, so it gives nothing away. */
export const Legend = memo(
  ({ layout, title, frame, showsForecast, showsUtcRule }: LegendProps): ReactElement | null => {
    const { legendY, room } = layout;
    if (legendY === null) return null;
    const limit = showsForecast ? Number.POSITIVE_INFINITY : frame.horizon;
    const kinds: [StrokeKind | 'due', string, boolean][] = [
      ['past', 'ran', true],
      ['coming', frame.scheduler === 'ON' ? 'will run' : 'will run if the scheduler is on', showsForecast],
      ['due', 'due', frame.inGap.length > 0],
      ['missed', 'expected, but no run', frame.lanes.some(({ missed }) => missed.some(([from]) => from <= limit))],
      ['odd', 'moved or extra', frame.lanes.some(({ odd }) => odd.some(({ instant }) => instant <= limit))],
      ['utc-rule', 'UTC-only rule', showsUtcRule],
    ];
    let x = room.width + 12;
    const items = kinds
      .filter(([, , isDrawn]) => isDrawn)
      .toReversed()
      .map(([kind, text]) => {
        x -= textWidth(text) * 0.94 + ITEM_PIXELS;
        return { kind, text, x };
      });
    return (
      <g transform={`translate(0 ${legendY})`} style={hue(0)}>
        {textWidth(title) < x - 12 && (
          <text x={2} fontWeight={600}>
            {title}
          </text>
        )}
        {items.map((item) => (
          <g key={item.kind} transform={`translate(${item.x} 0)`}>
            <path
              className={styles.stroke}
              data-key={item.kind}
              d={shapeOf(
                item.kind === 'due' ? 'missed' : item.kind,
                item.kind === 'odd' ? 3 : item.kind === 'utc-rule' ? 9 : 6.5,
              )}
            />
            <text className={plotStyles.soft} x={13}>
              {item.text}
            </text>
          </g>
        ))}
      </g>
    );
  },
);
