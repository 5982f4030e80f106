/** What each byte of a page belongs to: coarse regions for the map, and their labelled parts for the hex view. */
import { groupsOf, isMarker, recordName } from '../groups';
import type { PageView, Pane, RecordView } from '../worker';
import type { Tone } from './shape';

export interface Region {
  readonly kind: 'header' | 'record' | 'freed' | 'garbage' | 'unreached' | 'free' | 'slot';
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly hue: number;
  readonly record?: RecordView;
  readonly slot?: number | null;
}

interface Part {
  readonly label: string;
  readonly start: number;
  readonly end: number;
  readonly isHeader: boolean;
}

const SLOT_BYTES = 2;
const GAP_NAMES = { free: 'free space', garbage: 'garbage on no list', unreached: 'not reached by the broken list' };

function claims(page: Pane): Region[] {
  const fixed = (['file header', 'page header', 'trailer'] as const).map((name): Region => {
    const fields = page.fixedFields.filter(({ part }) => part === name);
    return { kind: 'header', name, start: fields[0].start, end: fields[fields.length - 1].end, hue: 0 };
  });
  const ofRecord = (record: RecordView, slot: number | null, hue = 0): Region => {
    const kind = record.role === 'freed' ? 'freed' : 'record';
    return { kind, name: recordName(record), start: record.first, end: record.end, hue, record, slot };
  };
  const slots = page.slots.map((_, slot): Region => {
    const end = fixed[2].start - slot * SLOT_BYTES;
    return { kind: 'slot', name: `slot ${slot}`, start: end - SLOT_BYTES, end, hue: page.groups[slot].colour, slot };
  });
  const listed = groupsOf(page).flatMap(({ records, slot, hue }) =>
    records.map((record) => ofRecord(record, slot, hue)),
  );
  return [...fixed, ...listed, ...page.unlisted.map((record) => ofRecord(record, null)), ...slots];
}

/** Covers the page without gaps or overlaps, even if it is damaged: the earlier claim to a byte wins. */
export function regionsOf(page: Pane): Region[] {
  const regions: Region[] = [];
  let at = 0;
  const fillTo = (end: number, kind: keyof typeof GAP_NAMES): void => {
    if (end <= at) return;
    regions.push({ kind, name: GAP_NAMES[kind], start: at, end, hue: 0 });
    at = end;
  };
  for (const claim of claims(page).sort((a, b) => a.start - b.start)) {
    fillTo(Math.min(claim.start, page.header.heapTop), page.isListWhole ? 'garbage' : 'unreached');
    fillTo(claim.start, 'free');
    if (claim.end > at) regions.push({ ...claim, start: at });
    at = Math.max(at, claim.end);
  }
  return regions;
}

export function toneOf({ kind }: Region): Tone | undefined {
  if (kind === 'record' || kind === 'unreached') return undefined;
  return kind === 'header' || kind === 'slot' ? 'solid' : kind === 'garbage' ? 'freed' : kind;
}

export function regionAt(regions: readonly Region[], byte: number): Region | undefined {
  return regions.find(({ end }) => byte < end);
}

function recordParts({ format, nullBytes, fieldNames }: PageView, record: RecordView): Part[] {
  const { first, origin, end, fields, role } = record;
  const fixed = origin - format.fixedHeaderBytes;
  const bitmap = isMarker(record) ? fixed : fixed - nullBytes;
  const header = (label: string, start: number, stop: number): Part => ({ label, start, end: stop, isHeader: true });
  const data = fields.map(({ end: stop, value }, i): Part => {
    const name = fieldNames[i] ?? `field ${i}`;
    return {
      label: role === 'freed' || !fieldNames[i] ? name : `${name} = ${value}`,
      start: fields[i - 1]?.end ?? origin,
      end: stop,
      isHeader: false,
    };
  });
  const whole =
    role === 'listed' || role === 'freed' ? 'data, then the next record’s lengths and NULL bits' : record.label;
  return [
    header(format.compact ? 'lengths' : 'field ends', first, bitmap),
    header('NULLs', bitmap, fixed),
    header(`owns ${record.owned}${record.deleted ? ', delete mark' : ''}`, fixed, fixed + 1),
    header(`heap no. ${record.heapNumber}`, fixed + 1, origin - 2),
    header(`next ${record.next}`, origin - 2, origin),
    ...(fields.length > 0 ? data : [{ label: whole, start: origin, end, isHeader: false }]),
  ];
}

export function partsOf(page: PageView, region: Region): Part[] {
  const { kind, name, start, end, record, slot } = region;
  const fixed = page.fixedFields
    .filter(({ part }) => part === name)
    .map((field) => ({ ...field, label: field.name, isHeader: true }));
  const label = kind === 'slot' ? `${name} ▸ byte ${page.slots[slot ?? 0]}` : name;
  const parts = record
    ? recordParts(page, record)
    : kind === 'header'
      ? fixed
      : [{ label, start, end, isHeader: kind === 'slot' }];
  return parts
    .map((part) => ({ ...part, start: Math.max(start, part.start), end: Math.min(end, part.end) }))
    .filter((part) => part.start < part.end);
}
