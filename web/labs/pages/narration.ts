/** One sentence for each step. Every name and number in it comes from the step. */

import { answerLine, counted, hexByte, percent } from '../../components/wording';
import { inHue, type Sentence, say } from '../../player/sentence';
import type { Narration } from '../kit/projector';
import { isSought, matchOf, OWNED, paneOf, recordAt, unpadded } from './groups';
import type { Comparison, FocusView, FoldEvent, PagesEvent, PagesFrame } from './worker';

/** A page that is being changed may break its rules for a while, since its latch keeps readers out. */
export const isMidOperation = ({ step }: PagesFrame): boolean =>
  step?.latches.some(({ mode }) => mode === 'X') ?? false;

/** What the page in focus fails, in words. A sound page fails nothing. */
export function failuresOf(frame: PagesFrame): string[] {
  const { fault, checksum } = frame.focus ?? {};
  return [
    ...(checksum?.matches === false ? ['its checksum'] : []),
    ...(fault && !isMidOperation(frame) ? [`check ${fault.check}`] : []),
  ];
}

/** A step, with the frame that it leads to and the comparisons that were folded into it. */
type Step = NonNullable<PagesFrame['step']> & {
  readonly frame: PagesFrame;
  readonly compared: readonly Comparison[];
  /** Whether the engine's step before it is played together with it. */
  readonly isJoined: boolean;
};
type EventOf<Kind> = Extract<PagesEvent, { kind: Kind }>;
type Narrators = {
  readonly [Kind in PagesEvent['kind']]: (event: EventOf<Kind>, step: Step, focus: FocusView | null) => Sentence;
};

const bytes = (count: number): string => counted(count, 'byte');
const page = (number: number): string => `page ${number}`;
const named = (label: string): Sentence =>
  label === 'infimum' || label === 'supremum'
    ? [label === 'infimum' ? 'the start marker' : 'the end marker']
    : say`${label}`;
const relation = (order: number): Sentence => [order < 0 ? 'is below' : order > 0 ? 'is above' : 'equals'];
const slotNamed = (name: string, slot: number, focus: FocusView | null): Sentence =>
  inHue(`${name} ${slot}`, focus?.page.groups[slot]?.colour ?? 0);

/** The comparisons of a step that has more to say. */
function walk({ compared, frame }: Step): Sentence {
  const names = compared.map(({ page: number, origin, label }) => {
    const pane = paneOf(frame, number);
    return unpadded((pane && recordAt(pane, origin)?.brief) ?? label);
  });
  if (names.length === 0) return [];
  if (names.length === 1) return [`The next record is ${names[0]}. `];
  return [`The search follows the links from ${names[0]} to ${names.at(-1)}. `];
}

const FOLDED: Record<FoldEvent['operation'], (rows: string) => Sentence> = {
  read: (rows) => say`The scan reads ${rows}`,
  insert: (rows) => say`Insert ${rows}`,
  update: (rows) => say`Update ${rows}`,
  delete: (rows) => say`Set the delete mark on ${rows}`,
  purge: (rows) => say`Purge removes ${rows}`,
  undo: (rows) => say`The statement has failed, so it takes back ${rows}`,
};

const UNIT: Record<FoldEvent['operation'], string> = {
  read: 'row',
  insert: 'row',
  update: 'row',
  delete: 'row',
  purge: 'marked record',
  undo: 'change',
};

function folded({ fold, operation, firstKey, splits, pagesFreed }: FoldEvent): Sentence {
  const rows = fold.to - fold.from;
  const effects = [
    ...(splits > 0 ? say` On the way: ${counted(splits, 'page split')}.` : []),
    ...(pagesFreed > 0 ? say` This frees ${counted(pagesFreed, 'page')}.` : []),
  ];
  return say`${FOLDED[operation](counted(rows, UNIT[operation]))}${[rows === 1 ? ': key' : ', starting with key']} ${firstKey}.${effects}`;
}

