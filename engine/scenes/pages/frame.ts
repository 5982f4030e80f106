/** Everything that the Pages lab draws at one position of the recording. */
import type { IndexSurvey } from '../../files/index-survey';
import { type FileSurvey, PAGE_KINDS } from '../../files/survey';
import { levelOf } from '../../storage/format/page-layout';
import { type PageReader, pagesInUse } from '../../storage/format/space-layout';
import { fill } from '../../storage/page/heap';
import { printPage } from '../../storage/page/prints';
import { PAGE_CHECKS, type PageFault, validatePage } from '../../storage/page/validate';
import { isSamePage, type PageId } from '../../storage/trace-events';
import { SHORT_RUN_ROWS } from './folding';
import type { GroupIdentity } from './group-identity';
import { type HeaderView, headerView, type PageView, viewPage } from './page-view';
import { type Reshape, reshapeAt } from './reshape';
import { type SearchTrail, searchAt } from './search-trail';
import { type IndexEntry, imageName, type KnownIndex, type PagesEvent, type PagesStep } from './steps';
import type { Subject } from './subject';
import { entryOf, type TreeView, viewTree } from './tree-view';

export type FileMap = FileSurvey['map'];

/**
 * What each page of one of the engine's tablespaces is used for, in the form in which a real file is surveyed. Without
 * a size, the map ends at the last page in use.
 */
function mapFile(readPage: PageReader, surveys: readonly IndexSurvey[], size: number | null): FileMap {
  const inUse = pagesInUse(readPage);
  const count = Math.max(size ?? 0, (inUse.at(-1) ?? -1) + 1);
  const map = { kinds: new Uint8Array(count), indexes: new Uint16Array(count), fills: new Uint8Array(count) };
  for (const number of inUse) map.kinds[number] = PAGE_KINDS.indexOf('bookkeeping');
  for (const [position, { pages }] of surveys.entries()) {
    for (const number of pages) {
      const page = readPage(number);
      if (!page) continue;
      map.kinds[number] = PAGE_KINDS.indexOf(levelOf(page) === 0 ? 'leaf' : 'inner');
      map.indexes[number] = position + 1;
      map.fills[number] = Math.round(fill(page) * 100);
    }
  }
  return map;
}

export interface Pane extends PageView {
  readonly indexId: string;
  /** By slot. */
  readonly groups: readonly GroupIdentity[];
}

/** A level of up to so many pages can show the keys of all. */
const WHOLE_LEVEL_PAGES_MAX = { leaves: 3, above: 6 } as const;

/**
 * The pages of a frame that come with their records: those in question, all pages above them, and the levels that
 * are short. The rest of a tree is only outlined.
 */
function pagesWithRecords({ levels }: TreeView, inQuestion: readonly number[]): number[] {
  const wanted = new Set(inQuestion);
  return levels.toReversed().flatMap(({ level, pages }) => {
    for (const { number, parent } of pages) if (parent !== null && wanted.has(number)) wanted.add(parent);
    const isShort = pages.length <= WHOLE_LEVEL_PAGES_MAX[level === 0 ? 'leaves' : 'above'];
    return pages.flatMap(({ number }) => (isShort || wanted.has(number) ? [number] : []));
  });
}

/** What the user chose to look at, in place of what the step is about. */
export type Choice = { readonly page: PageId } | { readonly indexId: string };

export interface FocusView {
  readonly page: Pane;
  readonly index: IndexEntry;
  readonly isRoot: boolean;
  /** The header before this step, and the byte ranges that the step changed. */
  readonly before: HeaderView;
  readonly changed: readonly (readonly [number, number])[];
  readonly checkNames: readonly string[];
  readonly fault: PageFault | null;
  /** `kind` is null for an engine page, which would only get its checksum on its way to disk. */
  readonly checksum: { readonly kind: string | null; readonly matches: boolean | null };
  readonly print: string;
}

export interface PagesFrame {
  readonly position: number;
  readonly step: Omit<PagesStep, 'indexes'> | null;
  readonly indexes: readonly IndexEntry[];
  readonly trees: readonly TreeView[];
  /** Null while there is no table. */
  readonly focus: FocusView | null;
  /** The pages of the focused tree that the step is about, or the one that the user chose. */
  readonly inQuestion: readonly number[];
  /** The pages whose records can be drawn, the focused one first. */
  readonly panes: readonly Pane[];
  /** The engine's tablespaces that hold the trees. A size is null where the engine's would not be a real server's. */
  readonly files: readonly { readonly space: number; readonly size: number | null; readonly map: FileMap }[];
  readonly search: SearchTrail | null;
  readonly reshape: Reshape | null;
  /** The row's record has yet to be linked in. Once it is written, `after` is the record that it will follow. */
  readonly newcomer: { readonly after: number | null } | null;
}

