/** The wait-for graph. A thread waits for one latch, so from each there is one path, which ends at a root or circles. */
import type { Root, Wait } from './types';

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
