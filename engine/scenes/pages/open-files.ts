/** The file that the Pages lab has open. It stands apart from the session, so that its readers load only with a file. */
import { defineFile } from '../../files/rows/index';
import type { ByteSource } from '../../files/tablespace';
import { assert } from '../../threads/assert';
import { type FileWitness, openFile } from './file-opening';
import { fileSubject, type OpenedFile } from './file-subject';
import { briefRows, type FileSummary, type PageRows, summarise } from './file-summary';
import type { PagesSession } from './session';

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
