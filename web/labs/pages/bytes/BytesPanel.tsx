import classes from 'clsx';
import { type KeyboardEvent, type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { Button } from '../../../components/widgets/Button';
import { Panel } from '../../../components/widgets/Panel';
import { hexByte, kibibytes } from '../../../components/wording';
import type { FocusView, PagesFrame, PageView } from '../../../workers/pages';
import { emphasisOf, isLit } from '../emphasis';
import { hover, type Spot, select, usePages } from '../store';
import { ByteMap } from './ByteMap';
import './bytes.css';
import { HexRows } from './HexRows';
import type { Range } from './paint';
import { partsOf, type Region, regionAt, regionsOf } from './regions';
import { gridFor, ZOOMS, type Zoom, zoomBy } from './zoom';

const WHEEL_PAUSE_MILLISECONDS = 250;

function Readout({
  page,
  regions,
  byte,
}: {
  readonly page: PageView;
  readonly regions: readonly Region[];
  readonly byte?: number;
}): ReactElement {
  const region = byte === undefined ? undefined : regionAt(regions, byte);
  if (byte === undefined || !region) {
    return (
      <p className="legend note">
        <span className="key-header">headers</span>
        <span className="key-record">records as they arrived, in their slot’s colour</span>
        <span className="key-freed">freed</span>
        <span className="key-changed">just changed</span>
      </p>
    );
  }
  const part = partsOf(page, region).find(({ end }) => byte < end);
  return (
    <p className="legend note">
      <span>
        byte <b>{byte}</b> = <b className="mono">{hexByte(page.bytes[byte])}</b> · {region.name}
        {part && part.label !== region.name && ` · ${part.label}`}
      </span>
    </p>
  );
}

const setZoom = (zoom: Zoom): void => usePages.setState({ zoom });

export function BytesPanel({ frame, focus }: { readonly frame: PagesFrame; readonly focus: FocusView }): ReactElement {
  const { page, changed } = focus;
  const { number } = page.id;
  const [sizeRef, size] = useSize();
  const scroller = useRef<HTMLDivElement>(null);
  const zoom = usePages((state) => state.zoom);
  const [scrollTop, setScrollTop] = useState(0);
  const hovered = usePages((state) => state.hovered);
  const selected = usePages((state) => state.selected);
  const regions = useMemo(() => regionsOf(page), [page]);
  const { bytesPerRow, rowHeight } = gridFor(zoom, page.bytes.length, size);
  const grid = { bytesPerRow, rowHeight, ...size, scrollTop: zoom === 'Whole page' ? 0 : scrollTop };

  const { origin, slot } = emphasisOf(frame);
  const rangesOf = (spot: Spot | null): Range[] =>
    regions
      .filter((region) => isLit(spot, number, region.record?.origin, region.slot))
      .map(({ start, end }) => [start, end]);
  const stepRanges = [
    ...(origin === null ? [] : rangesOf({ page: number, origin })),
    ...regions.flatMap((region): Range[] =>
      region.kind === 'slot' && region.slot === slot ? [[region.start, region.end]] : [],
    ),
  ];
  const highlights = { changed, outlined: [...stepRanges, ...rangesOf(selected), ...rangesOf(hovered)] };

  // Zoomed in, the view follows the selection, or else the step, but only when that is out of sight.
  const event = frame.step?.event;
  const anchor =
    selected?.byte ?? rangesOf(selected)[0]?.[0] ?? (event?.kind === 'damaged' ? event.offset : stepRanges[0]?.[0]);
  const lastAnchor = useRef(0);
  lastAnchor.current = anchor ?? lastAnchor.current;
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new anchor is the reason to scroll
  useLayoutEffect(() => {
    // Reading its scroll position lays the page out, and the whole page has none.
    const view = zoom === 'Whole page' ? null : scroller.current;
    const top = Math.floor(lastAnchor.current / bytesPerRow) * rowHeight;
    if (view && (top < view.scrollTop || top + rowHeight > view.scrollTop + view.clientHeight))
      view.scrollTop = top - rowHeight;
    setScrollTop(view?.scrollTop ?? 0);
  }, [anchor, bytesPerRow, rowHeight]);

  // React's own wheel listener is passive, and so could not keep the browser from zooming the whole page.
  useEffect(() => {
    let zoomedAt = 0;
    const onWheel = (wheel: WheelEvent): void => {
      if (!wheel.ctrlKey && !wheel.metaKey) return;
      wheel.preventDefault();
      if (wheel.timeStamp - zoomedAt < WHEEL_PAUSE_MILLISECONDS) return;
      zoomedAt = wheel.timeStamp;
      const under = usePages.getState().hovered;
      if (under) select(under);
      setZoom(zoomBy(usePages.getState().zoom, wheel.deltaY < 0 ? 1 : -1));
    };
    const view = scroller.current;
    view?.addEventListener('wheel', onWheel, { passive: false });
    return () => view?.removeEventListener('wheel', onWheel);
  }, []);

  const spotAt = (byte: number): Spot => {
    const region = regionAt(regions, byte);
    return {
      page: number,
      byte,
      origin: region?.record?.origin,
      slot: region?.kind === 'slot' ? (region.slot ?? undefined) : undefined,
    };
  };
  const pointer = {
    onHover: (byte: number | null) => hover(byte === null ? null : spotAt(byte)),
    onSelect: (byte: number) => select(spotAt(byte)),
  };
  const onKeyDown = (press: KeyboardEvent): void => {
    const move = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -bytesPerRow, ArrowDown: bytesPerRow }[press.key];
    const steps = { '+': 1, '=': 1, '-': -1 }[press.key];
    if ((!move && !steps) || press.ctrlKey || press.metaKey) return;
    press.preventDefault();
    if (move) select(spotAt(Math.max(0, Math.min(page.bytes.length - 1, lastAnchor.current + move))));
    if (steps) setZoom(zoomBy(zoom, steps));
  };

  const tools = ZOOMS.map((each) => (
    <Button key={each} small aria-pressed={each === zoom} onClick={() => setZoom(each)}>
      {each}
    </Button>
  ));
  return (
    <Panel
      className={classes('bytes-panel', { zoomed: zoom !== 'Whole page' })}
      title={`Page ${number} as bytes`}
      caption={kibibytes(page.bytes.length)}
      tools={tools}
    >
      <div
        ref={scroller}
        className="bytes"
        role="application"
        aria-label="Bytes"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow and zoom keys
        tabIndex={0}
        onScroll={({ currentTarget }) => setScrollTop(currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
        onDoubleClick={() => setZoom(zoomBy(zoom, 1))}
      >
        <div ref={sizeRef} className="bytes-window" />
        <div style={{ height: Math.ceil(page.bytes.length / bytesPerRow) * rowHeight }}>
          {size.width > 0 &&
            (zoom === 'Hex' ? (
              <HexRows
                page={page}
                grid={grid}
                regions={regions}
                highlights={highlights}
                cursor={selected?.byte}
                {...pointer}
              />
            ) : (
              <ByteMap grid={grid} regions={regions} highlights={highlights} {...pointer} />
            ))}
        </div>
      </div>
      <Readout page={page} regions={regions} byte={hovered?.byte ?? selected?.byte} />
    </Panel>
  );
}
