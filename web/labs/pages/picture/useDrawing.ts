/** The shapes on screen: the step's two frames blended by its progress, and that blended in turn by any change of view. */
import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { NO_PLAYER } from '../../../player/player';
import { createProjector, type Span } from '../../kit/projector';
import { lab } from '../lab';
import type { Remark } from './annotations';
import { blend, tracksOf } from './blend';
import type { Sight } from './draw';
import type { Shape } from './shape';
import { type Frames, transitionOf } from './transition';

const GLIDE_MILLISECONDS = 600;

/** A change of view has a progress of its own, apart from the step's. */
const camera = createProjector<Span>(NO_PLAYER);

/** `held` is a depth between two, at which a gesture holds the zoom. */
export function useDrawing(
  frames: Frames & Span,
  wanted: number | null,
  held: number | null,
  sight: Sight,
): { shapes: Shape[]; remark: Remark | null; progress: number } {
  const progress = lab.useProgress();
  const [nearer, further] = held === null ? [null, wanted] : [Math.ceil(held), Math.floor(held)];
  const scene = useMemo(() => transitionOf(frames, further, sight), [frames, further, sight]);
  const next = useMemo(() => (nearer === null ? null : transitionOf(frames, nearer, sight)), [frames, nearer, sight]);
  const stepped = useMemo(() => blend(scene.tracks, progress), [scene, progress]);
  const zooming = useMemo(() => next && tracksOf(stepped, blend(next.tracks, progress)), [next, stepped, progress]);

  const [left, setLeft] = useState<readonly Shape[]>([]);
  const shown = useRef<{ shapes: readonly Shape[]; view: string; moment: string } | null>(null);
  const glide = camera.use((state) => state.progress);
  const isGliding = glide < 1 && held === null;
  const gliding = useMemo(
    () =>
      isGliding
        ? tracksOf(
            left,
            stepped.map(({ route: _, beat: __, markAt: ___, ...shape }) => shape),
          )
        : null,
    [isGliding, left, stepped],
  );
  const shapes = zooming ? blend(zooming, (held ?? 0) % 1) : gliding ? blend(gliding, glide) : stepped;

  const { after, position } = frames;
  const view = JSON.stringify([wanted, held === null, after.focus?.page.id, after.inQuestion]);
  const moment = JSON.stringify([position, sight.room]);
  useLayoutEffect(() => {
    const was = shown.current;
    shown.current = { shapes, view, moment };
    if (!was || was.view === view || was.moment !== moment || held !== null) return;
    setLeft(was.shapes);
    camera.glide(frames, GLIDE_MILLISECONDS);
  });
  return { shapes, remark: held === null && !isGliding ? scene.remark : null, progress };
}
