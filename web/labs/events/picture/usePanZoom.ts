import { type KeyboardEvent, type PointerEvent, type RefObject, useEffect, useRef } from 'react';
import { pointIn } from '../../../components/pointer';
import { moveWindow } from '../commands';
import { useEvents } from '../store';

const DRAG_PIXELS_MIN = 4;
const KEY_ZOOM = 2;
const KEY_PAN_SHARE = 0.2;

/** `anchor` is the share of the window that stays where it is. */
function zoomWindow(factor: number, anchor = 0.5): void {
  const { from, to } = useEvents.getState().window;
  const still = from + anchor * (to - from);
  moveWindow({ from: still - (still - from) * factor, to: still + (to - still) * factor });
}

function pan(share: number): void {
  const { from, to } = useEvents.getState().window;
  moveWindow({ from: from + share * (to - from), to: to + share * (to - from) });
}

interface PanZoom {
  onPointerDown(event: PointerEvent): void;
  onPointerMove(event: PointerEvent): void;
  onPointerUp(event: PointerEvent): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** Dragging pans, Ctrl and the wheel or a pinch zooms, and a press that does not move is a click at that point. */
export function usePanZoom(
  picture: RefObject<SVGSVGElement | null>,
  left: number,
  right: number,
  onClick: (x: number, y: number) => void,
): PanZoom {
  const drag = useRef<{ x: number; hasMoved: boolean } | null>(null);
  useEffect(() => {
    const element = picture.current;
    const onWheel = (wheel: WheelEvent): void => {
      if (!element || (!wheel.ctrlKey && !wheel.metaKey)) return;
      wheel.preventDefault();
      const share = (pointIn(element, wheel).x - left) / (right - left);
      zoomWindow(2 ** Math.max(-1, Math.min(1, wheel.deltaY / 100)), Math.max(0, Math.min(1, share)));
    };
    element?.addEventListener('wheel', onWheel, { passive: false });
    return () => element?.removeEventListener('wheel', onWheel);
  }, [picture, left, right]);

  return {
    onPointerDown(event) {
      drag.current = { x: pointIn(event.currentTarget, event).x, hasMoved: false };
    },
    onPointerMove(event) {
      const { buttons, currentTarget, pointerId } = event;
      const { x } = pointIn(currentTarget, event);
      const held = drag.current;
      if (!held || buttons !== 1 || (!held.hasMoved && Math.abs(x - held.x) < DRAG_PIXELS_MIN)) return;
      currentTarget.setPointerCapture(pointerId);
      pan((held.x - x) / (right - left));
      drag.current = { x, hasMoved: true };
    },
    onPointerUp(event) {
      const point = picture.current && pointIn(picture.current, event);
      if (point && drag.current?.hasMoved === false) onClick(point.x, point.y);
      drag.current = null;
    },
    onKeyDown(event) {
      const zoom = { '+': 1 / KEY_ZOOM, '=': 1 / KEY_ZOOM, '-': KEY_ZOOM }[event.key];
      const share = { ArrowLeft: -KEY_PAN_SHARE, ArrowRight: KEY_PAN_SHARE }[event.key];
      if ((!zoom && !share) || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      if (zoom) zoomWindow(zoom);
      if (share) pan(share);
    },
  };
}
