import type { ReactElement } from 'react';
import { Caption } from '../../kit/Picture';
import { textWidth } from '../../kit/text';
import type { Layout } from './layout';

const PITCH = 33;
const ASIDE = 14;
const SHOWN_MAX = 4;

export interface Placed {
  readonly text: string;
  readonly x: number;
  readonly y: number;
}

interface CaptionStackProps {
  readonly layout: Layout;
  readonly captions: readonly Placed[];
  readonly opacity: number;
}

/** They stand ahead of the clock, where nothing is drawn yet. If there is no room there, the first goes underneath. */
export function CaptionStack({ layout: { room, plot }, captions, opacity }: CaptionStackProps): ReactElement | null {
  const inView = captions.filter(({ x }) => x >= plot.left && x <= plot.right).slice(0, SHOWN_MAX);
  if (inView.some(({ text, x }) => x + ASIDE + textWidth(text, 15) + 32 > room.width)) {
    const [{ text, x, y }] = inView;
    return <Caption text={text} at={{ x, y: y + ASIDE / 2 }} side="below" room={room} opacity={opacity} />;
  }
  let floor = Number.NEGATIVE_INFINITY;
  return (
    <>
      {inView
        .toSorted((a, b) => a.y - b.y)
        .map(({ text, x, y }, i) => {
          floor = Math.max(y, floor + PITCH);
          return (
            <Caption key={i} text={text} at={{ x: x + ASIDE, y: floor }} side="right" room={room} opacity={opacity} />
          );
        })}
    </>
  );
}
