// The limits that MariaDB puts on a definition, whatever rows it will get.

import type { FieldShape } from '../../../storage/handler';
import {
  COMPACT,
  clusteredKey,
  type KeyDesign,
  layOutIndex,
  REDUNDANT,
  recordBytesMax,
} from '../../../storage/handler';
import { typeOf } from '../../../types/registry';
import { designOf, PRIMARY, type TableDefinition } from '../../catalog/definition';
import { errors, unsupported } from '../../errors';

const ROW_BYTES_MAX = 65_535;
const KEY_BYTES_MAX = 3072;
const KEY_BYTES_MAX_ON_SMALL_PAGES: Record<number, number> = { 4096: 1173, 8192: 1536 };
/** COMPACT and REDUNDANT keep this much of a long value in its record. A key column must be shorter. */
const LOCAL_PREFIX_BYTES = 768;
const OFF_PAGE_POINTER_BYTES = 20;
const SHORT_FIELD_BYTES_MAX = 255;

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

export function checkSizes(definition: TableDefinition, pageSize: number): void {
  for (const key of definition.keys)
    checkKeySize(definition, key, KEY_BYTES_MAX_ON_SMALL_PAGES[pageSize] ?? KEY_BYTES_MAX);
  checkRowSize(definition);
  checkRecordSize(definition, pageSize);
}

function checkKeySize({ columns, rowFormat }: TableDefinition, key: KeyDesign, bytesMax: number): void {
  const sizes = key.columns.map((column) => typeOf(columns[column].type).maxBytes);
  if (sum(sizes) > bytesMax) {
    // MariaDB would index a hash of such a unique key, or a prefix of such a column.
    const shortened = key.name !== PRIMARY && (key.unique || sizes.length === 1);
    throw shortened ? unsupported(`keys of more than ${bytesMax} bytes`) : errors.keyTooLong(bytesMax);
  }
  if (rowFormat !== 'dynamic' && sizes.some((size) => size >= LOCAL_PREFIX_BYTES))
    throw errors.keyColumnTooLong(LOCAL_PREFIX_BYTES - 1);
}

/** The row as the SQL layer holds it. */
function checkRowSize({ columns }: TableDefinition): void {
  const sizes = columns.map(({ type }) => {
    const { maxBytes, lengthBytes = 0 } = typeOf(type);
    return maxBytes + lengthBytes;
  });
  if (sum(sizes) + Math.ceil(columns.filter(({ nullable }) => nullable).length / 8) <= ROW_BYTES_MAX) return;
  throw errors.rowTooLarge(
    `. The maximum row size for the used table type, not counting BLOBs, is ${ROW_BYTES_MAX}. This includes storage overhead, check the manual. You have to change some columns to TEXT or BLOBs`,
  );
}

/** The clustered record, with every long value moved off the page, must fit in half a page. */
function checkRecordSize(definition: TableDefinition, pageSize: number): void {
  const design = designOf(definition);
  const { leafFields, nullBytes } = layOutIndex(design, clusteredKey(design)).shape;
  const format = design.compact ? COMPACT : REDUNDANT;
  const prefixBytes = definition.rowFormat === 'dynamic' ? 0 : LOCAL_PREFIX_BYTES;
  const bytesInRecord = ({ fixedBytes, maxBytes }: FieldShape): number => {
    const local =
      fixedBytes ||
      (maxBytes > SHORT_FIELD_BYTES_MAX ? Math.min(maxBytes, prefixBytes + OFF_PAGE_POINTER_BYTES) : maxBytes);
    if (!design.compact) return local + 2;
    return local + (fixedBytes ? 0 : local > SHORT_FIELD_BYTES_MAX ? 2 : 1);
  };
  const limit = recordBytesMax(pageSize, format) + 1;
  if (format.fixedHeaderBytes + (design.compact ? nullBytes : 0) + sum(leafFields.map(bytesInRecord)) < limit) return;
  const otherFormats = prefixBytes ? ' or using ROW_FORMAT=DYNAMIC or ROW_FORMAT=COMPRESSED' : '';
  throw errors.rowTooLarge(
    ` (> ${limit}). Changing some columns to TEXT or BLOB${otherFormats} may help. In current row format, BLOB prefix of ${prefixBytes} bytes is stored inline.`,
  );
}
