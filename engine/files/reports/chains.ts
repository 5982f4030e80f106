/**
 * The wait-for graph of a report, and the verdict that is read off it. A thread waits for one latch, so from each there
 * is one path, which ends at a root or circles.
 */
import type { Latch, Root, Wait } from './report';

export interface Chains {
  roots: Root[];
  cycle: string[] | null;
}

/** The last wait on each thread's path, or null if the path circles. No thread is walked twice. */
function pathEnds(waits: ReadonlyMap<string, Wait>): { ends: Map<string, Wait | null>; cycle: string[] | null } {
  const ends = new Map<string, Wait | null>();
  let cycle: string[] | null = null;
  for (const start of waits.values()) {
    const path = new Set<string>();
    let wait = start;
    let end = ends.get(wait.thread);
    while (end === undefined) {
      path.add(wait.thread);
      const next = wait.heldBy === null || wait.heldBy === wait.thread ? undefined : waits.get(wait.heldBy);
      if (!next) end = wait;
      else if (path.has(next.thread)) {
        cycle ??= [...path].slice([...path].indexOf(next.thread));
        end = null;
      } else {
        wait = next;
        end = ends.get(wait.thread);
      }
    }
    for (const thread of path) ends.set(thread, end);
  }
  return { ends, cycle };
}

export function chainsOf(waits: readonly Wait[]): Chains {
  const { ends, cycle } = pathEnds(new Map(waits.map((wait) => [wait.thread, wait])));
  const roots = new Map<string, Root>();
  for (const [thread, end] of ends) {
    if (!end) continue;
    const key = end.heldBy === null ? `latch ${end.latch}` : `thread ${end.heldBy}`;
    const root = roots.get(key) ?? { thread: end.heldBy, latch: end.latch, blocks: 0 };
    if (thread !== root.thread) root.blocks++;
    roots.set(key, root);
  }
  // Of two that block as many, a thread with a name is the better lead.
  const weight = ({ thread, blocks }: Root): number => 2 * blocks + Number(thread !== null);
  return { roots: [...roots.values()].sort((a, b) => weight(b) - weight(a)), cycle };
}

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

/** The answer to "which thread should I look at?", in a sentence or two. */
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
