import { type PointerEvent, type ReactElement, useRef } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { pointIn } from '../../../components/pointer';
import { Panel } from '../../../components/widgets/Panel';
import type { EventsFrame } from '../../../workers/events';
import { centreOn, moveWindow } from '../commands';
import { useEvents } from '../store';
import { cityOf, HOUR, monthName, offsetAt, offsetText, startOfYear, yearOf } from '../time';

const SNAP_PIXELS = 6;
const BAND = { y: 16, height: 20 } as const;

/** The year in view, in its stretches of one offset. A drag chooses a window, and a click moves it. */
export function YearStrip({ frame: { zone, clock } }: { readonly frame: EventsFrame }): ReactElement {
  const [ref, { width }] = useSize();
  const window = useEvents((state) => state.window);
  const pressed = useRef<{ x: number; year: number } | null>(null);
  const year = pressed.current?.year ?? yearOf(Math.min((window.from + window.to) / 2, window.from + 180 * 24 * HOUR));
  const [from, to] = [startOfYear(year), startOfYear(year + 1)];
  const x = (instant: number): number => Math.max(0, Math.min(1, (instant - from) / (to - from))) * width;
  const instantAt = (pixel: number): number => from + (pixel / width) * (to - from);
  const changes = zone.changes.filter(({ instant }) => instant > from && instant < to).map(({ instant }) => instant);
  const cuts = [from, ...changes, to];
  const lowest = Math.min(...cuts.map((instant) => offsetAt(zone, instant)));

  const onPointer = (event: PointerEvent): void => {
    const pixel = pointIn(event.currentTarget, event).x;
    if (event.type === 'pointerdown') {
      event.currentTarget.setPointerCapture(event.pointerId);
      pressed.current = { x: pixel, year };
    }
    const start = pressed.current?.x;
    if (start === undefined) return;
    if (event.type === 'pointerup') pressed.current = null;
    const change = changes.find((instant) => Math.abs(x(instant) - pixel) < SNAP_PIXELS);
    if (Math.abs(pixel - start) >= SNAP_PIXELS)
      moveWindow({ from: instantAt(Math.min(start, pixel)), to: instantAt(Math.max(start, pixel)) });
    else if (event.type === 'pointerup')
      centreOn(change ?? instantAt(pixel), change ? 5 * HOUR : window.to - window.from);
  };
  return (
    <Panel title={`${year} in ${cityOf(zone.name)}`} caption="drag to choose a window, or click a change">
      <div ref={ref}>
        <svg
          className="timeline year"
          width={width}
          height={40}
          role="img"
          aria-label={`The clocks change ${changes.length} times`}
          onPointerDown={onPointer}
          onPointerMove={onPointer}
          onPointerUp={onPointer}
        >
          {Array.from({ length: 12 }, (_, month) => Date.UTC(year, month) / 1000).map((start) => (
            <text key={start} className="caption-text" x={x(start)} y={6}>
              {monthName(start).slice(0, width < 400 ? 1 : 3)}
            </text>
          ))}
          {cuts.slice(0, -1).map((start, i) => (
            <g key={start} className={offsetAt(zone, start) > lowest ? 'period ahead' : 'period'}>
              <rect x={x(start)} width={Math.max(0, x(cuts[i + 1]) - x(start) - 1)} rx={4} {...BAND} />
              {x(cuts[i + 1]) - x(start) > 60 && (
                <text x={(x(start) + x(cuts[i + 1])) / 2} y={BAND.y + BAND.height / 2}>
                  {offsetText(offsetAt(zone, start))}
                </text>
              )}
            </g>
          ))}
          {clock > from && clock < to && <path className="now" d={`M${x(clock)},${BAND.y}v${BAND.height}`} />}
          <rect
            className="brush"
            x={x(window.from) - 4}
            y={BAND.y - 3}
            width={x(window.to) - x(window.from) + 8}
            height={BAND.height + 6}
            rx={4}
          />
        </svg>
      </div>
    </Panel>
  );
}
