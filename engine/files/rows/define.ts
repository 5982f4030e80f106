/** Matching a table's definition to the indexes of a file. */

import { formatOf } from '../../storage/format/page-layout';
import type { Field, IndexShape } from '../../storage/record/shape';
import type { IndexSurvey } from '../index-survey';
import type { Tablespace } from '../tablespace';
import { dictionaryTable } from './dictionary';
import { misfitOf, type Sample, sampleOf, verdictOn } from './fit';
import { defaultsOf, instantFieldsOf } from './instant';
import { type Layout, layoutsOf, typedKey } from './layout';
import type { StoredValue, Tree } from './records';
import { tablesIn } from './schema';
import type { Setting } from './table';
import { DefinitionError, DOCUMENT_ID, leavesCharsetUnsaid, type Table } from './table';

export interface DefinedIndex {
  readonly id: string;
  readonly name: string;
  readonly shape: IndexShape;
  keyFrom(text: string): { key: Field[] } | { problem: string };
  readonly layout: Layout;
  readonly tree: Tree;
}

export interface FileDefinition {
  readonly table: string;
  readonly source: 'text' | 'dictionary';
  readonly columns: string[];
  readonly notes: string[];
  /** The clustered index comes first. One that no key of the definition fits is left out, with a note. */
  readonly indexes: DefinedIndex[];
  /** By field: what records that were written before an instant ADD COLUMN are taken to hold. */
  readonly defaults: readonly StoredValue[];
}

/** `mismatches` counts the indexes without a key, and the keys without an index. */
type Match = Omit<FileDefinition, 'source'> & { mismatches: number };

const USUAL_CHARSETS = ['utf8mb4', 'latin1', 'utf8mb3'];
const INDEXES_MAX = 256;
const RIVALS_NAMED_MAX = 5;

function defined({ index }: Sample, layout: Layout): DefinedIndex {
  return {
    id: index.id,
    name: layout.name,
    shape: layout.shape,
    keyFrom: (text) => typedKey(layout, text),
    layout,
    tree: index,
  };
}

function matchUnder(
  file: Tablespace,
  [rows, ...others]: readonly Sample[],
  table: Table,
  setting: Setting,
): Match | string {
  const plain = layoutsOf(table, setting);
  const instant = instantFieldsOf(file, rows.index, plain[0].shape);
  const [clustered, ...keys] = instant ? layoutsOf(table, setting, instant) : plain;
  const misfit = misfitOf(file, rows, clustered);
  if (misfit) return misfit;
  const indexes = [defined(rows, clustered)];
  const notes: string[] = [];
  const unused = new Set(keys);
  for (const sample of others) {
    const named = keys.filter(({ id }) => id === sample.index.id);
    const fitting = (named.length > 0 ? named : keys).filter((key) => !misfitOf(file, sample, key));
    const verdicts = fitting.map((key) =>
      named.length > 0 ? 'confirmed' : verdictOn(file, sample, key, rows, clustered),
    );
    const confirmed = fitting.filter((_, i) => verdicts[i] === 'confirmed');
    // A dropped index keeps its pages until purge frees them, so a confirmed key may serve twice.
    const best =
      confirmed.find((key) => unused.has(key)) ??
      confirmed[0] ??
      fitting.find((key, i) => verdicts[i] === 'open' && unused.has(key));
    if (best) indexes.push(defined(sample, best));
    else
      notes.push(
        `No key of the definition fits index ${sample.index.id} (root page ${sample.index.root}), so it is shown as bytes.`,
      );
    unused.delete(best);
  }
  const mismatches = notes.length + [...unused].filter(({ isOptional }) => !isOptional).length;
  const virtual = table.columns.filter(({ role }) => role === 'virtual').map(({ name }) => name);
  if (virtual.length > 0)
    notes.push(`Virtual columns are not stored in rows, and are left out: ${virtual.join(', ')}.`);
  if (table.instant) notes.push("MySQL 8's instantly altered records and added columns are not decoded.");
  if (rows.index.records === 0) notes.push('The table is empty, so the definition could not be checked.');
  if (leavesCharsetUnsaid(table, setting))
    notes.push(`The definition names no character set; ${setting.charset} fits.`);
  const columns = clustered.shown.map((at) => clustered.fields[at].name);
  return {
    table: table.name,
    columns,
    notes,
    indexes,
    defaults: defaultsOf(file, rows.index, clustered.shape),
    mismatches,
  };
}

