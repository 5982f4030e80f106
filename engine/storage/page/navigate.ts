/** Moving about a sound page. The list only runs forward, so going back or counting leans on the directory. */
import { CorruptPage } from '../errors';
import { formatOf, recordCount, slotCount, slotOwner } from '../format/page-layout';
import { nextOf, ownedBy } from '../record/header';

/** The first user record, or the supremum on an empty page. */
export function firstRecord(page: Uint8Array): number {
  return nextOf(page, formatOf(page).infimum);
}

/** The last user record, or the infimum on an empty page. */
export function lastRecord(page: Uint8Array): number {
  return previousOf(page, formatOf(page).supremum);
}

/** InnoDB: `page_rec_is_user_rec`. */
export function isUserRecord(page: Uint8Array, origin: number): boolean {
  return origin > formatOf(page).supremum;
}

/** The origins of the user records from one up to, but not including, another. */
export function recordsBetween(page: Uint8Array, from = firstRecord(page), to = formatOf(page).supremum): number[] {
  const origins: number[] = [];
  for (let origin = from; origin !== to; origin = nextOf(page, origin)) origins.push(origin);
  return origins;
}

/** InnoDB: `page_rec_find_owner_rec`. */
export function ownerOf(page: Uint8Array, origin: number): number {
  let owner = origin;
  while (ownedBy(page, owner) === 0) {
    owner = nextOf(page, owner);
    if (owner === 0) throw new CorruptPage(`no record owns the one at ${origin}`);
  }
  return owner;
}

/** InnoDB: `page_dir_find_owner_slot`. */
export function ownerSlotOf(page: Uint8Array, origin: number): number {
  const owner = ownerOf(page, origin);
  for (let slot = slotCount(page) - 1; slot >= 0; slot--) if (slotOwner(page, slot) === owner) return slot;
  throw new CorruptPage(`no directory slot points at the owner at ${owner}`);
}

/** InnoDB: `page_rec_get_prev`. */
export function previousOf(page: Uint8Array, origin: number, slot = ownerSlotOf(page, origin)): number {
  let previous = slotOwner(page, slot - 1);
  while (nextOf(page, previous) !== origin) previous = nextOf(page, previous);
  return previous;
}

/** A record's position in key order, the infimum being 0. InnoDB: `page_rec_get_n_recs_before`. */
export function positionOf(page: Uint8Array, origin: number): number {
  const ownerSlot = ownerSlotOf(page, origin);
  let position = -1;
  for (let slot = 0; slot <= ownerSlot; slot++) position += ownedBy(page, slotOwner(page, slot));
  for (let record = origin; ownedBy(page, record) === 0; record = nextOf(page, record)) position--;
  return position;
}

/** InnoDB: `page_rec_get_nth`. */
export function recordAtPosition(page: Uint8Array, position: number): number {
  let slot = 0;
  let reached = 0;
  while (slot + 1 < slotCount(page) && reached + ownedBy(page, slotOwner(page, slot + 1)) <= position) {
    reached += ownedBy(page, slotOwner(page, ++slot));
  }
  let origin = slotOwner(page, slot);
  for (; reached < position; reached++) origin = nextOf(page, origin);
  return origin;
}

/** InnoDB: `page_get_middle_rec`. */
export function middleRecord(page: Uint8Array): number {
  return recordAtPosition(page, (recordCount(page) + 2) >> 1);
}
