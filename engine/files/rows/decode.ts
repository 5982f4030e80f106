/** Records as rows of text. A value that cannot be had is replaced by a mark that says why. */
import { indexIdOf, levelOf, recordCount } from '../../storage/format/page-layout';
import { hasMinimumMark, hasMysqlInstantMark, isDeleteMarked } from '../../storage/record/header';
import type { Tablespace } from '../tablespace';
import type { Finding } from '../verify';
import type { DefinedIndex, FileDefinition } from './define';
import { leavesOf, readOffPage, soundRecords, valuesAt } from './records';

interface PageRow {
  readonly origin: number;
  readonly deleted: boolean;
  readonly values: (string | null)[];
}

/** Hears why a value was not decoded. */
type Listener = (message: string) => void;

function rowAt(
  file: Tablespace,
  definition: FileDefinition,
  { layout }: DefinedIndex,
  page: Uint8Array,
  origin: number,
  listener?: Listener,
): PageRow {
  const isOpaque = hasMysqlInstantMark(page, origin);
  const stored = isOpaque ? [] : valuesAt(page, origin, layout.shape);
  const values = layout.shown.map((at) => {
    const { name, type } = layout.fields[at];
    const mark = (why: string): string => {
      listener?.(`In the record at ${origin}, ${name} is not decoded: ${why}.`);
      return `[not decoded: ${why}]`;
    };
    const value = isOpaque ? undefined : (stored[at] ?? definition.defaults[at]);
    if (!value) return mark(file.isMysql8 ? "MySQL 8's instant layout" : 'the default of this added column is lost');
    const bytes = value.bytes && value.isOffPage ? readOffPage(file, value.bytes) : value.bytes;
    if (typeof bytes === 'string') return mark(bytes);
    return bytes && (type.print(bytes) ?? mark('its bytes are no value of its type'));
  });
  return { origin, deleted: isDeleteMarked(page, origin), values };
}

/** A page that is no leaf of a defined index has neither columns nor rows. */
export function rowsOfPage(
  file: Tablespace,
  definition: FileDefinition,
  number: number,
): { columns: string[]; rows: PageRow[] } {
  const page = Number.isInteger(number) && number >= 0 ? file.readPage(number) : undefined;
  const isLeaf = page && file.isIndexPage(page) && levelOf(page) === 0;
  const index = isLeaf && definition.indexes.find(({ id }) => id === String(indexIdOf(page)));
  if (!page || !index) return { columns: [], rows: [] };
  return {
    columns: index.layout.shown.map((at) => index.layout.fields[at].name),
    rows: soundRecords(page, index.shape)
      .filter((origin) => !hasMinimumMark(page, origin))
      .map((origin) => rowAt(file, definition, index, page, origin)),
  };
}

/** Every row that is not delete-marked, in the order of the clustered index. `report` hears of what could not be read. */
export function* liveRows(
  file: Tablespace,
  definition: FileDefinition,
  report?: (finding: Finding) => void,
): Generator<(string | null)[]> {
  const [index] = definition.indexes;
  for (const [number, page] of leavesOf(file, index.tree, index.shape)) {
    const listener: Listener = (message) => report?.({ page: number, message });
    const origins = soundRecords(page, index.shape);
    if (origins.length < recordCount(page))
      listener(`Only ${origins.length} of its ${recordCount(page)} records can be read.`);
    for (const origin of origins) {
      if (!hasMinimumMark(page, origin) && !isDeleteMarked(page, origin))
        yield rowAt(file, definition, index, page, origin, listener).values;
    }
  }
}
