/**
 * The backdrop of the plot. The wall clock's axis is a ruler laid along UTC's. Without the forecast it shows the clock as
 * it is now set, so at a change the part ahead slides: out of the line to repeat an hour, or into it to skip one.
 */

import { memo, type ReactElement } from 'react';
import { clamp } from '../../kit/motion';
import { LABEL_SIZE, textWidth } from '../../kit/text';
import { clockText, DAY, durationText } from '../time';
import type { ClockChange, ZoneHistory } from '../worker';
import type { Plot } from './layout';
import styles from './plot.module.css';
import { ticksOf } from './ticks';

const NOTES_MAX = 2;
/** A stretch narrower than this is only a line. */
const BAND_PIXELS_MIN = 56;

interface AxisProps {
  readonly plot: Plot;
  readonly zone: ZoneHistory;
  readonly name: string;
  readonly side: 'top' | 'bottom';
  readonly hasGrid?: boolean;
}

export const Axis = memo(({ plot, zone, name, side, hasGrid }: AxisProps): ReactElement => {
  const { x, left, right, top, bottom, window } = plot;
  const [y, outwards] = [plot[side], side === 'top' ? -1 : 1];
  const ticks = ticksOf(zone, window, right - left);
  const lines = (from: number, to: number): string =>
    ticks.map(({ instant }) => `M${x(instant)},${from}V${to}`).join('');
  return (
    <g data-axis={side}>
      {hasGrid && <path className={styles.grid} d={lines(top, bottom)} />}
      <path className={styles.axis} d={`M${left},${y}H${right}${lines(y, y + 5 * outwards)}`} />
      <text className={styles.soft} x={2} y={y + 14 * outwards}>
        {name}
      </text>
      {ticks.map(({ instant, label, isDate }, i) => {
        const width = textWidth(label);
        const start = x(instant) + (isDate ? 4 : -width / 2);
        if (start < left - 4 || start + width > right + 2) return null;
        return (
          <text key={i} className={styles.tick} x={start + width / 2} y={y + 14 * outwards}>
            {label}
          </text>
        );
      })}
    </g>
  );
});

interface ChangeProps {
  readonly plot: Plot;
  readonly change: ClockChange;
  /** How far the clocks have been turned, from 0 to 1. */
  readonly share: number;
  /** The row of its note, if it gets one. */
  readonly noteY: number | null;
}

function Change({ plot, change, share, noteY }: ChangeProps): ReactElement {
  const { x, top, bottom, left, right } = plot;
  const { instant, before, after } = change;
  const [at, skips] = [x(instant), after > before];
  const width = Math.abs(x(instant + before - after) - at);
  const [early, late] = [Math.min(before, after), Math.max(before, after)].map((offset) => clockText(instant + offset));
  const roof = noteY === null ? top : noteY - 11;
  const band = (from: number, to: number, kind: string): ReactElement => {
    const [start, end] = [clamp(from, left, right), clamp(to, left, right)];
    return (
      <rect className={styles.band} data-band={kind} x={start} y={roof} width={end - start} height={bottom - roof} />
    );
  };
  /** The first of the wordings that fits between two points. */
  const note = (from: number, to: number, wordings: readonly string[], opacity = 1): ReactElement | null => {
    const [start, end] = [clamp(from, left, right), clamp(to, left, right)];
    const text = wordings.find((each) => textWidth(each, LABEL_SIZE) <= end - start);
    if (noteY === null || text === undefined || opacity <= 0) return null;
    return (
      <text className={styles.change} x={(start + end) / 2} y={noteY} opacity={opacity}>
        {text}
      </text>
    );
  };
  const around = (wordings: readonly string[], opacity = 1): ReactElement | null => {
    const reach = Math.min(right - left, textWidth(wordings[0]) + 2) / 2;
    const middle = clamp(at, left + reach, right - reach);
    return at < left || at > right ? null : note(middle - reach, middle + reach, wordings, opacity);
  };
  const way = `clocks go ${skips ? 'forward' : 'back'}`;
  const line = at >= left && at <= right && <path className={styles.cut} d={`M${at},${top}V${bottom}`} />;
  if (width < BAND_PIXELS_MIN)
    return (
      <g>
        {line}
        {around([way])}
      </g>
    );
  return skips ? (
    <g>
      {band(at, at + width * (1 - share), 'gap')}
      {line}
      {note(at, at + width, [`${early} to ${late} will be skipped`, 'will be skipped', 'skipped'], 1 - 4 * share)}
      {around([`${way}: ${early} to ${late} never happens`, `${durationText(after - before)} skipped`], 4 * share - 3)}
    </g>
  ) : (
    <g>
      {band(at - width, at, 'first')}
      {band(at, at + width * share, 'second')}
      {line}
      {note(at - width, at, [`${early} to ${late}, first pass`, 'first pass', 'first'])}
      {note(at, at + width, [`${early} to ${late}, second pass`, 'second pass', 'second'], 4 * share - 3)}
    </g>
  );
}

/** The time past the last instant that the server can hold. */
export function Beyond({ plot: { x, left, right, top, bottom } }: { readonly plot: Plot }): ReactElement | null {
  const start = Math.max(left, x(2 ** 31));
  const text = ['past the server’s last second', 'past the limit', 'too late'].find(
    (each) => textWidth(each) < right - start,
  );
  return start >= right ? null : (
    <g>
      <rect className={styles.band} data-band="gap" x={start} y={top} width={right - start} height={bottom - top} />
      {text && (
        <text className={styles.change} x={(start + right) / 2} y={top + 16}>
          {text}
        </text>
      )}
    </g>
  );
}

interface ChangesProps {
  readonly plot: Plot;
  readonly zone: ZoneHistory;
  /** The zone as the picture has it so far. */
  readonly shown: ZoneHistory;
  readonly noteY: number;
}

export const Changes = memo(({ plot, zone, shown, noteY }: ChangesProps): ReactElement => {
  const { from, to } = plot.window;
  const inView = zone.changes.filter(({ instant, before, after }) => {
    const reach = to - from > DAY ? 0 : Math.abs(before - after);
    return instant + reach > from && instant - reach < to;
  });
  const hasNotes = inView.length === 1 || (inView.length <= NOTES_MAX && plot.right - plot.left > 500);
  return (
    <g className={styles.changes} data-many={inView.length > 2 * NOTES_MAX || undefined}>
      {inView.map((change) => {
        const { instant, before, after } = change;
        const set = shown.changes.find((each) => each.instant === instant)?.after ?? before;
        return (
          <Change
            key={instant}
            plot={plot}
            change={change}
            share={(set - before) / (after - before)}
            noteY={hasNotes ? noteY : null}
          />
        );
      })}
    </g>
  );
});
