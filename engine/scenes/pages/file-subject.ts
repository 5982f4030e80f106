/** A user's file as the subject of the Pages lab. */

import type { IndexSurvey } from '../../files/index-survey';
import type { FileDefinition } from '../../files/rows/define';
import { type FileSurvey, PAGE_KINDS } from '../../files/survey';
import type { Tablespace } from '../../files/tablespace';
import { siblingOf } from '../../storage/format/page-layout';
import { Recording } from '../../threads/recording';
import { findInFile } from './file-search';
import { GroupIdentities } from './group-identity';
import { imageName, type PagesStep } from './steps';
import type { Subject } from './subject';

export interface OpenedFile {
  readonly tablespace: Tablespace;
  readonly survey: FileSurvey;
  readonly definition: FileDefinition | null;
  /** Why the file's own dictionary could not be used. */
  readonly dictionaryProblem: string | null;
}

const WHOLE_TREE_PAGES_MAX = 5000;
const NEIGHBOURS_DRAWN = 60;

export const indexNameIn = ({ definition }: OpenedFile, id: string): string =>
  definition?.indexes.find((index) => index.id === id)?.name ?? `index ${id}`;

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

/** The recording holds only pages that the user has damaged; the file itself is never written. */
export function fileSubject(file: OpenedFile): Subject {
  const { tablespace, survey, definition } = file;
  const defined = (id: string): FileDefinition['indexes'][number] | undefined =>
    definition?.indexes.find((index) => index.id === id);
  const recording = new Recording<PagesStep>();
  const buttonProblem = 'A file is only read, never changed.';
  const subject: Subject = {
    recording,
    identities: new GroupIdentities(),
    initialIndexes: survey.indexes.map(({ id, root }) => ({
      id,
      space: 0,
      root,
      name: indexNameIn(file, id),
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
