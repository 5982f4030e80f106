/** The sentences of a recovery. A step may span one record or hundreds, so each tells the difference of two frames. */
import { sum } from 'd3-array';
import { counted, grouped } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import type { Narration } from '../kit/projector';
import { pagesIn } from './state';
import type { RecoveryFrame } from './worker';

type RecoveryEvent = RecoveryFrame['events'][number];

const STEP_MILLISECONDS = 2000;

const SKIP_REASONS = {
  'on-disk': 'the page on disk already has the change',
  'freed-later': 'the page is freed later in the log',
  'made-later': 'the page is made anew straight afterwards',
} as const;

const RELOADED = { catalog: 'table', events: 'event', grants: 'account', servers: 'remote server' } as const;

const are = (count: number): Sentence => [count === 1 ? 'is' : 'are'];

export const reloadedText = ({ what, count }: RecoveryFrame['reloaded'][number]): string =>
  counted(count, RELOADED[what]);

/** The pages in memory that have changes which the disk lacks. */
export function dirtyPages({ pictures, disk }: RecoveryFrame): number[] {
  const saved = new Map(disk.map(({ number, lsn }) => [number, lsn]));
  return pagesIn(pictures.trees).flatMap(({ number, lsn }) => (saved.get(number) === lsn ? [] : number));
}

export function eventText(event: RecoveryEvent): Sentence {
  switch (event.kind) {
    case 'disk-read':
      return say`${counted(event.pages, 'page')} ${are(event.pages)} read back from the disk.`;
    case 'redo': {
      const where = event.page ? ` for page ${event.page.number} of tablespace ${event.page.space}` : '';
      return say`The ${event.type} record${[where]} is ${[event.skipped ? `skipped: ${SKIP_REASONS[event.skipped]}` : 'replayed']}.`;
    }
    case 'torn-tail':
      return say`The crash cut the log’s last entry short. Its ${counted(event.bytes, 'byte')} ${are(event.bytes)} dropped, so that change never happened.`;
    case 'undo':
      return say`Statement ${event.statement} never finished. A record that it had ${[event.what]} in ${[event.index]} is ${event.what === 'inserted' ? 'removed' : 'put back'}.`;
    case 'purged':
      return say`${counted(event.records, 'record')} that finished statements had only marked as deleted ${are(event.records)} now removed for good.`;
    case 'reloaded':
      return say`The server reads its ${reloadedText(event)} again.`;
  }
}

function replayText(before: RecoveryFrame, after: RecoveryFrame): Sentence {
  const more = (name: keyof RecoveryFrame['counts']): number => after.counts[name] - before.counts[name];
  const [had, has] = [before, after].map(({ pictures }) => pagesIn(pictures.trees).length);
  const growth = had === has ? [] : say`, which goes from ${[counted(had, 'page')]} to ${has}`;
  const skips = (['on-disk', 'freed-later', 'made-later'] as const).flatMap((reason) =>
    more(reason) > 0 ? say` ${grouped(more(reason))} ${are(more(reason))} skipped: ${[SKIP_REASONS[reason]]}.` : [],
  );
  const own = [...after.replayed].map(([page, count]) => count - (before.replayed.get(page) ?? 0)).filter(Boolean);
  const changes =
    own.length > 0
      ? `${grouped(sum(own))} of them on ${counted(own.length, 'page')} of this table`
      : 'none of them on this table';
  const which =
    before.log.read === 0
      ? 'Replay begins. '
      : after.log.read === after.log.stretches.at(-1)
        ? 'The log ends here. '
        : '';
  return say`${[which]}${counted(more('applied'), 'record')} ${are(more('applied'))} done again, ${[changes]}${growth}.${skips}`;
}

function undoText(before: RecoveryFrame, { counts }: RecoveryFrame): Sentence {
  const [removed, restored] = [counts.removed - before.counts.removed, counts.restored - before.counts.restored];
  const parts = [
    removed > 0 ? say`${counted(removed, 'new record')} ${are(removed)} taken out` : [],
    removed > 0 && restored > 0 ? [', and '] : [],
    restored > 0 ? say`${counted(restored, 'changed record')} ${are(restored)} put back` : [],
  ];
  return say`${counted(counts.statements, 'statement')} never finished, and ${are(counts.statements)} undone: ${parts.flat()}.`;
}

function sentenceOf(before: RecoveryFrame, after: RecoveryFrame, verdict: Sentence): Sentence {
  const [pages, latest] = [pagesIn(after.pictures.trees).length, after.events.at(-1)];
  const undone = ({ counts }: RecoveryFrame): number => counts.removed + counts.restored;
  switch (after.stage) {
    case 'killed':
      return say`Every thread has been ${'killed'}. Of the table’s ${[counted(pages, 'page')]} in memory, the ${dirtyPages(after).length} in yellow had changes that the disk lacks.`;
    case 'lost':
      return say`All that was in memory is ${'gone'}, with the unsaved changes on ${[counted(dirtyPages(before).length, 'page')]}. Only the disk and the log have survived.`;
    case 'disk-read':
      return after.pagesRead === 0
        ? say`No checkpoint had been made, so the disk has ${'no pages'}. But the log goes back to the very start, and will make them all.`
        : say`The disk’s pages are read back, ${pages} of them this table’s. They lack what has happened since the last checkpoint.`;
    case 'redo':
      if (after.log.read - before.log.read > 1) return replayText(before, after);
      break;
    case 'undo':
      if (undone(after) - undone(before) > 1) return undoText(before, after);
      break;
    case 'reloaded':
      return say`The pages are mended, so the server can read its own lists again: ${after.reloaded.map(reloadedText).join(', ')}.`;
    case 'checked':
      return say`Recovered, and saved by a new checkpoint. ${verdict}`;
  }
  return latest ? eventText(latest) : [];
}

export const narrateRecovery = (before: RecoveryFrame, after: RecoveryFrame, verdict: Sentence): Narration => ({
  sentence: sentenceOf(before, after, verdict),
  motionMilliseconds: STEP_MILLISECONDS,
  isDecisive: after.stage === 'lost' || after.stage === 'undo',
});
