/** What the Pages lab looks at, be it the engine or a file, and how one of its pages is damaged and repaired. */
import type { IndexSurvey } from '../../files/index-survey';
import type { PageId } from '../../storage/trace-events';
import type { Recording } from '../../threads/recording';
import type { LoggedStatement } from '../script-log';
import type { GroupIdentities } from './group-identity';
import type { DamageAction, EngineAction, FileAction, Fold } from './scene';
import { imageName, type KnownIndex, type PagesEvent, type PagesStep } from './steps';

/** What the Pages lab looks at: a running engine or an opened file. Pages are read as they are at the playhead. */
export interface Subject {
  readonly recording: Recording<PagesStep>;
  readonly identities: GroupIdentities;
  readonly initialIndexes: readonly KnownIndex[];
  /** The statement at which setting up failed, if it did. */
  readonly setupFailure: LoggedStatement | null;
  readPage(id: PageId): Uint8Array | undefined;
  survey(space: number): readonly IndexSurvey[];
  /** The name of the checksum that a page satisfies, null if none, or undefined where pages carry no checksum. */
  checksumOf(page: Uint8Array): string | null | undefined;
  /** Of a tree too large to draw whole, the pages to draw when one is in focus. */
  excerptOf?(survey: IndexSurvey, focus: number): number[] | null;
  perform(action: EngineAction | FileAction, number: number, opened: readonly Fold[]): LoggedStatement[];
}

type Damaged = Extract<PagesEvent, { kind: 'damaged' }>;

function writeByte(subject: Subject, { page, offset }: Pick<Damaged, 'page' | 'offset'>, value: number): number | null {
  const { recording } = subject;
  const bytes = subject.readPage(page)?.slice();
  if (!bytes || !(offset >= 0 && offset < bytes.length)) return null;
  if (!recording.image(imageName(page))) recording.adopt(imageName(page), bytes);
  const old = bytes[offset];
  bytes[offset] = value;
  recording.capture(imageName(page), bytes);
  return old;
}

function append(
  { recording, initialIndexes }: Subject,
  action: number,
  event: Extract<PagesEvent, { kind: 'damaged' | 'repaired' }>,
): void {
  recording.append({
    action,
    statement: 0,
    row: 0,
    event,
    operation: null,
    labels: { key: '', record: '', after: '' },
    focus: event.page,
    latches: [],
    unlinked: [],
    indexes: recording.steps.at(-1)?.indexes ?? initialIndexes,
  });
}

/** Takes back the last step's damage, if it did any. */
export function repair(subject: Subject, action: number): void {
  const { recording } = subject;
  const event = recording.steps.at(-1)?.event;
  if (event?.kind !== 'damaged') return;
  recording.seek(recording.steps.length);
  writeByte(subject, event, event.old);
  append(subject, action, { kind: 'repaired', page: event.page });
}

/**
 * Damaging a page changes the recording's copy, never the engine's or the file's, so the engine can always go on. One
 * byte is damaged at a time; it is put back before anything else happens.
 */
export function damage(subject: Subject, action: number, wanted: Extract<DamageAction, { kind: 'damage' }>): void {
  const { page, offset, value } = wanted;
  subject.recording.seek(subject.recording.steps.length);
  const old = writeByte(subject, wanted, value);
  if (old !== null) append(subject, action, { kind: 'damaged', page, offset, old, value });
}
