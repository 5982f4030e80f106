/** Paints the records and slots of a crowded page, which as elements would take too long to move. */
import type { Box } from '../../../components/box';
import { colourOf, freshContext } from '../../../components/styles/canvas';

export interface Mark {
  readonly key: string;
  readonly box: Box;
  readonly token: string;
  /** How much of the token's colour fills it, from 0 to 1. */
  readonly strength: number;
  readonly isOutlined: boolean;
  readonly isDimmed: boolean;
  readonly text: string;
  readonly fontSize: number;
}

const DIMMED = 0.3;
const DIMMED_TEXT = 0.55;

const between = (from: Box, to: Box, share: number): Box => ({
  x: from.x + (to.x - from.x) * share,
  y: from.y + (to.y - from.y) * share,
  width: from.width + (to.width - from.width) * share,
  height: from.height + (to.height - from.height) * share,
});

/** Where each mark is when a share of its journey is done. One that is new is simply there. */
export function placesAt(marks: readonly Mark[], before: ReadonlyMap<string, Box>, share: number): Box[] {
  return marks.map(({ key, box }) => (share < 1 ? between(before.get(key) ?? box, box, share) : box));
}

export function paintCrowd(
  canvas: HTMLCanvasElement,
  size: Pick<Box, 'width' | 'height'>,
  marks: readonly Mark[],
  places: readonly Box[],
): void {
  const context = freshContext(canvas, size.width, size.height);
  if (!context) return;
  // Setting a colour costs more than filling a box, so it is done only when the colour changes. Whole pixels
  // need no smoothing.
  let painting = '';
  const paintWith = (token: string, opacity: number): void => {
    if (token !== painting) context.fillStyle = colourOf(token);
    context.globalAlpha = opacity;
    painting = token;
  };
  marks.forEach(({ token, strength, isOutlined, isDimmed }, i) => {
    const { x, y, width, height } = places[i];
    const opacity = isDimmed ? DIMMED : 1;
    paintWith(token, strength * opacity);
    context.fillRect(Math.round(x), Math.round(y), width, height);
    if (isOutlined) context.clearRect(Math.round(x) + 1, Math.round(y) + 1, width - 2, height - 2);
  });

  context.font = `${marks.find(({ text }) => text)?.fontSize ?? 10}px "JetBrains Mono Variable"`;
  context.textAlign = 'center';
  context.textBaseline = 'middle';
  marks.forEach(({ text, strength, isOutlined, isDimmed }, i) => {
    if (text === '') return;
    const { x, y, width, height } = places[i];
    paintWith(strength === 1 && !isOutlined && !isDimmed ? 'on-strong' : 'ink', isDimmed ? DIMMED_TEXT : 1);
    context.fillText(text, Math.round(x + width / 2), Math.round(y + height / 2));
  });
}
