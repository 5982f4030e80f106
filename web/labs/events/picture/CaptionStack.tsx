import type { ReactElement } from 'react';
import { Caption } from '../../kit/Picture';
import { textWidth } from '../../kit/text';
import type { Layout } from './layout';

const PITCH = 33;
const ASIDE = 21;
/** Any further past the plot, a caption would cover its lane's count of runs. */
const OVERHANG = 26;
/** A lane this high has room for a caption over its runs. */
const TALL_LANE = 100;
const SHOWN_MAX = 4;

interface Placed {
  readonly text: string;
  /** Its event's. */
  readonly name: string;
  readonly x: number;
  readonly y: number;
}

interface CaptionStackProps {
  readonly layout: Layout;
  readonly captions: readonly Placed[];
  readonly opacity: number;
  /** A caption's place does not tell which event it is of. */
  readonly areNamed: boolean;
  /** A row above the plot. */
  readonly spareY: number;
}

/** They stand ahead of the clock, where nothing is drawn yet. If there is no room there, they go above. */
export function CaptionStack({
  layout: { room, plot, laneHeight },
  captions,
  opacity,
  areNamed,
  spareY,
}: CaptionStackProps): ReactElement | null {
  const named = ({ name, text }: Placed): string => `${name}: ${text[0].toLowerCase()}${text.slice(1)}`;
  const textOf = (caption: Placed): string => (areNamed ? named(caption) : caption.text);
  const inView = captions.filter(({ x }) => x >= plot.left && x <= plot.right).slice(0, SHOWN_MAX);
  const edge = Math.min(room.width, plot.right + OVERHANG);
  const isCramped = inView.some((each) => each.x + ASIDE + textWidth(textOf(each), 15) + 32 > edge);
  if (isCramped && laneHeight < TALL_LANE)
    return (
      <Caption text={named(inView[0])} at={{ x: inView[0].x, y: spareY }} side="on" room={room} opacity={opacity} />
    );
  let floor = Number.NEGATIVE_INFINITY;
  return (
    <>
      {inView
        .toSorted((a, b) => a.y - b.y)
        .map((caption, i) => {
          const [text, { x, y }] = [textOf(caption), caption];
          floor = Math.max(y, floor + PITCH);
          return (
            <Caption
              key={i}
              text={text}
              at={isCramped ? { x, y: y - ASIDE } : { x: x + ASIDE, y: floor }}
              side={isCramped ? 'above' : 'right'}
              room={room}
              opacity={opacity}
            />
          );
        })}
    </>
  );
}
