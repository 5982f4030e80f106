/** The lab's one picture, and what the pointer and the keys do in it. */

import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactElement,
  use,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from 'react';
import { type Size, useSize } from '../../../components/hooks/useSize';
import { pointIn } from '../../../components/pointer';
import { Choices } from '../../../components/widgets/Button';
import { NO_PLAYER } from '../../../player/player';
import { part, SurroundingsContext } from '../../../player/surroundings';
import { clamp, within } from '../../kit/motion';
import { Caption, Picture } from '../../kit/Picture';
import { createProjector, type Span } from '../../kit/projector';
import { fitted } from '../../kit/text';
import { choose, select } from '../actions';
import { lab } from '../lab';
import { hover, LEVELS, type Place, ZOOMS } from '../view';
import type { PagesFrame, PagesTimeline } from '../worker';
import type { Remark } from './annotations';
import { blend, tracksOfView } from './blend';
import { byteInQuestion, describeByte, type Grid, gridOf, placeOfByte } from './bytes';
import { bodyOf, DEPTH, depthFor, type Sight, topOf } from './draw';
import { indexTitle } from './forest';
import { Layers } from './Layers';
import { bottomOf, keyOfPane, type Shape } from './shape';
import styles from './sprite.module.css';
import stage from './stage.module.css';
import { type Frames, transitionOf } from './transition';
import { levelNames, useWantedDepth, useZoomGestures, zoomTo } from './zoom';

/** The buttons in the stage's corner: how near to look, and at which index. */
function LevelButtons({ frame }: { readonly frame: PagesFrame }): ReactElement {
  const depth = depthFor(frame, useWantedDepth(frame));
  const { indexes, trees, focus } = frame;
  return (
    <>
      {trees.length > 0 && indexes.length > 1 && (
        <select aria-label="Index" value={focus?.index.id} onChange={({ target }) => choose({ indexId: target.value })}>
          {indexes.map((index) => (
            <option key={index.id} value={index.id}>
              {indexTitle(index)}
            </option>
          ))}
        </select>
      )}
      {depth >= DEPTH.bytes && (
        <select aria-label="View of the bytes" value={depth} onChange={({ target }) => zoomTo(Number(target.value))}>
          {ZOOMS.map((name, i) => (
            <option key={name} value={DEPTH.bytes + i}>
              {name}
            </option>
          ))}
        </select>
      )}
      <Choices
        label="Zoom"
        value={Math.min(depth, DEPTH.bytes)}
        options={LEVELS.map((name, i) => [i, name])}
        onChange={zoomTo}
      />
    </>
  );
}

const GLIDE_MILLISECONDS = 600;

/** A change of view has a progress of its own, apart from the step's. */
const camera = createProjector<Span>(NO_PLAYER);

/**
 * The shapes on screen: the step's two frames blended by its progress, and that blended in turn by any change of view.
 * `held` is a depth between two, at which a gesture holds the zoom.
 */
function useDrawing(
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

const ZOOM_KEYS: Readonly<Record<string, number>> = { '+': 1, '=': 1, '-': -1 };
const LEGEND = 'A record has its group’s colour. Yellow marks what just changed.';

export interface Shown extends Frames, Span {
  readonly timeline: Pick<PagesTimeline, 'actions'>;
}

function placeUnder(event: MouseEvent<SVGGElement>, shapes: readonly Shape[], { focus }: PagesFrame): Place | null {
  const key = event.target instanceof Element ? event.target.closest('[data-key]')?.getAttribute('data-key') : null;
  const shape = shapes.find((each) => each.key === key);
  const surface = event.currentTarget.ownerSVGElement;
  if (!shape?.bytes || !focus || !surface) return shape?.place ?? null;
  const [start, end] = shape.bytes;
  const share = (pointIn(surface, event).x - shape.x) / shape.width;
  return placeOfByte(focus.page, clamp(start + Math.floor(share * (end - start)), start, end - 1));
}

/** The bytes take the arrow keys, and say what the one that is pointed at belongs to. */
function ByteCursor({ frame, grid }: { readonly frame: PagesFrame; readonly grid: Grid }): ReactElement | null {
  const selected = lab.use(({ view }) => view.selected);
  const byte = hover.use(({ lit }) => lit?.byte) ?? selected?.byte;
  const page = frame.focus?.page;
  if (!page) return null;
  function onKeyDown(press: KeyboardEvent): void {
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -grid.bytesPerRow, ArrowDown: grid.bytesPerRow }[press.key];
    if (!move || !page) return;
    press.preventDefault();
    select(placeOfByte(page, clamp(byteInQuestion(frame, selected) + move, 0, page.bytes.length - 1)));
  }
  const { x, y, width, height } = grid;
  return (
    // biome-ignore lint/a11y: it takes the arrow keys, and a drawing has no element for that
    <g className={styles.layer} role="application" aria-label="Bytes" tabIndex={0} onKeyDown={onKeyDown}>
      <rect x={x} y={y} width={width} height={height} fill="none" />
      <text x={x} y={bottomOf(grid) + 16} fontSize={15} aria-live="polite">
        {fitted(
          byte === undefined ? (width > 560 ? LEGEND : 'Tap a byte to read it.') : describeByte(page, byte),
          width,
          15,
        )}
      </text>
    </g>
  );
}

