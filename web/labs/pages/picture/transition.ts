/** One step as tracks from the drawing of its first frame to that of its last. */
import type { PagesFrame } from '../worker';
import { type Remark, withTrail } from './annotations';
import { type Track, tracksOf } from './blend';
import { timingOf } from './choreography';
import { depthFor, draw, type Sight } from './draw';

export interface Frames {
  readonly before: PagesFrame;
  readonly after: PagesFrame;
}

interface Transition {
  readonly tracks: readonly Track[];
  readonly remark: Remark | null;
}

export function transitionOf({ before, after }: Frames, wanted: number | null, sight: Sight): Transition {
  const end = draw(after, before.position, depthFor(after, wanted), sight);
  const start = before === after ? end : draw(before, before.position - 1, depthFor(before, wanted), sight);
  const tracks = tracksOf(start.shapes, withTrail(after, start.shapes, end.shapes), timingOf(after));
  return { tracks, remark: end.remark };
}