const PRINTED_AT_EACH_END = 5;
const CHECKSUM_BYTES = 4;

interface Located {
  readonly index: KnownIndex;
  readonly survey: IndexSurvey;
  readonly id: PageId;
}

type Surveyor = (index: KnownIndex) => IndexSurvey | undefined;

/** Damage can hide a page's type or index, so a damaged tablespace is surveyed as it was one step earlier. */
function seekAndSurvey(subject: Subject, position: number): Surveyor {
  const { recording } = subject;
  const surveys = new Map<number, readonly IndexSurvey[]>();
  const event = recording.steps[position - 1]?.event;
  if (event?.kind === 'damaged') {
    recording.seek(position - 1);
    surveys.set(event.page.space, subject.survey(event.page.space));
  }
  recording.seek(position);
  return ({ id, space }) => {
    if (!surveys.has(space)) surveys.set(space, subject.survey(space));
    return surveys.get(space)?.find((survey) => survey.id === id);
  };
}

/** The chosen page, or else the step's, or else the root of a tree: the first of these that is live. */
function locateFocus(
  surveyOf: Surveyor,
  indexes: readonly KnownIndex[],
  step: PagesStep | undefined,
  choice: Choice | null,
): Located | null {
  const surveyed = (wanted: (index: KnownIndex) => boolean): Located[] =>
    indexes.filter(wanted).flatMap((index) => {
      const survey = surveyOf(index);
      return survey ? [{ index, survey, id: { space: index.space, number: survey.root } }] : [];
    });
  if (choice && 'indexId' in choice)
    return surveyed(({ id }) => id === choice.indexId)[0] ?? locateFocus(surveyOf, indexes, step, null);
  for (const id of [choice?.page, step?.focus]) {
    const found =
      id && surveyed(({ space }) => space === id.space).find(({ survey }) => survey.pages.includes(id.number));
    if (found) return { ...found, id };
  }
  const sameSpace = surveyed(({ space }) => space === step?.focus?.space)[0];
  return sameSpace ?? surveyed((index) => index.space === indexes.at(-1)?.space)[0] ?? null;
}

function viewFocus(subject: Subject, { index, survey }: Located, page: Pane, step: PagesStep | undefined): FocusView {
  const { bytes } = page;
  const own = subject.recording.latestChanges(imageName(page.id));
  const before = bytes.slice();
  for (const { offset, flipped } of own) for (let i = 0; i < flipped.length; i++) before[offset + i] ^= flipped[i];
  const changed = own.flatMap(({ offset, flipped }) => runsOfChange(offset, flipped));

  const kind = subject.checksumOf(bytes);
  const wasDamaged = step?.event.kind === 'damaged' && own.length > 0;
  // A CRC notices any one changed byte among those that it covers, which are all but its own.
  const matchesIfWritten = wasDamaged ? changed.every(([start]) => start >= bytes.length - CHECKSUM_BYTES) : null;
  return {
    page,
    index: entryOf(index),
    isRoot: survey.root === page.id.number,
    before: headerView(before),
    changed,
    checkNames: PAGE_CHECKS,
    fault: validatePage(bytes, index.shape),
    checksum:
      kind === undefined
        ? { kind: null, matches: matchesIfWritten }
        : { kind: kind ?? 'stored', matches: kind !== null },
    print: printPage(bytes, PRINTED_AT_EACH_END, index.shape),
  };
}

function runsOfChange(offset: number, flipped: Uint8Array): [number, number][] {
  const runs: [number, number][] = [];
  flipped.forEach((flip, i) => {
    const last = runs.at(-1);
    if (flip !== 0 && last?.[1] === offset + i) last[1]++;
    else if (flip !== 0) runs.push([offset + i, offset + i + 1]);
  });
  return runs;
}

/** A file's survey never changes, so its outline, which reads every page, is drawn up once. */
const outlines = new WeakMap<IndexSurvey, TreeView>();