function damaged({ offset, old, value }: EventOf<'damaged'>, _: Step, focus: FocusView | null): Sentence {
  if (old === value) return say`Byte ${offset} already held ${`0x${hexByte(value)}`}, so nothing has changed.`;
  const change = say`Byte ${offset} goes from ${`0x${hexByte(old)}`} to ${`0x${hexByte(value)}`}.`;
  if (focus?.fault) return say`${change} ${`Check ${focus.fault.check}`} catches it. ${[focus.fault.message]}`;
  return say`${change} ${'No check of the page’s structure notices.'} Only the checksum would, when the page is next read from disk.`;
}

const NARRATORS: Narrators = {
  'search-began': (event, { labels, operation, frame }, focus) => {
    const why = [operation === 'insert' || operation === 'update' ? 'To find the place for' : 'To look for'];
    const isAlone = frame.indexes.length === 1 && focus?.page.header.level === 0;
    if (isAlone) return say`${why} ${labels.key}, InnoDB searches ${page(event.page.number)}.`;
    return say`${why} ${labels.key}, start at the root of ${[focus?.index.name ?? 'the index']}, ${page(event.page.number)}.`;
  },
  'slot-probed': ({ slot, order, low, high }, { labels }, focus) =>
    say`The middle slot, ${slotNamed('slot', slot, focus)}, points at ${labels.record}, and ${labels.key} ${relation(order)} that. ${
      high - low > 1 ? [`Slots ${low} to ${high} remain.`] : ['One group is left.']
    }`,
  'record-compared': ({ order, origin }, { labels }, focus) =>
    focus && focus.page.header.level > 0 && recordAt(focus.page, origin)?.minimum
      ? say`The first pointer of a level has the ${'minimum mark'}: it counts as below every key, so keep walking.`
      : say`The link leads to ${labels.record}, and ${labels.key} ${relation(order)} it${[order > 0 ? ', so keep walking' : order < 0 ? ', so the walk ends' : '']}.`,
  'pointer-followed': ({ child, origin }, { labels }, focus) =>
    focus && recordAt(focus.page, origin)?.minimum
      ? say`No key here comes before ${labels.key}, so it takes the first pointer, down to ${page(child)}.`
      : say`The last key here that is not past ${labels.key} is ${labels.record}, which leads down to ${page(child)}.`,
  'search-ended': (_, step) => {
    const { labels, operation, frame } = step;
    if (matchOf(frame) !== undefined) return say`${walk(step)}Found: key ${labels.key} is in this page.`;
    if (operation === 'insert' || operation === 'update')
      return say`${walk(step)}So ${labels.key} belongs right after ${named(labels.record)}.`;
    return say`${walk(step)}It stops after ${named(labels.record)}, where ${labels.key} would come next.`;
  },
  'record-found': (_, { labels, operation }) => {
    if (operation === 'purge')
      return say`The change is committed, so ${'purge'} searches for the marked record ${labels.record} to remove it for good.`;
    if (operation === 'undo') return say`The statement has failed, so its change to ${labels.record} is ${'undone'}.`;
    return say`A search finds the row’s entry ${labels.record} in this index.`;
  },
  'record-read': (_, step, focus) => {
    const { labels } = step;
    const verb = [step.isJoined && isSought(step.frame) ? 'Found:' : 'Read'];
    return focus?.page.isClustered
      ? say`${walk(step)}${verb} the row with key ${labels.record}.`
      : say`${walk(step)}${verb} the entry ${labels.record}, which ends in its row’s primary key.`;
  },
  'leaf-entered': (event) =>
    event.from === null
      ? say`With no key to search for, the scan starts at the edge of the index, in ${page(event.page.number)}.`
      : say`The scan leaves ${page(event.from)} for its neighbour, ${page(event.page.number)}.`,

  'heap-allocated': ({ size, firstFreedSize }, { labels }) =>
    firstFreedSize > 0
      ? say`The first hole has only ${bytes(firstFreedSize)}, so the ${bytes(size)} of record ${labels.record} go after the last arrival.`
      : say`The ${bytes(size)} of record ${labels.record} go into the page’s unused space, after the last arrival.`,
  'free-record-reused': ({ size, leftover }, { labels }) =>
    say`Record ${labels.record} needs ${bytes(size)} and takes the place of the first freed record.${
      leftover > 0 ? say` The ${bytes(leftover)} left over are lost until the page is reorganized.` : []
    }`,
  'record-linked': (_, { labels }) =>
    say`Two links put ${labels.record} into key order, after ${named(labels.after)}. No other record moves.`,
  'owner-counted': ({ slot, owned }, { labels, isJoined }, focus) =>
    say`${isJoined ? say`Two links put ${labels.record} in order. ` : []}${slotNamed('Slot', slot, focus)} now owns ${owned} records, ${[
      owned > OWNED.max
        ? 'one more than allowed'
        : owned === OWNED.max
          ? 'the most that it may'
          : `within its limit of ${OWNED.max}`,
    ]}.`,
  'slot-split': ({ slot }, { labels }, focus) =>
    say`The group splits, ${'9 → 4 + 5'}: a new ${slotNamed('slot', slot, focus)} owns the first 4, up to ${labels.record}. The old one keeps 5, and is now ${slotNamed('slot', slot + 1, focus)}.`,
  'delete-marked': (_, { labels }) =>
    say`Record ${labels.record} gets its ${'delete mark'}. One bit says so; the record stays where it is for now.`,
  'record-overwritten': (_, { labels }) =>
    say`No field of ${labels.record} changes size, so its bytes are overwritten in place.`,
  'record-resizing': ({ oldSize, size }, { labels }) =>
    say`The fields of ${labels.record} change size (${`${oldSize} → ${bytes(size)}`}), so the record is deleted and inserted again.`,
  'record-unlinked': ({ slot, owned, wasOwner }, { labels, isJoined, operation }, focus) =>
    say`${isJoined && operation === 'purge' ? say`A clean-up job, ${'purge'}, takes ${labels.record} out of the chain` : say`Record ${labels.record} is unlinked`}${[wasOwner ? ', and the record before it becomes the owner' : '']}. ${slotNamed('Slot', slot, focus)} now owns ${owned}${[
      owned < OWNED.min && slot + 1 < (focus?.page.slots.length ?? 0) ? ', which is too few' : '',
    ]}.`,
  'record-freed': ({ size }) =>
    say`Its ${bytes(size)} go to the front of the ${'free list'} and count as garbage. The page does not get smaller.`,
  'heap-shrunk': ({ size }) =>
    say`It was the newest record in the heap, so the ${'heap top'} drops and its ${bytes(size)} are room again.`,
  'slot-borrowed': ({ slot }, { labels }, focus) =>
    say`The next slot has more than 4, so ${slotNamed('slot', slot, focus)} ${'borrows'} one: its pointer moves on to ${labels.record}.`,
  'slots-merged': ({ slot, owned }, _, focus) =>
    say`The next slot has none to spare, so the two ${'merge'}: ${slotNamed('slot', slot, focus)} now owns ${owned}.`,
  'page-emptied': () => say`That was the page’s only record, so the page is ${'created afresh'}.`,
  'reorganize-needed': ({ size, room, garbage }) =>
    say`The record needs ${bytes(size)}, and the top of the heap has room for ${bytes(room)}. The page holds ${bytes(garbage)} of garbage, so it is reorganized.`,
  reorganized: (event) =>
    say`${`Page ${event.page.number}`} is ${'reorganized'}: its records are written again in key order, which wins back ${bytes(event.reclaimed)}.`,

  'page-overflowed': ({ reason, size, room, page: { number } }, _, focus) => {
    const why = {
      'no-room': say`the new record needs ${bytes(size)} and there is room for ${bytes(room)}`,
      'not-worth-reorganizing': say`the new record needs ${bytes(size)}, and reorganizing would win too little`,
      'sequential-reserve': say`keys are arriving in order, and then a sixteenth of each leaf is kept free for later updates`,
    }[reason];
    return say`${`Page ${number}`} overflows: ${why}.${[focus?.isRoot ? ' It is the root, so the tree must grow a level.' : '']}`;
  },
  'page-allocated': ({ other, side }) =>
    side === 'below'
      ? say`A root never changes its number, so a new page, ${page(other)}, is allocated for its records.`
      : say`A new page, ${page(other)}, is allocated for the ${[side === 'right' ? 'upper' : 'lower']} part.`,
  'root-raised': ({ other, count }) =>
    say`${'The root is raised'}: its ${counted(count, 'record')} move to ${page(other)}, and it is left with one pointer, to that page.`,
  'sibling-took-record': (event, { labels }) =>
    say`${labels.record} would be the last in ${page(event.other)}, and ${page(event.page.number)} has room at its front. No split is needed, only a new pointer.`,
  'boundary-chosen': ({ rule, origin }, { labels }, focus) => {
    const why = focus?.page.header.lastInsert
      ? 'The new key is not beside the last insert'
      : 'No pattern of inserts is known for this page';
    const at = origin === null ? say`the new record` : say`${labels.record}`;
    return {
      middle: say`${[why]}, so it is cut ${'in the middle'}, at ${at}.`,
      ascending: say`The new key follows the last insert, so keys seem to ${'ascend'}. The cut is at ${at}, so the lower page stays as full as it is.`,
      descending: say`The new key comes just before the last insert, so keys seem to ${'descend'}. The cut is at ${at}.`,
      'second-round': say`The record still does not fit. A ${'second split'} halves the bytes and cuts at ${at}.`,
      'one-record': say`The page has one record, so it and the new one get a page each.`,
    }[rule];
  },
  'pointer-inserted': (event, { labels }) =>
    say`One level up, ${page(event.page.number)} gets a pointer: keys from ${labels.record} on are in ${page(event.child)}.`,
  'pointer-redirected': (event) =>
    say`One level up, in ${page(event.page.number)}, the old pointer now leads to ${page(event.child)}.`,
  'pointer-removed': (event) =>
    say`One level up, ${page(event.page.number)} drops a pointer to ${page(event.child)} that it no longer needs.`,
  'siblings-linked': (event) =>
    say`${`Page ${event.other}`} is linked in to the ${[event.side]} of ${page(event.page.number)}, so that a scan will meet it.`,
  'records-moved': (event) =>
    event.count === 0
      ? say`${'The page splits'}, but no record has to move: ${page(event.other)} starts out empty.`
      : say`${'The page splits'}: ${counted(event.count, 'record')} ${[event.count === 1 ? 'moves' : 'move']} from ${page(event.page.number)} to ${page(event.other)}.`,
  'merge-declined': (event) =>
    say`${`Page ${event.page.number}`} is under half full, but no neighbour has room for its ${bytes(event.data)}.`,
  'merge-chosen': (event) =>
    say`${`Page ${event.page.number}`} is under half full, and its ${bytes(event.data)} fit in its ${[event.side]} neighbour, ${page(event.other)}.`,
  'records-merged': (event) =>
    say`${'The pages merge'}: ${page(event.other)} takes ${counted(event.count, 'record')} from ${page(event.page.number)}.`,
  'lift-chosen': (event) =>
    say`${`Page ${event.page.number}`} is alone on its level, so its parent, ${page(event.other)}, has nothing to choose between.`,
  'page-lifted': (event) =>
    say`Its ${counted(event.count, 'record')} move up into ${page(event.other)}, and ${'the tree loses a level'}.`,
  'discard-chosen': (event, { labels }) =>
    say`${labels.record} is the only record of ${page(event.page.number)}, so the whole page is discarded.`,
  'page-freed': ({ freed }) => say`${`Page ${freed}`} is free to be used again. The file does not shrink.`,

  'rows-folded': folded,
  'statement-ended': ({ answer, built }, _, focus) =>
    answer.error
      ? say`The statement fails with ${`error ${answer.error.code}`}: ${[answer.error.message]}`
      : built.length > 0
        ? say`Done. ${built.join(' and ')} ${[built.length > 1 ? 'each have' : 'has']} a new tree${focus?.page.header.records ? [', filled in key order'] : say`: an empty root, ${page(focus?.page.id.number ?? 0)}`}.`
        : say`Done. ${answerLine(answer)}.`,
  damaged,
  repaired: (event) => say`The damaged byte of ${page(event.page.number)} is put back.`,
};

