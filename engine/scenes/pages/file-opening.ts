/** Opening a user's file: verifying it, with something to look at meanwhile, and reading its own definition. */
import { defineFile } from '../../files/rows/index';
import { type FileSurvey, surveyFile } from '../../files/survey';
import {
  type ByteSource,
  NotATablespace,
  openTablespace,
  type Tablespace,
  UNSUPPORTED_TEXT,
} from '../../files/tablespace';
import { batchCount, type VerifiedBatch, verifyBatch } from '../../files/verify';
import { fileSubject, type OpenedFile } from './file-subject';
import { frameAt, type PagesFrame } from './frame';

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
