/** Short names for keys and records. */
import { toHex } from '../../storage/format/bytes';
import { formatOf } from '../../storage/format/page-layout';
import { readKey } from '../../storage/record/fields';
import { type Field, type IndexShape, printField } from '../../storage/record/shape';
import { shorten } from '../script-log';

const LABEL_CHARACTERS_MAX = 48;
const BRIEF_CHARACTERS_MAX = 12;
/** How much of a shared beginning stays, so that what follows it still makes sense. */
const SHARED_CHARACTERS_KEPT = 2;
const RAW_KEY_BYTES = 4;
const RAW_TEXT_BYTES = 8;

export function keyLabel(shape: IndexShape, key: readonly Field[]): string {
  const parts = key.slice(0, shape.keyFields).map((field, i) => printField(shape.leafFields[i], field) || "''");
  // A long later part is nearly always padding that would crowd out what tells keys apart.
  const brief = parts.filter((part, i) => i === 0 || part.length <= LABEL_CHARACTERS_MAX);
  return shorten(brief.join(','), LABEL_CHARACTERS_MAX);
}

/** Without a definition, a record's first bytes have to stand for its key: as text if they look like it. */
function rawLabel(page: Uint8Array, origin: number): string {
  const text = /^[ -~]{3,}/.exec(String.fromCharCode(...page.subarray(origin, origin + RAW_TEXT_BYTES)));
  return text ? text[0] : toHex(page.subarray(origin, origin + RAW_KEY_BYTES));
}

export function recordLabel(page: Uint8Array, origin: number, shape: IndexShape | undefined): string {
  const { infimum, supremum, compact } = formatOf(page);
  if (origin === infimum || origin === supremum) return origin === infimum ? 'infimum' : 'supremum';
  return shape?.compact === compact ? keyLabel(shape, readKey(page, origin, shape)) : rawLabel(page, origin);
}

/** Shortens the labels of one page's records, dropping the beginning that long ones share rather than their ends. */
export function briefLabeller(labels: readonly string[]): (label: string) => string {
  const [first = ''] = labels;
  let shared = 0;
  while (shared < first.length && labels.every((label) => label[shared] === first[shared])) shared++;
  const isLong = labels.length > 1 && labels.some(({ length }) => length > BRIEF_CHARACTERS_MAX);
  const dropped = isLong && shared > SHARED_CHARACTERS_KEPT + 1 ? first.slice(0, shared - SHARED_CHARACTERS_KEPT) : '';
  return (label) =>
    shorten(dropped && label.startsWith(dropped) ? `…${label.slice(dropped.length)}` : label, BRIEF_CHARACTERS_MAX);
}