function describe(frame: PagesFrame, { page: { id, header, fill }, index }: FocusView): Sentence {
  const failures = failuresOf(frame);
  const damage = failures.length > 0 ? say` It fails ${failures.join(' and ')}.` : [];
  const holds = counted(header.records, header.level === 0 ? 'record' : 'pointer');
  return say`${`Page ${id.number}`} of ${[index.name]} holds ${holds}, has ${counted(header.slots, 'directory slot')}, and is ${percent(fill)} full.${damage}`;
}

/** What one is looking at before anything has happened. */
function introduce(frame: PagesFrame, focus: FocusView): Sentence {
  const [{ index, summary } = { index: focus.index, summary: null }, second] = frame.trees;
  if (!summary) return describe(frame, focus);
  const rows = counted(summary.records, focus.page.isClustered ? 'row' : 'record');
  if (second) {
    const [first, other] = [index, second.index].map(({ table, name }) =>
      index.space === second.index.space ? name : (table?.name ?? name),
    );
    return say`Here are two trees of pages, ${first} and ${other}. Each keeps its own records in key order.`;
  }
  if (summary.pageCount === 1)
    return say`This ${'page'} holds the table’s ${rows}.${[summary.records > 1 ? ' Links lead through them in the order of their keys.' : '']}`;
  return say`This table’s ${rows} lie in ${counted(summary.leaves, 'leaf page')}, in key order. The keys above them show a search the way down.`;
}

