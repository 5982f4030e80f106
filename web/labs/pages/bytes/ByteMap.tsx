import { type MouseEvent, type ReactElement, useEffect, useRef } from 'react';
import { pointIn } from '../../../components/pointer';
import { useTheme } from '../../../components/styles/theme';
import { type Grid, type Highlights, outlinePath, paint } from './paint';
import type { Region } from './regions';

export interface BytePointer {
  readonly onHover: (byte: number | null) => void;
  readonly onSelect: (byte: number) => void;
}

interface ByteMapProps extends BytePointer {
  readonly grid: Grid;
  readonly regions: readonly Region[];
  readonly highlights: Highlights;
}

export function ByteMap({ grid, regions, highlights, onHover, onSelect }: ByteMapProps): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const look = JSON.stringify([useTheme(), grid, highlights.changed]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `look` stands for the rest
  useEffect(() => {
    const request = requestAnimationFrame(
      () => canvas.current && paint(canvas.current, grid, regions, highlights.changed),
    );
    return () => cancelAnimationFrame(request);
  }, [regions, look]);

  const byteAt = (event: MouseEvent): number => {
    const { x: offsetX, y: offsetY } = pointIn(event.currentTarget, event);
    const column = Math.min(grid.bytesPerRow - 1, Math.floor((Math.max(0, offsetX) / grid.width) * grid.bytesPerRow));
    const byte = Math.floor((Math.max(0, offsetY) + grid.scrollTop) / grid.rowHeight) * grid.bytesPerRow + column;
    return Math.min(byte, regions[regions.length - 1].end - 1);
  };
  return (
    <div className="byte-map">
      <canvas
        ref={canvas}
        role="img"
        aria-label="A map of the page’s bytes. The hex view has the same as text."
        style={{ width: grid.width, height: grid.height }}
        onPointerMove={(event) => onHover(byteAt(event))}
        onPointerLeave={() => onHover(null)}
        onClick={(event) => onSelect(byteAt(event))}
      />
      <svg className="lines" aria-hidden="true">
        <path d={outlinePath(grid, highlights.outlined)} />
      </svg>
    </div>
  );
}
