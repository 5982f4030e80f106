/** The zoom from the tree into a page and on into its bytes. A gesture holds it between two depths, and it settles on one. */

import { select as selection } from 'd3-selection';
import { type D3ZoomEvent, zoom, zoomIdentity } from 'd3-zoom';
import { type RefObject, useEffect, useEffectEvent, useState } from 'react';
import { useIsPointedAt } from '../../../player/surroundings';
import { clamp } from '../../kit/motion';
import { lab } from '../lab';
import { LEVELS, ZOOMS } from '../view';
import type { PagesFrame } from '../worker';
import { DEPTH } from './draw';

/** A gesture that gets this far towards the next depth goes on to it. */
const COMMITTED = 0.15;
const DEPTH_PER_WHEEL_PIXEL = 0.004;
const WHEEL_LINE_PIXELS = 25;

/** The names by which a lesson points at each level. */
export function levelNames(frame: PagesFrame | undefined): readonly (readonly string[])[] {
  const number = frame?.focus?.page.id.number ?? 0;
  const pair = frame?.reshape?.cast.slice(0, 2).map((each) => each.number);
  return [
    ['B-tree', 'B-trees'],
    [`Page ${number} in key order`, ...(pair ? [`Pages ${pair.join(' and ')} in key order`] : [])],
    [`Page ${number} as bytes`],
  ];
}

/** The depth that the user has chosen, or else the one that the lesson speaks of, or else null. */
export function useWantedDepth(frame: PagesFrame | undefined): number | null {
  const [level, byteZoom] = [lab.use(({ view }) => view.level), lab.use(({ view }) => view.zoom)];
  const [tree, page, bytes] = levelNames(frame);
  const pointed = [
    useIsPointedAt(...tree, 'The whole file'),
    useIsPointedAt(...page),
    useIsPointedAt(...bytes),
  ].indexOf(true);
  const nearness = ZOOMS.indexOf(byteZoom);
  const depth = level ? LEVELS.indexOf(level) : pointed >= 0 ? pointed : nearness > 0 ? DEPTH.bytes : null;
  return depth === DEPTH.bytes ? depth + nearness : depth;
}

export function zoomTo(wanted: number): void {
  const depth = clamp(wanted, DEPTH.tree, DEPTH.max);
  lab.setView({ level: LEVELS[Math.min(depth, DEPTH.bytes)], zoom: ZOOMS[Math.max(0, depth - DEPTH.bytes)] });
}

interface Gestures {
  readonly depth: number;
  /** Whether a plain wheel is left to the page around the stage. */
  readonly isShy: boolean;
  /** The user has begun to zoom in, on whatever is pointed at. */
  onApproach(): void;
  onScroll(pixels: number): void;
}

/** Gives the depth at which a wheel or a pinch is holding the picture, or null. */
export function useZoomGestures(surface: RefObject<SVGSVGElement | null>, gestures: Gestures): number | null {
  const [held, hold] = useState<number | null>(null);
  const now = useEffectEvent(() => gestures);
  useEffect(() => {
    if (!surface.current) return;
    const target = selection(surface.current);
    const pixelsOf = ({ deltaY, deltaMode }: WheelEvent): number => deltaY * (deltaMode ? WHEEL_LINE_PIXELS : 1);
    let [start, last, hasApproached] = [0, zoomIdentity, false];
    let limit: number = DEPTH.max;
    const depthOf = (scale: number): number => clamp(start + Math.log2(scale), DEPTH.tree, limit);
    const behaviour = zoom<SVGSVGElement, unknown>()
      .scaleExtent([2 ** -DEPTH.max, 2 ** DEPTH.max])
      .wheelDelta((wheel: WheelEvent) => -pixelsOf(wheel) * DEPTH_PER_WHEEL_PIXEL * (wheel.ctrlKey ? 4 : 1))
      .filter((event: WheelEvent | TouchEvent | MouseEvent) => {
        const scrolls = now().depth > DEPTH.bytes;
        if (!(event instanceof WheelEvent)) return scrolls || ('touches' in event && event.touches.length > 1);
        if (scrolls && !event.ctrlKey) {
          event.preventDefault();
          now().onScroll(pixelsOf(event));
        }
        return event.ctrlKey || !(scrolls || now().isShy);
      })
      .on('start', ({ sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        [start, last, hasApproached] = [now().depth, zoomIdentity, false];
        // Nearer than the whole page a plain wheel scrolls, so it does not zoom that far.
        limit = sourceEvent instanceof WheelEvent && !sourceEvent.ctrlKey ? DEPTH.bytes : DEPTH.max;
      })
      .on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
        if (transform.k === last.k) now().onScroll(last.y - transform.y);
        else hold(depthOf(transform.k));
        if (transform.k > 1 && !hasApproached) now().onApproach();
        [last, hasApproached] = [transform, hasApproached || transform.k > 1];
      })
      .on('end', () => {
        const depth = depthOf(last.k);
        const settled = depth > start ? Math.ceil(depth - COMMITTED) : Math.floor(depth + COMMITTED);
        if (settled !== start) zoomTo(settled);
        hold(null);
        // Each gesture is measured from where it began.
        target.property('__zoom', zoomIdentity);
      });
    target.call(behaviour).on('dblclick.zoom', null);
    return () => void target.on('.zoom', null);
  }, [surface]);
  return held;
}
