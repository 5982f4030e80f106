/** The wall clock beside UTC's. Both turn as time passes, and only the first is ever set. */

import { range } from 'd3-array';
import { arc } from 'd3-shape';
import { memo, type ReactElement } from 'react';
import { part } from '../../../player/surroundings';
import { clamp, pulse, translated } from '../../kit/motion';
import { Caption } from '../../kit/Picture';
import { fitted, LABEL_SIZE } from '../../kit/text';
import { cityOf, clockText, HOUR, MINUTE, offsetText, weekDate } from '../time';
import type { Beats, Frames } from './beats';
import styles from './clock.module.css';
import { Heading } from './Heading';
import type { ClockPlace, Layout } from './layout';

const TURN = 2 * Math.PI;
/** An arrow that came right round would have no ends to see. */
const ARROW_TURNS_MAX = 0.94;
/** A hand that goes round more often than this in a step is a blur, and fades while it moves. */
const TURNS_FOLLOWED = 3;

const at = (angle: number, radius: number): string => `${Math.sin(angle) * radius},${-Math.cos(angle) * radius}`;

const Face = memo(({ radius }: { readonly radius: number }): ReactElement => {
  const ticks = (count: number, length: number): string =>
    range(count)
      .map((i) => `M${at((i * TURN) / count, radius * 0.96)}L${at((i * TURN) / count, radius * (0.96 - length))}`)
      .join('');
  const hours = radius >= 68 ? range(1, 13) : radius >= 44 ? [3, 6, 9, 12] : [];
  return (
    <>
      {radius >= 60 && <path className={styles.minutes} d={ticks(60, 0.04)} />}
      <path className={styles.hours} d={ticks(12, hours.length > 0 ? 0.08 : 0.16)} />
      {hours.map((hour) => (
        <text
          key={hour}
          className={styles.numeral}
          transform={`translate(${at((hour * TURN) / 12, radius * 0.88 - clamp(radius * 0.14, 10, 16))})`}
          fontSize={clamp(radius * 0.16, LABEL_SIZE, 19)}
        >
          {hour}
        </text>
      ))}
      <circle className={styles.rim} r={radius} />
    </>
  );
});

function Swept({
  radius,
  from,
  to,
}: {
  readonly radius: number;
  readonly from: number;
  readonly to: number;
}): ReactElement {
  const startAngle = ((from % HOUR) / HOUR) * TURN;
  const turns = (to - from) / HOUR;
  const tip = startAngle + clamp(turns, -ARROW_TURNS_MAX, ARROW_TURNS_MAX) * TURN;
  const size = clamp(radius / 12, 5, 8);
  const [middle, width] = [radius + size + 1, size / 3];
  const neck = tip - (Math.sign(turns) * Math.min(Math.abs(tip - startAngle) * middle, 2.4 * size)) / middle;
  const ring = (innerRadius: number, outerRadius: number, endAngle: number): string =>
    arc()({ innerRadius, outerRadius, startAngle, endAngle }) ?? '';
  return (
    <g data-swept>
      <path className={styles.swept} d={ring(0, radius, startAngle + clamp(turns, -1, 1) * TURN)} />
      <path className={styles.arrow} d={ring(middle - width, middle + width, neck)} />
      <path className={styles.arrow} d={`M${at(neck, middle - size)}L${at(tip, middle)}L${at(neck, middle + size)}z`} />
    </g>
  );
}

interface ClockProps {
  readonly place: ClockPlace;
  readonly which: 'wall' | 'utc';
  readonly name: string;
  readonly note: string;
  /** In seconds since 1970 on this clock. */
  readonly time: number;
  /** The time from which it is being turned. */
  readonly turnedFrom: number | null;
  /** How much time the whole step takes, and how fast it is passing, from 0 to 1. */
  readonly stepSeconds: number;
  readonly haste: number;
  readonly hasSeconds: boolean;
}

