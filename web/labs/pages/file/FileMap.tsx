/** Every page of the file in order, a cell for each or for each few, and a line on each index. */

import { type PointerEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { useSize } from '../../../components/hooks/useSize';
import { pointIn } from '../../../components/pointer';
import { Button } from '../../../components/widgets/Button';
import { Panel } from '../../../components/widgets/Panel';
import { byteSize, counted, percent } from '../../../components/wording';
import type { FileSummary } from '../../../workers/pages';
import { choose } from '../commands';

type Colouring = 'type' | 'index' | 'fill';

const HEIGHT_MAX = 84;
const CELL = { min: 3, max: 16 } as const;
const HUES = 5;
const COLOURINGS: readonly Colouring[] = ['type', 'index', 'fill'];

/** A colour token and an opacity. */
type Paint = readonly [string, number];

const kindPaint = (kind: number): Paint => [kind === 0 ? '--line' : `--hue-${(kind - 1) % (HUES + 1)}`, 1];
const indexPaint = (position: number): Paint => [`--hue-${1 + (position % HUES)}`, 1];
const fillPaint = (fill: number): Paint => ['--hue-1', 0.12 + (0.88 * fill) / 100];

function paintOf({ map }: FileSummary, page: number, colouring: Colouring): Paint {
  const [kind, index] = [map.kinds[page], map.indexes[page]];
  if (kind === 0 || colouring === 'type') return kindPaint(kind);
  if (index === 0) return ['--hue-0', 0.4];
  return colouring === 'index' ? indexPaint(index - 1) : fillPaint(map.fills[page]);
}

function legendOf({ kindNames, indexes, map }: FileSummary, colouring: Colouring): (readonly [string, ...Paint])[] {
  if (colouring === 'fill') return [10, 50, 100].map((fill) => [`${fill}% full`, ...fillPaint(fill)]);
  if (colouring === 'index') return indexes.map(({ name }, i) => [name, ...indexPaint(i)]);
  return kindNames.flatMap((name, kind) => (map.kinds.includes(kind) ? [[name, ...kindPaint(kind)] as const] : []));
}

interface Grid {
  readonly size: number;
  readonly columns: number;
  readonly perCell: number;
}

function placeOf(page: number, { size, columns, perCell }: Grid): [number, number] {
  const cell = Math.floor(page / perCell);
  return [(cell % columns) * size, Math.floor(cell / columns) * size];
}

function Cells({
  summary,
  colouring,
  current,
}: {
  readonly summary: FileSummary;
  readonly colouring: Colouring;
  readonly current: number;
}): ReactElement {
  const [ref, { width }] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const [pointed, point] = useState<number | null>(null);
  const { pageCount, map, kindNames, indexes, findings } = summary;
  const size = Math.max(CELL.min, Math.min(CELL.max, Math.floor(Math.sqrt((0.8 * width * HEIGHT_MAX) / pageCount))));
  const columns = Math.max(1, Math.floor(width / size));
  const perCell = Math.ceil(pageCount / (columns * Math.floor(HEIGHT_MAX / size)));
  const height = size * Math.ceil(pageCount / perCell / columns);
  const grid = useMemo(() => ({ size, columns, perCell }), [size, columns, perCell]);
  const legend = useMemo(() => legendOf(summary, colouring), [summary, colouring]);

  useEffect(() => {
    const paint = (): void => {
      const [element, context] = [canvas.current, canvas.current?.getContext('2d')];
      if (!element || !context) return;
      const colours = new Map<string, string>();
      const colourOf = (token: string): string => {
        if (!colours.has(token)) element.style.color = `var(${token})`;
        const colour = colours.get(token) ?? getComputedStyle(element).color;
        colours.set(token, colour);
        return colour;
      };
      [element.width, element.height] = [width * devicePixelRatio, height * devicePixelRatio];
      context.scale(devicePixelRatio, devicePixelRatio);
      const fill = (page: number, token: string, opacity: number): void => {
        [context.fillStyle, context.globalAlpha] = [colourOf(token), opacity];
        context.fillRect(...placeOf(page, grid), grid.size - 1, grid.size - 1);
      };
      for (let page = 0; page < summary.pageCount; page += grid.perCell)
        fill(page, ...paintOf(summary, page, colouring));
      for (const { page } of summary.findings) if (page !== null) fill(page, '--bad', 1);
    };
    paint();
    // A change of theme changes the tokens.
    const observer = new MutationObserver(paint);
    observer.observe(document.documentElement, { attributes: true });
    return () => observer.disconnect();
  }, [summary, colouring, grid, width, height]);

  const pageAt = (event: PointerEvent): number | null => {
    const { x: offsetX, y: offsetY } = pointIn(event.currentTarget, event);
    const page = (Math.floor(offsetY / size) * columns + Math.floor(offsetX / size)) * perCell;
    return offsetX < columns * size && page < pageCount ? page : null;
  };
  const onPointerDown = (event: PointerEvent): void => {
    const number = pageAt(event);
    if (number !== null && map.indexes[number] > 0) choose({ page: { space: 0, number } });
  };
  const [left, top] = placeOf(current, grid);
  const owner = pointed === null ? undefined : indexes[map.indexes[pointed] - 1];
  return (
    <div ref={ref} className="file-cells">
      <canvas
        ref={canvas}
        role="img"
        aria-label={`A map of ${counted(pageCount, 'page')}`}
        style={{ width, height }}
        onPointerDown={onPointerDown}
        onPointerMove={(event) => point(pageAt(event))}
        onPointerLeave={() => point(null)}
      />
      <i className="here" style={{ left: left - 2, top: top - 2, width: size + 3, height: size + 3 }} />
      <p className="row note">
        {legend.map(([name, token, opacity]) => (
          <span key={name}>
            <i className="key" style={{ background: `var(${token})`, opacity }} /> {name}
          </span>
        ))}
        {findings.some(({ page }) => page !== null) && (
          <span>
            <i className="key" style={{ background: 'var(--bad)' }} /> damaged
          </span>
        )}
        <span className="push">
          {pointed !== null
            ? `page ${pointed}: ${kindNames[map.kinds[pointed]]}${owner ? ` of ${owner.name}, ${map.fills[pointed]}% full` : ''}`
            : perCell > 1 && `a cell shows the first of ${counted(perCell, 'page')}`}
        </span>
      </p>
    </div>
  );
}

export function FileMap({
  summary,
  current,
}: {
  readonly summary: FileSummary;
  readonly current: number;
}): ReactElement {
  const [colouring, setColouring] = useState<Colouring>('type');
  const { indexes, pageSize, pageCount } = summary;
  const tools = COLOURINGS.map((each) => (
    <Button key={each} small aria-pressed={each === colouring} onClick={() => setColouring(each)}>
      by {each}
    </Button>
  ));
  return (
    <Panel title="The whole file" caption={byteSize(pageCount * pageSize)} tools={tools}>
      <Cells summary={summary} colouring={colouring} current={current} />
      <table className="index-summary">
        <thead>
          <tr>
            {['index', 'levels', 'pages', 'records', 'leaves full', 'garbage', 'a rebuild would save'].map((name) => (
              <th key={name}>{name}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {indexes.map(({ id, name, levels, pageCount: pages, records, fill, garbageBytes, pagesAfterRebuild }) => (
            <tr key={id}>
              <td>
                <button type="button" className="link" onClick={() => choose({ indexId: id })}>
                  {name}
                </button>
              </td>
              {[levels, pages, records].map((count, i) => (
                <td key={i}>{count.toLocaleString('en')}</td>
              ))}
              <td>{percent(fill)}</td>
              <td>{byteSize(garbageBytes)}</td>
              <td>
                {pages > pagesAfterRebuild ? `about ${byteSize((pages - pagesAfterRebuild) * pageSize)}` : 'nothing'}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </Panel>
  );
}
