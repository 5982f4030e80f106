import classes from 'clsx';
import type { ReactElement } from 'react';
import { hexByte } from '../../../components/wording';
import type { PageView } from '../../../workers/pages';
import type { BytePointer } from './ByteMap';
import type { Grid, Highlights, Range } from './paint';
import { partsOf, type Region } from './regions';

interface HexRowsProps extends BytePointer {
  readonly page: PageView;
  readonly grid: Grid;
  readonly regions: readonly Region[];
  readonly highlights: Highlights;
  readonly cursor: number | undefined;
}

const numbers = (start: number, end: number): number[] =>
  Array.from({ length: Math.max(0, end - start) }, (_, i) => start + i);
const isIn = (ranges: readonly Range[], byte: number): boolean =>
  ranges.some(([start, end]) => start <= byte && byte < end);

/** Only the rows in view exist. Each field is a box with its bytes over its name. */
export function HexRows({ page, grid, regions, highlights, cursor, onHover, onSelect }: HexRowsProps): ReactElement {
  const { bytesPerRow, rowHeight, scrollTop, height } = grid;
  const firstRow = Math.floor(scrollTop / rowHeight);
  const endRow = Math.min(Math.ceil(page.bytes.length / bytesPerRow), Math.ceil((scrollTop + height) / rowHeight) + 1);
  const parts = regions
    .filter(({ start, end }) => end > firstRow * bytesPerRow && start < endRow * bytesPerRow)
    .flatMap((region) => partsOf(page, region).map((part) => ({ ...part, region })));

  return (
    <div onPointerLeave={() => onHover(null)}>
      {numbers(firstRow, endRow).map((row) => (
        <div key={row} className="hex-row mono" style={{ top: row * rowHeight, height: rowHeight }}>
          <span className="hex-offset soft">{row * bytesPerRow}</span>
          <div className="hex-parts">
            {parts.map(({ label, start, end, isHeader, region: { kind, hue } }) => {
              const bytes = numbers(Math.max(start, row * bytesPerRow), Math.min(end, (row + 1) * bytesPerRow));
              const tone = kind === 'freed' || kind === 'garbage' ? 'hue-bad' : `hue-${hue}`;
              return (
                bytes.length > 0 && (
                  <div
                    key={start}
                    className={classes('hex-part', kind, tone, {
                      strong: isHeader,
                      outlined: isIn(highlights.outlined, start),
                    })}
                    style={{ width: `${(100 * bytes.length) / bytesPerRow}%` }}
                    title={label}
                  >
                    <div>
                      {bytes.map((byte) => (
                        <span
                          key={byte}
                          className={classes({ changed: isIn(highlights.changed, byte), cursor: byte === cursor })}
                          onPointerEnter={() => onHover(byte)}
                          onPointerDown={() => onSelect(byte)}
                        >
                          {hexByte(page.bytes[byte])}
                        </span>
                      ))}
                    </div>
                    <small>{label}</small>
                  </div>
                )
              );
            })}
          </div>
        </div>
      ))}
    </div>
  );
}
