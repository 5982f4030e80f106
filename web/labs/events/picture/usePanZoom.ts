/** Moving the window by hand. Dragging pans, and a pinch or the wheel with Ctrl zooms. The plain wheel is left for scrolling. */

import { scaleLinear } from 'd3-scale';
import { select } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { useCallback } from 'react';
import { clamp } from '../../kit/motion';
import { inView, moveWindow } from '../commands';
import type { Bounds } from './layout';

const DRAG_PIXELS_MIN = 4;

type Zooming = D3ZoomEvent<SVGGElement, unknown>;

/** Gives the ref of the element that takes the gestures. */
export function usePanZoom({ left, right }: Bounds): (element: SVGGElement) => () => void {
  return useCallback(
    (element) => {
      const surface = select(element);
      // The window also moves in other ways, so d3's transform counts only as a change from the last one.
      let last = zoomIdentity;
      const behaviour = zoom<SVGGElement, unknown>()
        .filter((event: MouseEvent) => (event.type === 'wheel' ? event.ctrlKey || event.metaKey : !event.button))
        .wheelDelta(({ deltaY }: WheelEvent) => clamp(-deltaY / 100, -1, 1))
        .clickDistance(DRAG_PIXELS_MIN)
        .on('zoom', ({ transform, sourceEvent }: Zooming) => {
          const { from, to } = inView().window;
          const instantAt = scaleLinear([left, right], [from, to]);
          const [start, end] = [left, right].map((x) => instantAt(last.applyX(transform.invertX(x))));
          last = transform;
          if (sourceEvent) moveWindow({ from: start, to: end });
        });
      // A double click would start a transition, and nothing but the projector may animate.
      surface.call(behaviour).on('dblclick.zoom', null).call(behaviour.transform, zoomIdentity);
      return () => void surface.on('.zoom', null);
    },
    [left, right],
  );
}
