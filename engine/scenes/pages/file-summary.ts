/** What the app is told of an open file, apart from its frames. */

import type { IndexSurvey } from '../../files/index-survey';
import { type FileDefinition, rowsOfPage } from '../../files/rows/index';
import { type FileSurvey, PAGE_KINDS } from '../../files/survey';
import { shorten } from '../script-log';
import { indexNameIn, type OpenedFile } from './file-subject';

export interface FileSummary extends Omit<FileSurvey, 'indexes'>, Pick<OpenedFile, 'dictionaryProblem'> {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly kindNames: readonly string[];
  readonly indexes: readonly (Omit<IndexSurvey, 'pages'> & { readonly name: string; readonly pageCount: number })[];
  readonly definition: Pick<FileDefinition, 'table' | 'source' | 'notes'> | null;
}

export type PageRows = ReturnType<typeof rowsOfPage>;

const CELL_CHARACTERS_MAX = 80;

export function summarise(file: OpenedFile): FileSummary {
  const {
    tablespace: { pageSize, pageCount },
    survey,
    definition,
    dictionaryProblem,
  } = file;
  return {
    ...survey,
    pageSize,
    pageCount,
    dictionaryProblem,
    kindNames: PAGE_KINDS,
    indexes: survey.indexes.map(({ pages, ...index }) => ({
      ...index,
      name: indexNameIn(file, index.id),
      pageCount: pages.length,
    })),
    definition: definition && { table: definition.table, source: definition.source, notes: definition.notes },
  };
}

export function briefRows({ tablespace, definition }: OpenedFile, page: number): PageRows | null {
  if (!definition) return null;
  const { columns, rows } = rowsOfPage(tablespace, definition, page);
  return {
    columns,
    rows: rows.map((row) => ({
      ...row,
      values: row.values.map((value) => value && shorten(value, CELL_CHARACTERS_MAX)),
    })),
  };
}
