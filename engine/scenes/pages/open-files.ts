/**
 * The file that the Pages lab has open: verifying it, with something to look at meanwhile, reading its definition, and
 * telling the app of it. It stands apart from the session, so that its readers load only with a file.
 */

import type { IndexSurvey } from '../../files/index-survey';
import { rowsOfPage } from '../../files/rows/decode';
import { defineFile, type FileDefinition } from '../../files/rows/define';
import { type FileSurvey, PAGE_KINDS, surveyFile } from '../../files/survey';
import {
  type ByteSource,
  NotATablespace,
  openTablespace,
  type Tablespace,
  UNSUPPORTED_TEXT,
} from '../../files/tablespace';
import { batchCount, type VerifiedBatch, verifyBatch } from '../../files/verify';
import { assert } from '../../threads/assert';
import { shorten } from '../script-log';
import { fileSubject, indexNameIn, type OpenedFile } from './file-subject';
import { frameAt, type PagesFrame } from './frame';
import type { PagesSession } from './session';

/** Is told how the verifying of a file goes. */
export interface FileWitness {
  /** A page to look at meanwhile. It is given once, and only for a file that takes a while. */
  preview(frame: PagesFrame): void;
  progress(share: number): void;
}

const PREVIEWED_BYTES_MIN = 32 * 2 ** 20;

/** The highest page of the first index among one batch. Of a tree, too little is known yet to draw it. */
function previewOf(tablespace: Tablespace, batch: VerifiedBatch): PagesFrame {
  const survey = surveyFile(tablespace, [batch]);
  const subject = fileSubject({ tablespace, survey, definition: null, dictionaryProblem: null });
  const choice = survey.indexes.length > 0 ? { indexId: survey.indexes[0].id } : null;
  return { ...frameAt({ ...subject, excerptOf: () => [] }, 0, choice), trees: [] };
}

function verify(tablespace: Tablespace, witness?: FileWitness): FileSurvey {
  const length = batchCount(tablespace);
  const isSlow = tablespace.pageCount * tablespace.pageSize >= PREVIEWED_BYTES_MIN;
  const stride = Math.ceil(length / 100);
  const batches = Array.from({ length }, (_, batch) => {
    const verified = verifyBatch(tablespace, batch);
    if (isSlow && batch === 0) witness?.preview(previewOf(tablespace, verified));
    if (isSlow && batch % stride === 0) witness?.progress((batch + 1) / length);
    return verified;
  });
  return surveyFile(tablespace, batches);
}

/** Gives the file, or the reason why its pages cannot be shown, to follow the file's name. */
function openFile(source: ByteSource, witness?: FileWitness): OpenedFile | string {
  try {
    const tablespace = openTablespace(source);
    if (tablespace.unsupported)
      return `${UNSUPPORTED_TEXT[tablespace.unsupported]}, so Latchwork cannot read its pages.`;
    const survey = verify(tablespace, witness);
    if (survey.indexes.length > 0) {
      const own = defineFile(tablespace, survey.indexes, null);
      const isUnusable = own !== null && 'problem' in own;
      return {
        tablespace,
        survey,
        definition: isUnusable ? null : own,
        dictionaryProblem: isUnusable ? own.problem : null,
      };
    }
    return `is a tablespace, but there is nothing to show. ${survey.findings
      .map(({ message }) => message)
      .slice(-2)
      .join(' ')}`;
  } catch (error) {
    if (error instanceof NotATablespace) return `is ${error.message}.`;
    throw error;
  }
}

export interface FileSummary extends Omit<FileSurvey, 'indexes'>, Pick<OpenedFile, 'dictionaryProblem'> {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly kindNames: readonly string[];
  readonly indexes: readonly (Omit<IndexSurvey, 'pages'> & { readonly name: string; readonly pageCount: number })[];
  readonly definition: Pick<FileDefinition, 'table' | 'source' | 'notes'> | null;
}

export type PageRows = ReturnType<typeof rowsOfPage>;

const CELL_CHARACTERS_MAX = 80;

function summarise(file: OpenedFile): FileSummary {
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

function briefRows({ tablespace, definition }: OpenedFile, page: number): PageRows | null {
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

export class OpenFiles {
  private file: OpenedFile | null = null;

  constructor(private readonly session: PagesSession) {}

  /** Makes a file the subject of scenes on a file. If it cannot be shown, gives the reason and changes nothing. */
  open(source: ByteSource, witness?: FileWitness): FileSummary | string {
    const file = openFile(source, witness);
    return typeof file === 'string' ? file : this.adopt(file);
  }

  /** Gives the open file its table's definition. If that does not fit, gives the reason and changes nothing. */
  define(text: string): FileSummary | string {
    assert(this.file, 'no file is open');
    const definition = defineFile(this.file.tablespace, this.file.survey.indexes, text);
    if (!definition || 'problem' in definition) return definition?.problem ?? 'It has no CREATE TABLE.';
    // Outlines are remembered by survey, and their labels have changed.
    const indexes = this.file.survey.indexes.map((index) => ({ ...index }));
    return this.adopt({ ...this.file, definition, survey: { ...this.file.survey, indexes } });
  }

  rowsOf(page: number): PageRows | null {
    return this.file && briefRows(this.file, page);
  }

  private adopt(file: OpenedFile): FileSummary {
    this.file = file;
    this.session.takeFile(() => fileSubject(file));
    return summarise(file);
  }
}
