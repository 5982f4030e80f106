/** Keeps the count beneath a group clear of the pointers that rise from the directory. */
import { range } from 'd3-array';
import type { Point } from '../../kit/motion';
import { textWidth } from '../../kit/text';
import { bottomOf, rightOf, type Shape } from './shape';

const SAMPLES = 60;
const MARGIN = 3;
const SLIDE = 6;

/** Points along a pointer, which is a cubic that leaves and arrives upright. */
const pointsOf = ({ x, y, width, height }: Shape): Point[] =>
  range(SAMPLES + 1).map((sample) => {
    const t = sample / SAMPLES;
    return { x: x + width * t * t * (3 - 2 * t), y: y + height * (1.5 * t * (1 - t) + t ** 3) };
  });

/** A count that a pointer would strike through slides along its band to the first free place, if there is one. */
export function clearOf(pointers: readonly Shape[], chain: readonly Shape[]): Shape[] {
  const points = pointers.flatMap(pointsOf);
  return chain.map((shape) => {
    if (shape.look !== 'label') return shape;
    const { x, y, text = '', size = 14 } = shape;
    const width = textWidth(text, size);
    const band = chain.find(
      (each) => each.look === 'group' && each.x <= x && x <= rightOf(each) && each.y <= y && y <= bottomOf(each),
    );
    const level = points.filter((point) => Math.abs(point.y - y) < size / 2 + 1);
    const free = range(x, band ? rightOf(band) - width - MARGIN : x, SLIDE).find((left) =>
      level.every((point) => point.x < left - MARGIN || point.x > left + width + MARGIN),
    );
    return { ...shape, x: free ?? x };
  });
}
