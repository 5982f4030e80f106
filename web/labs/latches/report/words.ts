/** What is said of a report: its verdict, and each step along its trail. */
import { inHue, type Sentence, say } from '../../../player/sentence';
import type { Narration } from '../../kit/projector';
import { namesOf, piecesOf } from './names';
import type { ReportTimeline, Wait } from './worker';

const HOP_MILLISECONDS = 1800;

export const PURPOSES: Readonly<Record<Wait['wants'], string>> = {
  mutex: '',
  S: 'to read (S)',
  X: 'to write (X)',
  SX: 'for SX',
  'wait-ex': 'for readers',
};

export function narrate({ report, isRead, trail }: ReportTimeline, position: number): Narration {
  if (!isRead)
    return { sentence: ['This is the report as the server printed it. Point at a number to find it again.'] };
  const names = namesOf(report);
  if (position === 0 || position === trail.length) {
    const pieces = piecesOf(report.verdict, names);
    const sentence = pieces.flatMap(({ text, name }) => (name ? inHue(text, name.hue) : text));
    return { sentence, motionMilliseconds: HOP_MILLISECONDS };
  }
  const called = (id: string | null): Sentence => {
    const name = names.get(id ?? '');
    return name ? inHue(name.short, name.hue) : [];
  };
  const { thread, latch, heldBy } = trail[position - 1];
  return {
    sentence: say`Thread ${called(thread)} waits for the ${called(latch)}. Its holder, ${called(heldBy)}, is waiting too, so the trail goes on.`,
    motionMilliseconds: HOP_MILLISECONDS,
  };
}
