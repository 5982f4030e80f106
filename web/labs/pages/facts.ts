/** What a lesson can ask about a position of the Pages lab. */
import type { Facts } from '../../player/lab-adapter';
import type { FileSummary, FocusView, PagesFrame, Tally, TreeView } from './worker';

const asPercent = (share: number): number => Math.round(share * 100);

function pageFacts({ page, fault, checksum, index }: FocusView): Facts {
  const { header, listed, unlisted } = page;
  const groups = listed.filter(({ owned }) => owned > 0).map(({ owned }) => String(owned));
  const rows = listed.filter(({ role }) => role === 'listed');
  return {
    page: page.id.number,
    index: index.name,
    level: header.level,
    records: header.records,
    keys: rows.map(({ label }) => label),
    'first key': rows[0]?.label ?? 'none',
    'keys in the heap': rows.toSorted((a, b) => a.origin - b.origin).map(({ label }) => label),
    'marked keys': rows.filter(({ deleted }) => deleted).map(({ label }) => label),
    slots: header.slots,
    groups,
    'records in each group': groups,
    'heap top': header.heapTop,
    'freed records': unlisted.filter(({ role }) => role === 'freed').length,
    garbage: header.garbage,
    room: header.room,
    'percent full': asPercent(page.fill),
    'failed check': fault?.check ?? 'none',
    checksum: checksum.matches === null ? 'not set' : checksum.matches ? 'right' : 'wrong',
  };
}

function treeFacts({ index, summary, levels, filePages }: TreeView): Facts {
  const name = index.table ? `${index.table.name}.${index.name}` : index.name;
  return {
    [`pages in ${name}`]: summary.pageCount,
    [`levels in ${name}`]: summary.levels,
    [`leaves in ${name}`]: summary.leaves,
    [`records in ${name}`]: summary.records,
    [`percent full in ${name}`]: asPercent(summary.fill),
    [`root of ${name}`]: summary.root,
    [`records by leaf in ${name}`]: levels.at(-1)?.pages.map(({ records }) => String(records)) ?? [],
    ...(index.table && filePages !== null && { [`pages in the file of ${index.table.name}`]: filePages }),
  };
}

/** The same for the tree in focus, under names that read well when a lesson quotes them. */
function focusedTreeFacts({ summary, levels }: TreeView): Facts {
  return {
    'pages in the tree': summary.pageCount,
    'records in each leaf': levels.at(-1)?.pages.map(({ records }) => String(records)) ?? [],
  };
}

function fileFacts({ pageCount, findings, indexes }: FileSummary): Facts {
  return {
    'pages in the file': pageCount,
    'indexes in the file': indexes.length,
    'damaged pages': [...new Set(findings.flatMap(({ page }) => (page === null ? [] : [String(page)])))],
  };
}

export function factsOf({ focus, trees, step }: PagesFrame, tally: Tally, file: FileSummary | undefined): Facts {
  const { latest, all, actions } = tally;
  const own = trees.find(({ index }) => index.id === focus?.index.id);
  return Object.assign(
    {},
    focus && pageFacts(focus),
    own && focusedTreeFacts(own),
    ...trees.map(treeFacts),
    file && fileFacts(file),
    {
      step: step?.event.kind ?? 'none',
      'key of the step': step?.labels.key ?? '',
      'latches held': step?.latches.map(({ latch, mode }) => `${latch} ${mode}`) ?? [],
      actions,
      'steps so far': Object.keys(all),
      'steps of this action': Object.keys(latest),
      'slots probed': latest['slot-probed'] ?? 0,
      'records compared': latest['record-compared'] ?? 0,
      comparisons: (latest['slot-probed'] ?? 0) + (latest['record-compared'] ?? 0),
      'trees searched': latest['search-began'] ?? 0,
      'pages visited':
        (latest['search-began'] ?? 0) + (latest['pointer-followed'] ?? 0) + (latest['leaf-entered'] ?? 0),
    },
  );
}
