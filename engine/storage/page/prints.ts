/** A page as text, in the parts that InnoDB's debug prints have. Safe on damaged pages. */
import { toHex } from '../format/bytes';
import {
  DIRECTION,
  direction,
  directionCount,
  firstFree,
  formatOf,
  garbage,
  heapCount,
  heapTop,
  lastInsert,
  levelOf,
  recordCount,
  slotAddress,
  slotCount,
} from '../format/page-layout';
import { heapNumberOf, isDeleteMarked, nextOf, ownedBy } from '../record/header';
import { fieldsOnLevel, type IndexShape } from '../record/shape';
import { canBeOrigin, locateIfKnown, readableRecords, readableSlots, recordProblem } from './validate';

const VALUE_CHARACTERS_MAX = 32;
const RAW_BYTES_SHOWN = 8;

export function directionName(page: Uint8Array): string {
  return Object.entries(DIRECTION).find(([, code]) => code === direction(page))?.[0] ?? `code ${direction(page)}`;
}

/** The first and last `count` items, with an ellipsis for those between. */
function ends<Item>(items: readonly Item[], count: number, print: (item: Item, index: number) => string): string[] {
  return items.flatMap((item, i) => {
    if (i < count || i >= items.length - count) return [print(item, i)];
    return i === count ? ['  ...'] : [];
  });
}

function printHeader(page: Uint8Array): string {
  return [
    'PAGE HEADER',
    `  records ${recordCount(page)}, directory slots ${slotCount(page)}`,
    `  heap top ${heapTop(page)}, heap numbers ${heapCount(page)}, free ${firstFree(page)}, garbage ${garbage(page)}`,
    `  last insert ${lastInsert(page)}, direction ${directionName(page)}, inserts in that direction ${directionCount(page)}`,
  ].join('\n');
}

/** InnoDB: `page_dir_print`. */
function printDirectory(page: Uint8Array, count: number): string {
  const printSlot = (origin: number, slot: number): string =>
    `  slot ${slot}: owns ${canBeOrigin(page, origin) ? ownedBy(page, origin) : '?'}, record at ${origin}`;
  return [
    'PAGE DIRECTORY',
    `  last slot at ${slotAddress(page, slotCount(page) - 1)}, ${slotCount(page)} slots`,
    ...ends(readableSlots(page), count, printSlot),
    `  total of ${recordCount(page) + 2} records`,
  ].join('\n');
}

function printFields(page: Uint8Array, origin: number, shape: IndexShape | undefined): string {
  const { infimum, supremum } = formatOf(page);
  if (origin === infimum || origin === supremum) return origin === infimum ? 'infimum' : 'supremum';
  const found = locateIfKnown(page, origin, shape);
  if (!found) return `${toHex(page.subarray(origin, origin + RAW_BYTES_SHOWN), ' ')} ...`;
  const fields = shape && fieldsOnLevel(shape, levelOf(page));
  return Array.from({ length: found.count }, (_, i) => {
    const bytes = page.slice(i === 0 ? origin : found.ends[i - 1], found.ends[i]);
    const text = found.nulls[i] ? 'NULL' : (fields?.[i]?.print(bytes) ?? toHex(bytes));
    return text.length > VALUE_CHARACTERS_MAX ? `${text.slice(0, VALUE_CHARACTERS_MAX)}...` : text;
  }).join(' | ');
}

function printRecord(page: Uint8Array, origin: number, shape?: IndexShape): string {
  const problem = recordProblem(page, origin, shape);
  const facts = [
    `owns ${ownedBy(page, origin)}, heap number ${heapNumberOf(page, origin)}, next ${nextOf(page, origin)}`,
    ...(isDeleteMarked(page, origin) ? ['delete-marked'] : []),
    ...(problem ? [`DAMAGED: it ${problem}`] : []),
  ];
  return `  record at ${origin}: ${printFields(page, origin, shape)} (${facts.join(', ')})`;
}

/** InnoDB: `page_print_list`. */
function printList(page: Uint8Array, count: number, shape?: IndexShape): string {
  const { infimum, supremum } = formatOf(page);
  const { origins, complete } = readableRecords(page);
  const all = [infimum, ...origins, ...(complete ? [supremum] : [])];
  return [
    'PAGE RECORD LIST',
    ...ends(all, count + 1, (origin) => printRecord(page, origin, shape)),
    complete ? `  total of ${all.length} records` : `  the list breaks off after ${all.length} records`,
  ].join('\n');
}

/** `count` is how many slots and records are shown at each end. InnoDB: `page_print`. */
export function printPage(page: Uint8Array, count: number, shape?: IndexShape): string {
  return [printHeader(page), printDirectory(page, count), printList(page, count, shape)].join('\n');
}