/** Tries each reading of what the definition leaves unsaid. A failure is told as the likeliest reading met it. */
function matchTable(file: Tablespace, samples: readonly Sample[], table: Table): Match | string {
  const { compact } = formatOf(samples[0].pages[0].page);
  const documentKey = {
    name: 'FTS_DOC_ID_INDEX',
    kind: 'unique' as const,
    parts: [{ column: DOCUMENT_ID.name, descending: false }],
  };
  const withDocumentId = { ...table, columns: [...table.columns, DOCUMENT_ID], keys: [...table.keys, documentKey] };
  let best: Match | string | null = null;
  for (const reading of [table, withDocumentId]) {
    for (const hasClassicCollations of [true, false]) {
      for (const charset of table.charset ? [table.charset] : USUAL_CHARSETS) {
        const match = attempt(() =>
          matchUnder(file, samples, reading, { compact, isMysql8: file.isMysql8, charset, hasClassicCollations }),
        );
        best ??= match;
        // The hidden column's own index is the evidence for it: any forgotten BIGINT would fit as well.
        if (
          typeof match === 'string' ||
          (reading !== table && !match.indexes.some(({ name }) => name === documentKey.name))
        )
          continue;
        if (match.indexes.length === samples.length) return match;
        if (typeof best === 'string' || match.mismatches < best.mismatches) best = match;
      }
    }
  }
  return best ?? '';
}

function attempt<Result>(work: () => Result): Result | string {
  try {
    return work();
  } catch (error) {
    if (error instanceof DefinitionError) return error.message;
    throw error;
  }
}

/** The clustered index is made first, so it has the lowest root. An index with no sound page may be a damaged id. */
function samplesOf(file: Tablespace, indexes: readonly IndexSurvey[]): Sample[] {
  const samples = indexes
    .slice(0, INDEXES_MAX)
    .map((index) => sampleOf(file, index))
    .filter(({ pages }) => pages.length > 0);
  const isVouched = ({ pages }: Sample): boolean => pages.some(({ page }) => file.checksumOf(page));
  const firstRoot = file.isMysql8 ? 4 : 3;
  const rows = samples.find(({ index }) => index.pages[0] === firstRoot) ?? samples.find(isVouched);
  return rows ? [rows, ...samples.filter((sample) => sample !== rows)] : samples;
}

/** With no text, the definition comes from MySQL 8's dictionary; null says that the file has none. */
export function defineFile(
  file: Tablespace,
  indexes: readonly IndexSurvey[],
  text: string | null,
): FileDefinition | { problem: string } | null {
  const tables = attempt(() => (text === null ? [dictionaryTable(file) ?? []].flat() : tablesIn(text)));
  if (typeof tables === 'string') return { problem: tables };
  if (tables.length === 0)
    return text === null ? null : { problem: 'No complete CREATE TABLE statement was found in the text.' };
  const samples = samplesOf(file, indexes);
  if (samples.length === 0) return { problem: 'The file has no sound index page to check a definition against.' };

  const results = tables.map((table) => matchTable(file, samples, table));
  const [best, ...rivals] = results
    .filter((result) => typeof result !== 'string')
    .sort((a, b) => a.mismatches - b.mismatches);
  if (!best) {
    const lead = tables.length > 1 ? `None of the ${tables.length} tables fits this file. ` : '';
    return { problem: `${lead}Table ${tables[0].name}: ${results[0]}` };
  }
  const { mismatches, notes, ...definition } = best;
  const alike = rivals
    .filter((rival) => rival.mismatches === mismatches && rival.table !== best.table)
    .map(({ table }) => table);
  if (alike.length > 0)
    notes.push(`Other tables fit as well as ${best.table}: ${alike.slice(0, RIVALS_NAMED_MAX).join(', ')}.`);
  return { ...definition, notes, source: text === null ? 'dictionary' : 'text' };
}
