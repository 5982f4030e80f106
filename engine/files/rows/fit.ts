/** Whether a layout is the one that an index's records were written with, judged on a sample of its pages. */
import { levelOf } from '../../storage/format/page-layout';
import { readableRecords, validatePage } from '../../storage/page/validate';
import { hasMinimumMark, hasMysqlInstantMark, isDeleteMarked } from '../../storage/record/header';
import { areSameBytes } from '../../storage/record/shape';
import type { IndexSurvey } from '../index-survey';
import type { Tablespace } from '../tablespace';
import type { Layout } from './layout';
import { findRecord, soundRecords, valuesAt } from './records';

export interface Sample {
  readonly index: IndexSurvey;
  readonly pages: readonly { readonly number: number; readonly page: Uint8Array }[];
}

const SAMPLE_PAGES = 12;
const LOOKUPS_PER_PAGE = 2;
/** Later checks are about freed records, which say nothing of the definition. */
const LAST_CHECK = 7;

/** Damaged pages are left out: no definition would fit them. */
export function sampleOf(file: Tablespace, index: IndexSurvey): Sample {
  const spread = Array.from(
    { length: SAMPLE_PAGES },
    (_, i) => index.pages[Math.round((i * (index.pages.length - 1)) / (SAMPLE_PAGES - 1))],
  );
  const pages = [...new Set([...spread, index.root])].flatMap((number) => {
    const page = file.readPage(number);
    return page && !validatePage(page) ? [{ number, page }] : [];
  });
  const intact = pages.filter(({ page }) => file.checksumOf(page));
  return { index, pages: intact.some(({ page }) => levelOf(page) === 0) ? intact : pages };
}

function valueProblem(page: Uint8Array, { shape, fields }: Layout): string | null {
  for (const origin of levelOf(page) === 0 ? readableRecords(page).origins : []) {
    if (hasMinimumMark(page, origin) || hasMysqlInstantMark(page, origin)) continue;
    const at = valuesAt(page, origin, shape).findIndex(
      ({ bytes, isOffPage }, i) => bytes && !isOffPage && fields[i].type.print(bytes) === null,
    );
    if (at >= 0) return `The record at ${origin} has bytes in ${fields[at].name} that are no value of its type.`;
  }
  return null;
}

/** What does not fit, or null. Odd values count only on a page whose checksum vouches for them. */
export function misfitOf(file: Tablespace, { pages }: Sample, layout: Layout): string | null {
  for (const { number, page } of pages) {
    const fault = validatePage(page, layout.shape);
    const isIntact = (): boolean => file.checksumOf(page) !== null;
    const problem = fault && fault.check <= LAST_CHECK ? fault.message : valueProblem(page, layout);
    if (problem && (isIntact() || (fault && fault.check !== 3))) return `It does not fit page ${number}. ${problem}`;
  }
  return null;
}

/**
 * Keys of the same types fit each other's indexes, so this looks up some entries' rows. They confirm the key if most hold
 * the values that their entries claim, and refute it otherwise.
 */
export function verdictOn(
  file: Tablespace,
  sample: Sample,
  layout: Layout,
  rows: Sample,
  clustered: Layout,
): 'confirmed' | 'refuted' | 'open' {
  const positionIn = ({ fields }: Layout, like: Layout['fields'][number]): number =>
    fields.findIndex(({ name, prefix }) => name === like.name && prefix === like.prefix);
  let [compared, agreeing] = [0, 0];
  for (const { page } of sample.pages.filter(({ page }) => levelOf(page) === 0)) {
    const live = soundRecords(page, layout.shape).filter((origin) => !isDeleteMarked(page, origin));
    for (const origin of live.slice(-LOOKUPS_PER_PAGE)) {
      const entry = valuesAt(page, origin, layout.shape);
      const key = clustered.fields
        .slice(0, clustered.shape.keyFields)
        .map((field) => entry[positionIn(layout, field)]?.bytes ?? null);
      const found = findRecord(file, rows.index, clustered.shape, key);
      const row = found && valuesAt(found.page, found.origin, clustered.shape);
      const agrees = (field: Layout['fields'][number], i: number): boolean => {
        const value = row?.[positionIn(clustered, field)];
        return !value || areSameBytes(value.bytes, entry[i].bytes);
      };
      if (row) compared++;
      if (row && layout.fields.every(agrees)) agreeing++;
    }
  }
  if (2 * agreeing < compared) return 'refuted';
  return compared > 0 && layout.fields.every((field) => positionIn(clustered, field) >= 0) ? 'confirmed' : 'open';
}