/** A dial with its digits. At a change an arrow follows the minute hand round, over the time that is repeated or skipped. */
function Clock(props: ClockProps): ReactElement {
  const { place, which, name, note, time, turnedFrom, stepSeconds, haste, hasSeconds } = props;
  const { centre, radius, digits, digitSize, isStacked, hasDate } = place;
  const hand = (unit: string, period: number, length: number, width: number): ReactElement => (
    <line
      className={styles.hand}
      data-hand={unit}
      y1={radius * 0.1}
      y2={-radius * length}
      strokeWidth={Math.max(1.5, radius * width)}
      transform={`rotate(${((time % period) / period) * 360})`}
      opacity={stepSeconds > TURNS_FOLLOWED * period ? 1 - 0.88 * Math.min(1, 4 * haste) : 1}
    />
  );
  const shown = hasSeconds ? Math.floor(time) : Math.round(time / MINUTE) * MINUTE;
  const nameSize = isStacked ? LABEL_SIZE : clamp(digitSize * 0.52, 15, 21);
  const lineGap = digitSize * 0.62 + nameSize * 0.55;
  return (
    <g data-clock={which}>
      <g transform={translated(centre)}>
        <circle className={styles.dial} r={radius} />
        {turnedFrom !== null && turnedFrom !== time && <Swept radius={radius} from={turnedFrom} to={time} />}
        <Face radius={radius} />
        {hand('hour', 12 * HOUR, 0.46, 0.075)}
        {hand('minute', HOUR, 0.8, 0.042)}
        {hasSeconds && hand('second', MINUTE, 0.88, 0.016)}
        <circle r={Math.max(2.5, radius * 0.06)} />
      </g>
      <g transform={translated(digits)} textAnchor={isStacked ? 'middle' : 'start'}>
        <Heading
          text={fitted(name, isStacked ? 104 : 4.8 * digitSize + 12, nameSize)}
          term={which === 'wall' ? 'wall clock' : 'UTC'}
          y={-lineGap}
          size={nameSize}
        />
        <text className={styles.digits} fontSize={digitSize} data-digits data-turned={turnedFrom !== null || undefined}>
          {clockText(shown)}
          {hasSeconds && shown % MINUTE === 0 && ':00'}
        </text>
        {hasDate && (
          <text className={styles.date} y={lineGap} fontSize={Math.max(LABEL_SIZE, nameSize - 4)}>
            {weekDate(shown)}
            {digitSize >= 30 && note && ` · ${note}`}
          </text>
        )}
      </g>
    </g>
  );
}

/** A smaller dial leaves no room for a caption under its digits. */
const CAPTIONED_RADIUS = 62;

interface ClocksProps {
  readonly layout: Layout;
  readonly frames: Frames;
  readonly beats: Beats;
}

export function Clocks({ layout: { wall, utc, room, isNarrow }, frames, beats }: ClocksProps): ReactElement {
  const { before, after } = frames;
  const { now, offset, passing, turning } = beats;
  const change = after.kind === 'change' ? after.change : null;
  const hasSeconds =
    (passing < 1 ? before : after).clock % MINUTE !== 0 ||
    after.queue.some(({ at }, i) => i === 0 && at % MINUTE !== 0);
  const pace = { stepSeconds: after.clock - before.clock, haste: pulse(passing), hasSeconds };
  const caption = ({ digits, digitSize, radius }: ClockPlace, text: string): ReactElement | null =>
    isNarrow || radius < CAPTIONED_RADIUS ? null : (
      <Caption
        text={text}
        at={{ x: digits.x - 10, y: digits.y + digitSize + 30 }}
        side="right"
        room={room}
        opacity={Math.min(1, 20 * turning)}
      />
    );
  return (
    <g {...part('The clocks', 'The clock')}>
      <Clock
        {...pace}
        place={wall}
        which="wall"
        name={cityOf(after.zone.name)}
        note={offsetText(turning < 1 && change ? change.before : offset)}
        time={now + offset}
        turnedFrom={change && now + change.before}
      />
      <Clock {...pace} place={utc} which="utc" name="UTC" note="" time={now} turnedFrom={null} />
      {change && caption(wall, `${clockText(now + change.before)} → ${clockText(now + change.after)}`)}
      {change && caption(utc, 'Never moved')}
    </g>
  );
}
