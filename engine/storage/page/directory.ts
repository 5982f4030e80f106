/**
 * Keeping the page directory balanced. A slot points at the last record of its group, the owner, which counts the
 * group. The infimum's group is itself alone, the supremum's has 1 to 8 records, and every other has 4 to 8.
 */
import { write16 } from '../format/bytes';
import { addToHeader, HEADER, OWNED_MIN, SLOT_BYTES, slotAddress, slotCount, slotOwner } from '../format/page-layout';
import { nextOf, ownedBy, setOwned } from '../record/header';
import type { Page } from './page';

export function setSlot(bytes: Uint8Array, slot: number, owner: number, owned: number): void {
  write16(bytes, slotAddress(bytes, slot), owner);
  setOwned(bytes, owner, owned);
}

/** Drops every slot from one on. */
export function truncateDirectory(bytes: Uint8Array, count: number): void {
  bytes.fill(0, slotAddress(bytes, slotCount(bytes) - 1), slotAddress(bytes, count - 1));
  write16(bytes, HEADER.slotCount, count);
}

/** InnoDB: `page_dir_split_slot`. */
export function splitSlot(page: Page, slot: number): void {
  const { bytes } = page;
  const oldOwner = slotOwner(bytes, slot);
  let origin = slotOwner(bytes, slot - 1);
  for (let i = 0; i < OWNED_MIN; i++) origin = nextOf(bytes, origin);

  const last = slotAddress(bytes, slotCount(bytes) - 1);
  bytes.copyWithin(last - SLOT_BYTES, last, slotAddress(bytes, slot - 1));
  addToHeader(bytes, HEADER.slotCount, 1);
  setSlot(bytes, slot, origin, OWNED_MIN);
  setOwned(bytes, oldOwner, ownedBy(bytes, oldOwner) - OWNED_MIN);
  page.trace?.({ kind: 'slot-split', page: page.id, origin, slot });
}

/**
 * Mends a slot that owns too few, at the cost of the next one. The last slot may own any number.
 * InnoDB: `page_dir_balance_slot`.
 */
export function balanceSlot(page: Page, slot: number): void {
  const { bytes } = page;
  const count = slotCount(bytes);
  if (slot === count - 1) return;
  const owner = slotOwner(bytes, slot);
  const owned = ownedBy(bytes, owner);
  const nextOwner = slotOwner(bytes, slot + 1);
  const nextOwned = ownedBy(bytes, nextOwner);
  setOwned(bytes, owner, 0);

  if (nextOwned > OWNED_MIN) {
    const origin = nextOf(bytes, owner);
    setSlot(bytes, slot, origin, owned + 1);
    setOwned(bytes, nextOwner, nextOwned - 1);
    page.trace?.({ kind: 'slot-borrowed', page: page.id, origin, slot });
  } else {
    const last = slotAddress(bytes, count - 1);
    bytes.copyWithin(last + SLOT_BYTES, last, slotAddress(bytes, slot));
    truncateDirectory(bytes, count - 1);
    setOwned(bytes, nextOwner, nextOwned + owned);
    page.trace?.({ kind: 'slots-merged', page: page.id, slot, owned: nextOwned + owned });
  }
}
