import { type PointerEvent, type ReactElement, useEffect, useMemo, useRef } from 'react';
import type { Box } from '../../../components/box';
import { pointIn } from '../../../components/pointer';
import { useTheme } from '../../../components/styles/theme';
import { motionMilliseconds } from '../../../player/player';
import { type Emphasis, hueOf } from '../emphasis';
import { hover, player, type Spot, select } from '../store';
import { type Mark, paintCrowd, placesAt } from './crowd';
import { isRuledOut, isThin } from './Directory';
import type { Chip, OrderLayout } from './layout';

interface CrowdCanvasProps {
  readonly layout: OrderLayout;
  readonly width: number;
  readonly page: number;
  readonly emphasis: Emphasis;
}

/** With fewer of its marks left from the last step, it is a new picture and not a changed one. */
const SAME_SHARE_MIN = 0.8;
const prefersStillness = window.matchMedia('(prefers-reduced-motion: reduce)');

function strengthOf({ isOwner, isDistant, text, record }: Chip): number {
  if (record.deleted && record.child === null) return text ? 0.25 : 1;
  if (!isOwner) return text ? 1 : 0.35;
  return isDistant ? (text ? 0.22 : 0.7) : 1;
}

function marksOf({ chips, slots }: OrderLayout, page: number, emphasis: Emphasis): (Mark & { readonly spot: Spot })[] {
  const records = chips
    .filter(({ isPainted }) => isPainted)
    .map((chip) => {
      const { key, box, text, fontSize, slot, isOwner, record, copy } = chip;
      const isDeleted = record.deleted && record.child === null;
      return {
        key,
        box,
        text,
        fontSize,
        token: isDeleted ? 'bad' : `hue-${hueOf(slot)}`,
        strength: strengthOf(chip),
        isOutlined: text !== '' && !isOwner && !isDeleted,
        isDimmed: copy === 'left-behind' || isRuledOut(emphasis, slot, isOwner),
        spot: { page: chip.page, origin: record.origin },
      };
    });
  const thin = slots.filter(isThin).map(({ slot, box, owner }) => ({
    key: `slot ${slot}`,
    box,
    text: '',
    fontSize: 0,
    token: owner ? `hue-${hueOf(slot)}` : 'bad',
    strength: 0.5,
    isOutlined: false,
    isDimmed: isRuledOut(emphasis, slot, true),
    spot: { page, slot },
  }));
  return [...records, ...thin];
}

/** Its marks travel from where they last stood, as elements do. */
export function CrowdCanvas({ layout, width, page, emphasis }: CrowdCanvasProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const stood = useRef<{ marks: readonly Mark[]; places: readonly Box[] }>({ marks: [], places: [] });
  const marks = useMemo(() => marksOf(layout, page, emphasis), [layout, page, emphasis]);
  const { height } = layout;
  const theme = useTheme();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new theme is a reason to paint
  useEffect(() => {
    const before = new Map(stood.current.marks.map(({ key }, i) => [key, stood.current.places[i]]));
    const isMostlySame = marks.filter(({ key }) => before.has(key)).length > SAME_SHARE_MIN * marks.length;
    const moves =
      !prefersStillness.matches &&
      isMostlySame &&
      marks.some(({ key, box }) => (before.get(key) ?? box).x !== box.x || (before.get(key) ?? box).y !== box.y);
    const [start, duration] = [performance.now(), motionMilliseconds(player.use.getState())];
    let request = requestAnimationFrame(function draw() {
      const time = moves && duration > 0 ? Math.min(1, (performance.now() - start) / duration) : 1;
      stood.current = { marks, places: placesAt(marks, before, time * time * (3 - 2 * time)) };
      if (canvas.current) paintCrowd(canvas.current, { width, height }, marks, stood.current.places);
      if (time < 1) request = requestAnimationFrame(draw);
    });
    return () => cancelAnimationFrame(request);
  }, [marks, width, height, theme]);

  function spotAt(event: PointerEvent): Spot | null {
    const { x, y } = pointIn(event.currentTarget, event);
    return (
      marks.find(({ box }) => x >= box.x && x <= box.x + box.width + 1 && y >= box.y && y <= box.y + box.height)
        ?.spot ?? null
    );
  }
  return (
    <canvas
      ref={canvas}
      className="crowd"
      role="img"
      aria-label="All the records of the page, in key order"
      style={{ width, height }}
      onPointerMove={(event) => hover(spotAt(event))}
      onPointerLeave={() => hover(null)}
      onPointerDown={(event) => {
        const spot = spotAt(event);
        if (spot) select(spot);
      }}
    />
  );
}
