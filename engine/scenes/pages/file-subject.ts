import { defineFile, type FileDefinition, rowsOfPage } from '../../files/rows/index';
import { type FileSurvey, type IndexSurvey, PAGE_KINDS, surveyFile } from '../../files/survey';
import {
  type ByteSource,
  NotATablespace,
  openTablespace,
  type Tablespace,
  UNSUPPORTED_TEXT,
} from '../../files/tablespace';
import { batchCount, type VerifiedBatch, verifyBatch } from '../../files/verify';
import { siblingOf } from '../../storage/page/layout';
import { Recording } from '../../threads/recording';
import { shorten } from '../script-log';
import { findInFile } from './file-search';
import { frameAt, type PagesFrame } from './frame';
import { imageName, type PagesStep } from './steps';
import type { Subject } from './subject';

export interface OpenedFile {
  readonly tablespace: Tablespace;
  readonly survey: FileSurvey;
  readonly definition: FileDefinition | null;
  /** Why the file's own dictionary could not be used. */
  readonly dictionaryProblem: string | null;
}

export interface FileSummary extends Omit<FileSurvey, 'indexes'>, Pick<OpenedFile, 'dictionaryProblem'> {
  readonly pageSize: number;
  readonly pageCount: number;
  readonly kindNames: readonly string[];
  readonly indexes: readonly (Omit<IndexSurvey, 'pages'> & { readonly name: string; readonly pageCount: number })[];
  readonly definition: Pick<FileDefinition, 'table' | 'source' | 'notes'> | null;
}

export type PageRows = ReturnType<typeof rowsOfPage>;

/** Is told how the verifying of a file goes. */
export interface FileWitness {
  /** A page to look at meanwhile. It is given once, and only for a file that takes a while. */
  preview(frame: PagesFrame): void;
  progress(share: number): void;
}

const PREVIEWED_BYTES_MIN = 32 * 2 ** 20;
const WHOLE_TREE_PAGES_MAX = 5000;
const NEIGHBOURS_DRAWN = 60;
const CELL_CHARACTERS_MAX = 80;

const nameOf = ({ definition }: OpenedFile, id: string): string =>
  definition?.indexes.find((index) => index.id === id)?.name ?? `index ${id}`;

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
      name: nameOf(file, index.id),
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

/** All pages above the leaves, and the leaves on either side of one. */
function excerptOf(
  { tablespace, survey: { map } }: OpenedFile,
  { pages }: IndexSurvey,
  focus: number,
): number[] | null {
  if (pages.length <= WHOLE_TREE_PAGES_MAX) return null;
  const isLeaf = (number: number): boolean =>
    PAGE_KINDS[map.kinds[number]] === 'leaf' && map.indexes[number] === map.indexes[pages[0]];
  const leaves = [isLeaf(focus) ? focus : (pages.find(isLeaf) ?? focus)];
  for (const side of ['left', 'right'] as const) {
    for (let i = 0; i < NEIGHBOURS_DRAWN; i++) {
      const page = tablespace.readPage(leaves[side === 'left' ? 0 : leaves.length - 1]);
      const next = page ? siblingOf(page, side) : null;
      if (next === null || !isLeaf(next) || leaves.includes(next)) break;
      leaves.splice(side === 'left' ? 0 : leaves.length, 0, next);
    }
  }
  return [...pages.filter((number) => !isLeaf(number)).slice(0, WHOLE_TREE_PAGES_MAX), ...leaves];
}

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
export function openFile(source: ByteSource, witness?: FileWitness): OpenedFile | string {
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

/** The recording holds only pages that the user has damaged; the file itself is never written. */
export function fileSubject(file: OpenedFile): Subject {
  const { tablespace, survey, definition } = file;
  const defined = (id: string): FileDefinition['indexes'][number] | undefined =>
    definition?.indexes.find((index) => index.id === id);
  const recording = new Recording<PagesStep>();
  const buttonProblem = 'A file is only read, never changed.';
  const subject: Subject = {
    recording,
    initialIndexes: survey.indexes.map(({ id, root }) => ({
      id,
      space: 0,
      root,
      name: nameOf(file, id),
      shape: defined(id)?.shape,
      table: null,
      buttonProblem,
    })),
    setupFailure: null,
    readPage: (id) => recording.image(imageName(id)) ?? tablespace.readPage(id.number),
    survey: () => survey.indexes,
    checksumOf: tablespace.checksumOf,
    excerptOf: (index, focus) => excerptOf(file, index, focus),
    perform(action, number) {
      if (action.kind !== 'find-in-file') return [];
      const index = defined(action.indexId);
      const message = index
        ? findInFile(subject, index, action.key, number)
        : 'The definition does not cover this index.';
      return message === null ? [] : [{ sql: action.key, answer: { error: { code: 0, sqlstate: '', message } } }];
    },
  };
  return subject;
}
