/** The answer to "which thread should I look at?", in a sentence or two. */
import type { Chains } from './chains';
import type { Latch, Wait } from './types';

const CYCLE_NAMES_MAX = 6;

const threads = (count: number): string => `${count} ${count === 1 ? 'thread' : 'threads'}`;

function cycleVerdict(cycle: readonly string[]): string {
  const more = cycle.length > CYCLE_NAMES_MAX ? ` and ${cycle.length - CYCLE_NAMES_MAX} more` : '';
  return `Threads ${cycle.slice(0, CYCLE_NAMES_MAX).join(', ')}${more} wait for each other in a circle, so the chain has no root. If the next report shows the same, it is a deadlock.`;
}

/** The waiter for this latch that most others wait for directly. */
function headWaiter(waits: readonly Wait[], latch: string): Wait | undefined {
  const counts = new Map<string | null, number>();
  for (const { thread, heldBy } of waits) if (heldBy !== thread) counts.set(heldBy, (counts.get(heldBy) ?? 0) + 1);
  const behind = ({ thread }: Wait): number => counts.get(thread) ?? 0;
  return waits
    .filter((wait) => wait.latch === latch && wait.heldBy === null && behind(wait) > 0)
    .sort((a, b) => behind(b) - behind(a))[0];
}

export function verdictOf(waits: readonly Wait[], latches: readonly Latch[], { roots, cycle }: Chains): string {
  if (cycle) return cycleVerdict(cycle);
  if (roots.length === 0) return 'Every wait in the report has ended, so no thread is blocked.';
  const [{ thread, latch, blocks }] = roots;
  const name = latches.find(({ address }) => address === latch)?.name;
  const what = `the ${name ?? 'latch'} at ${latch}`;

  if (thread === null) {
    const hasReaders = waits.some((wait) => wait.latch === latch && (wait.readers || wait.wants === 'wait-ex'));
    const holder = hasReaders ? 'the readers that hold it' : 'its holder';
    const head = headWaiter(waits, latch);
    return head
      ? `Thread ${head.thread} is the last that can be named in a chain of ${threads(blocks)}. It waits for ${what}, and the report does not name ${holder}.`
      : `The root cannot be known: ${what} holds up ${threads(blocks)}, and the report does not name ${holder}.`;
  }
  const own = waits.find((wait) => wait.thread === thread);
  if (own) {
    const meaning =
      own.wants === 'mutex'
        ? 'either the recorded holder is out of date or it asked twice'
        : 'typically it has passed the latch to an I/O thread, which is no deadlock';
    return `Thread ${thread} is at the root, with ${threads(blocks)} behind it. It waits for ${what}, which it holds itself: ${meaning}.`;
  }
  return `Thread ${thread} is at the root: it holds ${what} and blocks ${threads(blocks)}. The report shows no wait of its own, so find out what it is working on.`;
}
