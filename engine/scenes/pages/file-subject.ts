import { type FileSurvey, surveyFile } from '../../files/survey';
import {
  type ByteSource,
  NotATablespace,
  openTablespace,
  type Tablespace,
  UNSUPPORTED_TEXT,
} from '../../files/tablespace';
import { Recording } from '../../threads/recording';
import { imageName, type PagesStep } from './steps';
import type { Subject } from './subject';

export interface OpenedFile {
  readonly tablespace: Tablespace;
  readonly survey: FileSurvey;
}

/** Gives the file, or the reason why its pages cannot be shown, to follow the file's name. */
export function openFile(source: ByteSource): OpenedFile | string {
  try {
    const tablespace = openTablespace(source);
    if (tablespace.unsupported)
      return `${UNSUPPORTED_TEXT[tablespace.unsupported]}, so Latchwork cannot read its pages.`;
    const survey = surveyFile(tablespace);
    if (survey.indexes.length > 0) return { tablespace, survey };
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
export function fileSubject({ tablespace, survey }: OpenedFile): Subject {
  const recording = new Recording<PagesStep>();
  const buttonProblem = 'A file is only read, never changed.';
  return {
    recording,
    initialIndexes: survey.indexes.map(({ id, root }) => ({
      id,
      space: 0,
      root,
      name: `index ${id}`,
      table: null,
      buttonProblem,
    })),
    setupFailure: null,
    readPage: (id) => recording.image(imageName(id)) ?? tablespace.readPage(id.number),
    survey: () => survey.indexes,
    checksumOf: tablespace.checksumOf,
    perform: () => [],
  };
}
