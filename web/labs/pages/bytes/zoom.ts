/** The three distances from which the bytes can be seen. */
import type { Size } from '../../../components/hooks/useSize';
import type { Grid } from './paint';

export const ZOOMS = ['Whole page', 'Records', 'Hex'] as const;
export type Zoom = (typeof ZOOMS)[number];

const MAP_ROW_HEIGHT_MIN = 13;
const RECORD_ROW = { height: 20, byteWidth: 5 } as const;
const HEX_ROW = { height: 36, byteWidth: 38, offsetWidth: 48 } as const;

export function zoomBy(zoom: Zoom, steps: number): Zoom {
  return ZOOMS[ZOOMS.indexOf(zoom) + steps] ?? zoom;
}

export function gridFor(
  zoom: Zoom,
  pageSize: number,
  { width, height }: Size,
): Pick<Grid, 'bytesPerRow' | 'rowHeight'> {
  if (zoom === 'Hex') {
    const bytesPerRow = 4 * Math.max(1, Math.floor((width - HEX_ROW.offsetWidth) / HEX_ROW.byteWidth / 4));
    return { bytesPerRow, rowHeight: HEX_ROW.height };
  }
  const powerOfTwoUpTo = (limit: number): number => 2 ** Math.floor(Math.log2(Math.max(4, limit)));
  if (zoom === 'Records')
    return { bytesPerRow: powerOfTwoUpTo(width / RECORD_ROW.byteWidth), rowHeight: RECORD_ROW.height };
  const rows = Math.min(32, powerOfTwoUpTo(height / MAP_ROW_HEIGHT_MIN));
  return { bytesPerRow: pageSize / rows, rowHeight: Math.max(1, height / rows) };
}