interface ContentProps {
  readonly step: Shown;
  readonly wanted: number | null;
  readonly surface: { readonly current: SVGSVGElement | null };
  readonly room: Size;
  readonly corner: number;
}

function Content({ step, wanted, surface, room, corner }: ContentProps): ReactElement {
  const view = lab.use((state) => state.view);
  const { isBare } = use(SurroundingsContext);
  const { after, timeline } = step;
  const depth = depthFor(after, wanted);
  const pageSize = after.focus?.page.bytes.length ?? 0;
  const grid = depth >= DEPTH.bytes ? gridOf(ZOOMS[depth - DEPTH.bytes], pageSize, bodyOf(room)) : null;

  // A scroll holds until there is something new to keep in view.
  const reason = JSON.stringify([step.position, view.choice, view.selected?.origin, depth]);
  const [scroll, setScroll] = useState({ reason: '', top: 0, selected: view.selected });
  const byte = view.selected?.byte ?? scroll.top;
  const isKept =
    scroll.selected === view.selected ||
    (grid !== null && byte >= scroll.top && byte < scroll.top + (grid.rows - 1) * grid.bytesPerRow);
  const top = scroll.reason === reason && isKept ? scroll.top : null;
  const sight = useMemo((): Sight => ({ view, room, corner, timeline, top }), [view, room, corner, timeline, top]);

  function approach(place = hover.use.getState().lit): void {
    if (place) select(place, depth === DEPTH.tree);
  }
  const held = useZoomGestures(surface, {
    depth,
    isShy: isBare === true || room.width < 500,
    onApproach: approach,
    onScroll(pixels) {
      if (!grid || depth === DEPTH.bytes) return;
      const end = Math.max(0, pageSize - (grid.rows - 1) * grid.bytesPerRow);
      const by = (pixels / grid.rowHeight) * grid.bytesPerRow;
      setScroll((old) => ({
        reason,
        selected: view.selected,
        top: clamp((top === null ? topOf(after, depth, sight) : old.top) + by, 0, end),
      }));
    },
  });
  const { shapes, remark, progress } = useDrawing(step, wanted, held, sight);

  function onClick(event: MouseEvent<SVGGElement>): void {
    const place = placeUnder(event, shapes, after);
    if (!place) return;
    // The first click of two may have moved the thing from under the pointer.
    if (event.detail > 1) zoomTo(depth + 1);
    else if (place.origin !== undefined || place.slot !== undefined || place.byte !== undefined) select(place);
    else if (depth === DEPTH.tree) choose({ page: { space: place.space, number: place.page } });
  }
  function onPointerMove(event: MouseEvent<SVGGElement>): void {
    const place = placeUnder(event, shapes, after);
    if (JSON.stringify(place) !== JSON.stringify(hover.use.getState().lit)) hover.light(place);
  }
  function onKeyDown(press: KeyboardEvent): void {
    if (Object.hasOwn(ZOOM_KEYS, press.key) && !press.ctrlKey && !press.metaKey) zoomTo(depth + ZOOM_KEYS[press.key]);
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the lists within it have the roles and take the focus
    <g onClick={onClick} onPointerMove={onPointerMove} onPointerLeave={() => hover.light(null)} onKeyDown={onKeyDown}>
      <Layers shapes={shapes} frame={after} selected={view.selected} />
      {grid && held === null && <ByteCursor frame={after} grid={grid} />}
      {remark && <Caption {...remark} room={room} opacity={within(progress, 0.82, 0.97)} />}
    </g>
  );
}

export function Stage({ step }: { readonly step: Shown }): ReactElement {
  const surface = useRef<SVGSVGElement>(null);
  const [cornerRef, corner] = useSize();
  const wanted = useWantedDepth(step.after);
  const hasFile = lab.use(({ view }) => view.open !== null);
  const names = [...levelNames(step.after).flat(), ...(hasFile ? ['The whole file'] : [])];
  return (
    <div className={stage.stage}>
      <Picture ref={surface} label="The table’s pages" {...part(...names)}>
        {(room) => (
          <Content key={step.opening} step={step} wanted={wanted} surface={surface} room={room} corner={corner.width} />
        )}
      </Picture>
      <div ref={cornerRef} className={stage.corner}>
        <LevelButtons frame={step.after} />
      </div>
    </div>
  );
}