function narrateEvent<Kind extends PagesEvent['kind']>(
  kind: Kind,
  event: EventOf<Kind>,
  step: Step,
  focus: FocusView | null,
): Sentence {
  return NARRATORS[kind](event, step, focus);
}

const MOTION_MILLISECONDS: Partial<Record<PagesEvent['kind'], number>> = {
  'owner-counted': 1600,
  'record-unlinked': 1500,
  'slot-split': 2400,
  'slot-borrowed': 1800,
  'slots-merged': 1800,
  reorganized: 2000,
  'page-overflowed': 1400,
  'page-allocated': 1300,
  'root-raised': 2500,
  'pointer-inserted': 1800,
  'records-moved': 2500,
  'merge-chosen': 1400,
  'records-merged': 2500,
  'page-lifted': 2500,
  'page-freed': 1400,
  'rows-folded': 1400,
};
const DECISIVE_MILLISECONDS_MIN = 1800;
const COMPARISON_MILLISECONDS = 520;

/** While the user looks at a page of their own choosing, the sentence is about that page. */
export function narrate(
  { after: frame, from }: { readonly after: PagesFrame; readonly from: number },
  isChosen: boolean,
): Narration {
  const { step, focus, search, position } = frame;
  if (!step || (isChosen && focus)) {
    if (!focus) return { sentence: ['There is no table yet. Create one in the SQL console.'] };
    return { sentence: isChosen ? describe(frame, focus) : introduce(frame, focus) };
  }
  const { event } = step;
  const { key, record, after } = step.labels;
  const labels = { key: unpadded(key), record: unpadded(record), after: unpadded(after) };
  const compared = search?.comparisons.filter((each) => each.position > from) ?? [];
  const sentence = narrateEvent(
    event.kind,
    event,
    { ...step, labels, frame, compared, isJoined: position - from > 1 },
    focus,
  );
  const own = MOTION_MILLISECONDS[event.kind];
  const hops = compared.length + (event.kind === 'pointer-followed' ? 2 : 1);
  return {
    sentence,
    isDecisive: own !== undefined && own >= DECISIVE_MILLISECONDS_MIN,
    motionMilliseconds: own ?? (hops > 1 ? Math.min(3600, hops * COMPARISON_MILLISECONDS) : undefined),
  };
}
