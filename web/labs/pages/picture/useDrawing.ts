/** The shapes on screen: the step's two frames blended by its progress, and that blended in turn by any change of view. */
import { useLayoutEffect, useMemo, useRef, useState } from 'react';
import { NO_PLAYER } from '../../../player/player';
import { createProjector, type Span } from '../../kit/projector';
import { lab } from '../lab';
import type { Remark } from './annotations';
import { blend, tracksOfView } from './blend';
import { depthFor, type Sight } from './draw';
import { keyOfPane, type Shape } from './shape';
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
  const page = frames.after.focus?.page;
  const lens = page && keyOfPane(page);
  const zooming = useMemo(
    () => next && tracksOfView(stepped, blend(next.tracks, progress), lens),
    [next, stepped, progress, lens],
  );

  const [left, setLeft] = useState<{ shapes: readonly Shape[]; lens?: string }>({ shapes: [] });
  const glide = camera.use((state) => state.progress);
  const isGliding = glide < 1 && held === null;
  const gliding = useMemo(
    () => (isGliding ? tracksOfView(left.shapes, stepped, left.lens) : null),
    [isGliding, left, stepped],
  );
  const shapes = zooming ? blend(zooming, (held ?? 0) % 1) : gliding ? blend(gliding, glide) : stepped;

  // The picture glides whenever the same moment is looked at in another way.
  const moment = JSON.stringify([frames.position, sight.room]);
  const [depth, subject] = [held ?? depthFor(frames.after, wanted), JSON.stringify([lens, frames.after.inQuestion])];
  const shown = useRef({ shapes, moment, depth, subject });
  useLayoutEffect(() => {
    const was = shown.current;
    shown.current = { shapes, moment, depth, subject };
    if (was.moment !== moment || held !== null || (was.depth === depth && was.subject === subject)) return;
    setLeft({ shapes: was.shapes, lens: was.depth === depth ? undefined : lens });
    camera.glide(frames, GLIDE_MILLISECONDS);
  });
  return { shapes, remark: held === null && !isGliding ? scene.remark : null, progress };
}
