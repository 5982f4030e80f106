/** Searching a user's own tree with the engine's page search. A page is validated before it is entered, so damage ends the search. */
import type { FileDefinition } from '../../files/rows/define';
import { viewOf } from '../../storage/format/bytes';
import { levelOf } from '../../storage/format/page-layout';
import { firstRecord, isUserRecord } from '../../storage/page/navigate';
import { searchPage } from '../../storage/page/search';
import { validatePage } from '../../storage/page/validate';
import { childOf, compareWithRecord } from '../../storage/record/fields';
import type { Field, IndexShape } from '../../storage/record/shape';
import type { PageEvent, PageId } from '../../storage/trace-events';
import type { Trace } from '../../threads/trace';
import { keyLabel, recordLabel } from './labels';
import type { PagesEvent } from './steps';
import type { Subject } from './subject';

function descend(
  subject: Subject,
  root: PageId,
  shape: IndexShape,
  key: readonly Field[],
  trace: Trace,
): string | null {
  trace({ kind: 'search-began', page: root, key });
  for (let [id, above] = [root, Number.POSITIVE_INFINITY]; ; ) {
    const bytes = subject.readPage(id);
    if (!bytes) return `The search leads to page ${id.number}, which the file does not have.`;
    const fault = validatePage(bytes, shape);
    if (fault) return `The search stops at page ${id.number}, which is damaged. ${fault.message}`;
    if (levelOf(bytes) >= above)
      return `The search stops at page ${id.number}, which is not below the page that points to it.`;
    const page = { id, bytes, view: viewOf(bytes), trace, words: new Int32Array(1), clock: 0, changed: false };
    const found = searchPage(page, shape, key);
    const isRecord = isUserRecord(bytes, found);
    if (levelOf(bytes) === 0) {
      trace({
        kind: 'search-ended',
        page: id,
        origin: found,
        exact: isRecord && compareWithRecord(key, bytes, found, shape) === 0,
      });
      return null;
    }
    const origin = isRecord ? found : firstRecord(bytes);
    const child = childOf(bytes, origin, shape);
    trace({ kind: 'pointer-followed', page: id, origin, child });
    [id, above] = [{ space: id.space, number: child }, levelOf(bytes)];
  }
}

/** Adds the search's steps to the recording, and gives the reason if it could not be made or finished. */
export function findInFile(
  subject: Subject,
  index: FileDefinition['indexes'][number],
  text: string,
  action: number,
): string | null {
  const parsed = index.keyFrom(text);
  const known = subject.initialIndexes.find(({ id }) => id === index.id);
  if ('problem' in parsed || !known)
    return 'problem' in parsed ? parsed.problem : `The file has no pages of ${index.name}.`;
  const { recording, initialIndexes: indexes } = subject;
  const record = (event: PageEvent): void => {
    const bytes = subject.readPage(event.page);
    const kept: PagesEvent = event.kind === 'search-began' ? { kind: event.kind, page: event.page } : event;
    const labels = {
      key: keyLabel(index.shape, parsed.key),
      record: bytes && 'origin' in event && event.origin !== null ? recordLabel(bytes, event.origin, index.shape) : '',
      after: '',
    };
    recording.append({
      action,
      statement: 0,
      row: 0,
      event: kept,
      labels,
      indexes,
      operation: 'read',
      focus: event.page,
      latches: [],
      unlinked: [],
    });
  };
  recording.seek(recording.steps.length);
  return descend(subject, { space: known.space, number: known.root }, index.shape, parsed.key, (event) => {
    if ('page' in event && event.kind !== 'latch-taken' && event.kind !== 'latch-released') record(event);
  });
}