function treeOf(
  subject: Subject,
  index: KnownIndex,
  survey: IndexSurvey | undefined,
  step: PagesStep | undefined,
  focus: number,
): TreeView[] {
  if (!survey) return [];
  const excerpt = subject.excerptOf?.(survey, focus) ?? undefined;
  const outline = (): TreeView =>
    viewTree(
      index,
      survey,
      (number) => subject.readPage({ space: index.space, number }),
      step?.unlinked ?? [],
      excerpt,
    );
  if (excerpt || step?.event.kind === 'damaged') return [outline()];
  const tree = outlines.get(survey) ?? outline();
  outlines.set(survey, tree);
  return [tree];
}

function newcomerAt(steps: readonly PagesStep[], position: number): PagesFrame['newcomer'] {
  const own = steps[position - 1];
  if (own?.event.kind === 'rows-folded') return null;
  for (let at = position; own && steps[at]?.action === own.action && steps[at].row === own.row; at++) {
    const { event } = steps[at];
    if (event.kind === 'record-linked') return { after: at === position ? event.after : null };
    if (event.kind === 'sibling-took-record') return { after: null };
    if (event.kind === 'search-began' || event.kind === 'statement-ended') break;
  }
  return null;
}

const isAboutOnePage = ({ built, answer }: Extract<PagesEvent, { kind: 'statement-ended' }>): boolean =>
  built.length === 0 && (answer.rowCount ?? answer.affectedRows ?? 0) <= SHORT_RUN_ROWS;

/** Folded rows are about no page in particular, and neither is the end of a statement that had many. */
function pagesInQuestion(steps: readonly PagesStep[], position: number): number[] {
  const [last, step] = [steps[position - 2], steps[position - 1]];
  if (step?.event.kind === 'statement-ended')
    return last && 'page' in last.event && last.action === step.action && isAboutOnePage(step.event)
      ? [last.event.page.number]
      : [];
  if (!step || !('page' in step.event)) return [];
  return [step.event.kind === 'pointer-followed' ? step.event.child : step.event.page.number];
}

function filesOf(subject: Subject, trees: readonly TreeView[]): PagesFrame['files'] {
  const own = trees.filter(({ index }, i) => index.table && trees[i - 1]?.index.space !== index.space);
  return own.map(({ index: { space }, filePages }) => ({
    space,
    size: filePages,
    map: mapFile((number) => subject.readPage({ space, number }), subject.survey(space), filePages),
  }));
}

export function frameAt(subject: Subject, position: number, choice: Choice | null): PagesFrame {
  const { steps } = subject.recording;
  const story = choice
    ? { search: null, reshape: null, newcomer: null }
    : {
        search: searchAt(subject, position),
        reshape: reshapeAt(subject, position),
        newcomer: newcomerAt(steps, position),
      };
  const surveyOf = seekAndSurvey(subject, position);
  const step: PagesStep | undefined = steps[position - 1];
  const { indexes, ...shownStep } = step ?? { indexes: subject.initialIndexes };
  const frame = { ...story, position, step: 'event' in shownStep ? shownStep : null, indexes: indexes.map(entryOf) };
  const located = locateFocus(surveyOf, indexes, step, choice);

  function paneOf({ id: indexId, space, shape }: KnownIndex, number: number): Pane[] {
    const [id, event] = [{ space, number }, step?.event];
    const bytes = subject.readPage(id);
    if (!bytes) return [];
    const page = viewPage(
      id,
      bytes,
      shape,
      event && 'origin' in event && isSamePage(event.page, id) ? event.origin : null,
    );
    return [{ ...page, indexId, groups: subject.identities.groupsAt(id, position, page.slots.length) }];
  }
  const [page] = located ? paneOf(located.index, located.id.number) : [];
  if (!located || !page) return { ...frame, trees: [], focus: null, panes: [], inQuestion: [], files: [] };

  const { index, id } = located;
  const cast = story.reshape?.cast.map(({ number }) => number);
  const inQuestion = choice ? [id.number] : (cast ?? pagesInQuestion(steps, position));
  // Two trees fit side by side, which is what comparing two tables, or a table with its index, needs.
  const drawn = indexes.length <= 2 ? indexes : [index];
  const trees = drawn.flatMap((each) => treeOf(subject, each, surveyOf(each), step, id.number));
  const others = drawn.flatMap((each) => {
    const tree = trees.find((view) => view.index.id === each.id);
    const numbers = tree ? pagesWithRecords(tree, each === index ? inQuestion : []) : [];
    return numbers.flatMap((number) => (each === index && number === id.number ? [] : paneOf(each, number)));
  });
  const focus = viewFocus(subject, located, page, step);
  return { ...frame, trees, focus, inQuestion, panes: [page, ...others], files: filesOf(subject, trees) };
}
