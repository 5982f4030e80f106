/** The wall clock beside UTC's. Both turn as time passes, and only the first is ever set. */
import type { ReactElement } from 'react';
import { part } from '../../../player/parts';
import { pulse } from '../../kit/motion';
import { Caption } from '../../kit/Picture';
import { cityOf, clockText, MINUTE, offsetText } from '../time';
import type { Beats, Frames } from './beats';
import { Clock } from './Clock';
import type { ClockPlace, Layout } from './layout';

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
