/** Searching one page: halve the directory down to one group, then walk that group. */
import { read32 } from '../format/bytes';
import { SLOT_BYTES, slotAddress, slotCount, slotOwner } from '../format/page-layout';
import { compareWithRecord } from '../record/fields';
import { hasMinimumMark, nextOf } from '../record/header';
import { byteOrder, type Field, type IndexShape } from '../record/shape';
import type { Page } from './page';

/** Whether the search stops on the last record equal to the key, or before the first such record. */
export type Stop = 'at-equal' | 'before-equal';

const LEAD_BYTES = 4;

/** Most keys begin with a number, whose first four bytes can be compared as one. Gives those, or else null. */
function leadOf(key: readonly Field[], { leafFields }: IndexShape): number | null {
  const { fixedBytes, nullable, order } = leafFields[0];
  const field = key.length > 0 ? key[0] : null;
  const isPlain = order === byteOrder && !nullable && fixedBytes >= LEAD_BYTES;
  return isPlain && field && field.length >= LEAD_BYTES ? read32(field, 0) | 0 : null;
}

/** The difference of the first bytes that differ, as `byteOrder` has it, or 0 if the leads do not decide. */
function compareLeads(lead: number | null, { bytes, view }: Page, origin: number): number {
  if (lead === null || hasMinimumMark(bytes, origin)) return 0;
  const other = view.getInt32(origin);
  const shift = 24 - (Math.clz32(lead ^ other) & 24);
  return ((lead >> shift) & 0xff) - ((other >> shift) & 0xff);
}

/**
 * Returns the cursor: the last record that is not past the key, or the infimum.
 * InnoDB: `page_cur_search_with_match`.
 */
export function searchPage(page: Page, shape: IndexShape, key: readonly Field[], stop: Stop = 'at-equal'): number {
  const { bytes, view } = page;
  const passesFrom = stop === 'at-equal' ? 0 : 1;
  const directory = slotAddress(bytes, 0);
  const lead = leadOf(key, shape);
  let low = 0;
  let high = slotCount(bytes) - 1;
  while (high - low > 1) {
    const slot = (low + high) >> 1;
    const origin = view.getUint16(directory - SLOT_BYTES * slot);
    const order = compareLeads(lead, page, origin) || compareWithRecord(key, bytes, origin, shape);
    if (order >= passesFrom) low = slot;
    else high = slot;
    page.trace?.({ kind: 'slot-probed', page: page.id, slot, origin, order, low, high });
  }

  let cursor = slotOwner(bytes, low);
  const end = slotOwner(bytes, high);
  for (let origin = nextOf(bytes, cursor); origin !== end; origin = nextOf(bytes, origin)) {
    const order = compareLeads(lead, page, origin) || compareWithRecord(key, bytes, origin, shape);
    page.trace?.({ kind: 'record-compared', page: page.id, origin, order, low, high });
    if (order < passesFrom) break;
    cursor = origin;
  }
  return cursor;
}
