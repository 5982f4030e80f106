/** The year in view, in its stretches of one offset. A drag chooses a window or moves it, and a click goes there. */
import { range } from 'd3-array';
import { brushX, type D3BrushEvent } from 'd3-brush';
import { scaleLinear } from 'd3-scale';
import { pointer, select } from 'd3-selection';
import { memo, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { part } from '../../../player/surroundings';
import { type Box, translated } from '../../kit/motion';
import { centreOn, inView, moveWindow } from '../commands';
import { cityOf, DAY, HOUR, monthName, offsetAt, offsetText, startOfYear, yearOf } from '../time';
import type { Window, ZoneHistory } from '../worker';
import styles from './year-strip.module.css';

const SNAP_PIXELS = 6;
/** A shorter window is still drawn this wide, so that it can be seen and held. */
const WINDOW_PIXELS_MIN = 10;
const [YEAR_WIDTH, BAND_Y, BAND_HEIGHT] = [46, 18, 20];

const yearIn = ({ from, to }: Window): number => yearOf(Math.min((from + to) / 2, from + 180 * DAY));

export const stripName = (window: Window, zone: ZoneHistory): string => `${yearIn(window)} in ${cityOf(zone.name)}`;

interface YearStripProps {
  readonly place: Box;
  readonly window: Window;
  readonly zone: ZoneHistory;
  readonly clock: number;
}

type Brushing = D3BrushEvent<unknown>;

export const YearStrip = memo(({ place, window, zone, clock }: YearStripProps): ReactElement => {
  // The year stays while the strip is held, so that it does not change under the pointer.
  const [heldYear, holdYear] = useState<number | null>(null);
  const [year, { width }] = [heldYear ?? yearIn(window), place];
  const x = useMemo(
    () => scaleLinear([startOfYear(year), startOfYear(year + 1)], [YEAR_WIDTH, width]).clamp(true),
    [year, width],
  );
  const [from, to] = x.domain();
  const changes = zone.changes.map(({ instant }) => instant).filter((instant) => instant > from && instant < to);
  const element = useRef<SVGGElement>(null);
  const snaps = useRef(changes);
  snaps.current = changes;

  const brush = useMemo(() => {
    let hasMoved = false;
    const span = (): number => inView().window.to - inView().window.from;
    return brushX()
      .extent([
        [YEAR_WIDTH, BAND_Y],
        [width, BAND_Y + BAND_HEIGHT],
      ])
      .handleSize(4)
      .on('start', ({ sourceEvent }: Brushing) => {
        hasMoved = false;
        if (sourceEvent) holdYear(year);
      })
      .on('brush', ({ sourceEvent, selection, mode }: Brushing) => {
        const [start, end] = selection ?? [];
        if (!sourceEvent || typeof start !== 'number' || typeof end !== 'number' || end - start < SNAP_PIXELS) return;
        hasMoved = true;
        if (mode === 'drag') centreOn(x.invert((start + end) / 2), span());
        else moveWindow({ from: x.invert(start), to: x.invert(end) });
      })
      .on('end', ({ sourceEvent }: Brushing) => {
        if (!sourceEvent) return;
        holdYear(null);
        if (hasMoved) return;
        const [pixel] = pointer(sourceEvent.changedTouches?.[0] ?? sourceEvent, element.current);
        const change = snaps.current.find((instant) => Math.abs(x(instant) - pixel) < SNAP_PIXELS);
        centreOn(change ?? x.invert(pixel), change ? 5 * HOUR : span());
      });
  }, [x, width, year]);
  useEffect(() => void (element.current && select(element.current).call(brush)), [brush]);
  useEffect(() => {
    const spare = Math.max(0, WINDOW_PIXELS_MIN - x(window.to) + x(window.from)) / 2;
    if (element.current && heldYear === null)
      select(element.current).call(brush.move, [x(window.from) - spare, x(window.to) + spare]);
  }, [brush, x, window, heldYear]);

  const cuts = [from, ...changes, to];
  const lowest = Math.min(...cuts.map((instant) => offsetAt(zone, instant)));
  return (
    <g className={styles.strip} transform={translated(place)} data-year={year} {...part(stripName(window, zone))}>
      <text y={BAND_Y + BAND_HEIGHT / 2} fontWeight={600}>
        {year}
      </text>
      {range(12).map((month) => {
        const start = Date.UTC(year, month) / 1000;
        return (
          <text key={month} className={styles.month} x={x(start)} y={8}>
            {monthName(start).slice(0, width < 500 ? 1 : 3)}
          </text>
        );
      })}
      {cuts.slice(0, -1).map((start, i) => (
        <g key={start} className={styles.period} data-ahead={offsetAt(zone, start) > lowest || undefined}>
          <rect
            x={x(start)}
            y={BAND_Y}
            width={Math.max(0, x(cuts[i + 1]) - x(start) - 1)}
            height={BAND_HEIGHT}
            rx={4}
          />
          {x(cuts[i + 1]) - x(start) > 76 && (
            <text x={(x(start) + x(cuts[i + 1])) / 2} y={BAND_Y + BAND_HEIGHT / 2}>
              {offsetText(offsetAt(zone, start))}
            </text>
          )}
        </g>
      ))}
      {clock > from && clock < to && <rect x={x(clock) - 1} y={BAND_Y} width={2} height={BAND_HEIGHT} />}
      <g ref={element} className={styles.brush} data-brush />
    </g>
  );
});
