/** The engine's forest, with the labels and colours that the picture needs. */
import { counted } from '../../../components/wording';
import { hiddenWaiters, type WaitNode, type WaitTree } from '../../kit/wait-for/layout';
import { namesOf, PURPOSES } from './words';
import type { Blocker, ReportTimeline, Wait } from './worker';

/** A writer that waits for a latch's readers holds that latch against others, so one latch can be drawn twice. */
export const latchKey = ({ latch, heldBy }: Pick<Wait, 'latch' | 'heldBy'>): string => `${latch} ${heldBy}`;

export function treesOf({ report, trees }: ReportTimeline): WaitTree[] {
  const names = namesOf(report);
  const hidden = (key: string, count: number): WaitNode[] => (count > 0 ? [hiddenWaiters(key, count)] : []);

  function nodeOf({ thread, wait, holds, more }: Blocker): WaitNode {
    const key = thread ?? `holder of ${holds[0].latch}`;
    const latches = holds.map(({ latch, waiters, more: others }): WaitNode => {
      const [own, name] = [latchKey({ latch, heldBy: thread }), names.get(latch)];
      return {
        key: own,
        kind: 'latch',
        thing: latch,
        hue: name?.hue,
        label: name?.short ?? latch,
        notes: [latch],
        description: `The ${name?.short} at ${latch}, held by ${thread ?? 'someone whom the report does not name'}`,
        children: [...waiters.map(nodeOf), ...hidden(own, others)],
      };
    });
    const children = [...latches, ...hidden(key, more)];
    if (thread === null) {
      const notes = holds[0].hasReaders ? ['its readers', 'not named'] : ['not named'];
      return { key, kind: 'unknown', label: '?', notes, description: `Holder: ${notes.join(', ')}`, children };
    }
    const { short: label = thread, hue } = names.get(thread) ?? {};
    const notes = wait ? [`waits ${wait.seconds} s`, PURPOSES[wait.wants]].filter(Boolean) : ['not waiting'];
    const description = `Thread ${thread} ${wait ? `${notes.join(' ')} at ${wait.latch}` : 'is not waiting'}`;
    return { key, kind: 'thread', thing: thread, hue, label, notes, description, children };
  }

  return trees.map((top, i) => {
    const root = report.roots.find(
      ({ thread, latch }) => thread === top.thread && (thread ?? latch === top.holds[0].latch),
    );
    const heading = !root
      ? 'A ring: each waits for the next'
      : i === 0
        ? `The root: holds up ${counted(root.blocks, 'thread')}`
        : root.blocks > 0
          ? `Holds up ${counted(root.blocks, 'thread')}`
          : 'Waits for itself';
    return {
      ...nodeOf(top),
      heading,
      isCulprit: i === 0 || !root,
      waitsFor: top.wait ? latchKey(top.wait) : undefined,
    };
  });
}
