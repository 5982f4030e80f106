/**
 * MariaDB's instant ALTER TABLE. The root gives the number of original fields, and the first record of all holds the
 * defaults of those added since. Once a column has been dropped or moved, that record also has, after DB_ROLL_PTR, an
 * off-page map: a count (4 bytes), then 2 bytes for each later field, naming its column or describing a dropped one.
 */
import { read16, read32 } from '../../storage/format/bytes';
import { formatOf, HEADER, levelOf, PAGE_TYPE, pageTypeOf } from '../../storage/format/page-layout';
import { readableRecords } from '../../storage/page/validate';
import { childOf } from '../../storage/record/fields';
import { hasMinimumMark } from '../../storage/record/header';
import { FIELD_MAP_FIELD, type IndexShape } from '../../storage/record/shape';
import type { Tablespace } from '../tablespace';
import type { InstantFields, MappedField } from './layout';
import { findRecord, readOffPage, type StoredValue, type Tree, valuesAt } from './records';
import { DefinitionError } from './table';

const ENTRY = { dropped: 0x8000, notNull: 0x4000, value: 0x3ff } as const;
/** With a map, the root's end markers are blanked, and this byte of the supremum has the pointers' null bitmap width. */
const NULL_BYTES_AT = 7;

function mappedField(entry: number): MappedField {
  const value = entry & ENTRY.value;
  if (!(entry & ENTRY.dropped)) return { column: value };
  // 0 and 1 stand for short and long variable fields, and any other value for a fixed width, plus 1.
  const fixedBytes = Math.max(0, value - 1);
  return { nullable: !(entry & ENTRY.notNull), fixedBytes, maxBytes: fixedBytes || (value ? 2 ** 32 : 255) };
}

function fieldMapOf(file: Tablespace, tree: Tree, root: Uint8Array, plain: IndexShape): MappedField[] {
  const pointers = { ...plain, nullBytes: root[formatOf(root).supremum + NULL_BYTES_AT] };
  let page = root;
  let [origin] = readableRecords(page).origins;
  while (origin !== undefined && levelOf(page) > 0) {
    const child = file.readPage(childOf(page, origin, pointers));
    if (!child || levelOf(child) !== levelOf(page) - 1) break;
    page = child;
    [origin] = readableRecords(page).origins;
  }
  // This record's variable key fields are empty.
  const at = plain.leafFields.slice(0, plain.keyFields + 2).reduce((sum, field) => sum + field.fixedBytes, origin ?? 0);
  const map = readOffPage(file, page.subarray(at, at + FIELD_MAP_FIELD.fixedBytes));
  if (typeof map === 'string' || map.length !== 4 + 2 * read32(map, 0)) {
    throw new DefinitionError(
      `Page ${tree.root} shows that columns were dropped or moved instantly, but their map is not where its primary key implies.`,
    );
  }
  return Array.from({ length: read32(map, 0) }, (_, i) => mappedField(read16(map, 4 + 2 * i)));
}

/** `plain` is the clustered index's shape as it would be with no instant change. */
export function instantFieldsOf(file: Tablespace, tree: Tree, plain: IndexShape): InstantFields | undefined {
  const root = file.readPage(tree.root);
  if (!root || pageTypeOf(root) !== PAGE_TYPE.instantRoot) return undefined;
  const map = root[formatOf(root).infimum] === 0 ? fieldMapOf(file, tree, root, plain) : undefined;
  return { original: read16(root, HEADER.direction) >> 3, map };
}

export function defaultsOf(file: Tablespace, tree: Tree, shape: IndexShape): StoredValue[] {
  const first = shape.originalFields === undefined ? null : findRecord(file, tree, shape);
  if (!first || !hasMinimumMark(first.page, first.origin)) return [];
  const values = valuesAt(first.page, first.origin, shape);
  return shape.defaultsFields ? values.toSpliced(shape.keyFields + 2, 1) : values;
}
