import type { IndexSurvey } from '../../files/index-survey';
import type { PageId } from '../../storage/trace-events';
import type { Recording } from '../../threads/recording';
import type { LoggedStatement } from '../script-log';
import type { GroupIdentities } from './group-identity';
import type { EngineAction, FileAction, Fold } from './scene';
import type { KnownIndex, PagesStep } from './steps';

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
