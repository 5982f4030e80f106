/** A semaphore report as a scene. All of it is known at once; a position only says how far its trail has been followed. */
import { readReport, type SemaphoreReport, type Wait } from '../../files/reports/read-report';

const TREES_MAX = 50;
const DEPTH_MAX = 12;
const BRANCHES_MAX = 12;
/** Beyond so many threads, only the first branch of each is followed. */
const THREADS_MAX = 300;

export interface Blocker {
  /** Null for a holder that the report does not name. */
  readonly thread: string | null;
  readonly wait: Wait | null;
  readonly holds: readonly Held[];
  /** Threads that wait for it at latches that are left out. */
  readonly more: number;
}

interface Held {
  readonly latch: string;
  readonly hasReaders: boolean;
  /** The longest chain first. */
  readonly waiters: readonly Blocker[];
  readonly more: number;
}

interface Forest {
  /** Rings first, and then the most blocking. */
  readonly trees: readonly Blocker[];
  readonly treesLeftOut: number;
  /** Each wait leads to the next: once round the first ring, or from the far end of the first root's longest chain. */
  readonly trail: readonly Wait[];
}

const holderOf = ({ heldBy, latch }: Wait): string => heldBy ?? `holder of ${latch}`;

function groupedBy(waits: readonly Wait[], keyOf: (wait: Wait) => string): Map<string, Wait[]> {
  const groups = new Map<string, Wait[]>();
  for (const wait of waits) groups.get(keyOf(wait))?.push(wait) ?? groups.set(keyOf(wait), [wait]);
  return groups;
}

/** For each holder at or beneath `top`, the length of the longest chain behind it. */
function measure(top: string, behind: ReadonlyMap<string, Wait[]>, heights: Map<string, number>): void {
  const reached = (behind.get(top) ?? []).slice();
  for (const { thread } of reached) if (thread !== top) for (const wait of behind.get(thread) ?? []) reached.push(wait);
  for (const wait of reached.reverse()) {
    // The way round a ring counts as the longest.
    const own = wait.thread === top ? reached.length : (heights.get(wait.thread) ?? 0);
    if (wait.thread !== top) heights.set(wait.thread, own);
    heights.set(holderOf(wait), Math.max(heights.get(holderOf(wait)) ?? 0, own + 1));
  }
}

/**
 * A report's waits as trees. A thread waits for one latch and a latch has one named holder, so everything hangs from a
 * root or from a ring. A ring is cut open at one of its threads, which then stands at the top with a wait of its own.
 */
function forestOf({ waits: listed, entries, roots, cycle }: SemaphoreReport): Forest {
  const waits = listed.filter((_, i) => !entries[i].hasEnded);
  const own = new Map(waits.map((wait) => [wait.thread, wait]));
  const behind = groupedBy(waits, holderOf);
  const heights = new Map<string, number>();

  const rootKeys = roots.map(({ thread, latch }) => thread ?? `holder of ${latch}`);
  const ringKeys = cycle ? [cycle[0]] : [];
  for (const top of [...ringKeys, ...rootKeys]) measure(top, behind, heights);
  for (const start of waits) {
    if (heights.has(start.thread)) continue;
    const path = new Set<string>();
    let wait = start;
    for (; !path.has(wait.thread); wait = own.get(holderOf(wait)) ?? wait) path.add(wait.thread);
    ringKeys.push(wait.thread);
    measure(wait.thread, behind, heights);
  }

  let threads = 0;
  function grow(key: string, top: string, depth: number): Blocker {
    const height = ({ thread }: Wait): number => (thread === top ? Number.MAX_VALUE : (heights.get(thread) ?? 0));
    // Of equally long chains, the trail takes that of the thread which most wait for, since the verdict names that one.
    const waiterCount = ({ thread }: Wait): number => behind.get(thread)?.length ?? 0;
    const waiters = (behind.get(key) ?? []).toSorted(
      (a, b) => height(b) - height(a) || waiterCount(b) - waiterCount(a),
    );
    const branches = ++threads > THREADS_MAX ? 1 : BRANCHES_MAX;
    const groups = [...groupedBy(waiters, ({ latch }) => latch)].slice(0, depth < DEPTH_MAX ? branches : 0);
    const holds = groups.map(([latch, group]): Held => {
      const beneath = group.filter(({ thread }) => thread !== top);
      return {
        latch,
        hasReaders: group.some(({ readers, wants }) => readers || wants === 'wait-ex'),
        waiters: beneath.slice(0, branches).map(({ thread }) => grow(thread, top, depth + 1)),
        more: Math.max(0, beneath.length - branches),
      };
    });
    const more = waiters.length - groups.reduce((sum, [, group]) => sum + group.length, 0);
    return { thread: waiters[0]?.heldBy === null ? null : key, wait: own.get(key) ?? null, holds, more };
  }

  const tops = [...ringKeys, ...rootKeys];
  const trees = tops.slice(0, TREES_MAX).map((top) => grow(top, top, 0));
  return { trees, treesLeftOut: tops.length - trees.length, trail: trees.length > 0 ? trailOf(trees[0]) : [] };
}

function trailOf(top: Blocker): Wait[] {
  const trail: Wait[] = [];
  const isOwnHolder = top.wait?.heldBy === top.thread;
  let next: Blocker | undefined = top.holds.find(({ waiters }) => waiters.length > 0)?.waiters[0];
  let last = top;
  for (; next?.wait; next = next.holds[0]?.waiters[0]) {
    trail.unshift(next.wait);
    last = next;
    if (last.thread === top.wait?.heldBy) break;
  }
  if (!top.wait) return trail;
  return isOwnHolder ? [...trail, top.wait] : top.wait.heldBy === last.thread ? [top.wait, ...trail] : trail;
}

/** A lesson gives text, and may keep its reading back. A user's file has been read already. */
export type ReportScene = { readonly text: string; readonly isRead: boolean } | { readonly report: SemaphoreReport };

export interface ReportTimeline extends Forest {
  readonly report: SemaphoreReport;
  /** If not, only the text may be shown. */
  readonly isRead: boolean;
}

export class ReportSession {
  play(scene: ReportScene): ReportTimeline {
    const report = 'report' in scene ? scene.report : readReport(scene.text);
    if ('problem' in report) throw new Error(`its text is not a semaphore report: ${report.problem}`);
    return { report, isRead: 'report' in scene || scene.isRead, ...forestOf(report) };
  }

  frame(position: number): { readonly followed: number } {
    return { followed: position };
  }
}
