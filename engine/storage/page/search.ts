/** Searching one page: halve the directory down to one group, then walk that group. */
import { compareWithRecord } from '../records/fields';
import { nextOf } from '../records/header';
import type { Field, IndexShape } from '../records/shape';
import { slotCount, slotOwner } from './layout';
import type { Page } from './page';

/** Whether the search stops on the last record equal to the key, or before the first such record. */
export type Stop = 'at-equal' | 'before-equal';

/** Returns the cursor: the last record that is not past the key, or the infimum. */
export function searchPage(page: Page, shape: IndexShape, key: readonly Field[], stop: Stop = 'at-equal'): number {
  const { bytes } = page;
  const passesFrom = stop === 'at-equal' ? 0 : 1;
  let low = 0;
  let high = slotCount(bytes) - 1;
  while (high - low > 1) {
    const slot = (low + high) >> 1;
    const origin = slotOwner(bytes, slot);
    const order = compareWithRecord(key, bytes, origin, shape);
    if (order >= passesFrom) low = slot;
    else high = slot;
    page.trace?.({ kind: 'slot-probed', page: page.id, slot, origin, order, low, high });
  }

  let cursor = slotOwner(bytes, low);
  const end = slotOwner(bytes, high);
  for (let origin = nextOf(bytes, cursor); origin !== end; origin = nextOf(bytes, origin)) {
    const order = compareWithRecord(key, bytes, origin, shape);
    page.trace?.({ kind: 'record-compared', page: page.id, origin, order, low, high });
    if (order < passesFrom) break;
    cursor = origin;
  }
  return cursor;
}
