/** What is said of a tick: a sentence about both locks, and a few words beside each. */
import { counted } from '../../../components/wording';
import { type Sentence, say, textOf } from '../../../player/sentence';
import type { Step } from '../../kit/lab-types';
import type { Narration } from '../../kit/projector';
import { sayThreads } from '../../kit/rooms/threads';
import type { Remark } from '../floor/FloorView';
import { floorOf } from '../floor/floor';
import type { ArrivalsSession, LockTick, Visit } from '../worker';
import { beatsOf } from './beats';
import { leavesAt, threadsWhere, waitingAt } from './waits';

interface Happenings {
  readonly leavers: readonly number[];
  readonly enterers: readonly number[];
  readonly passed: readonly number[];
  /** How long the one that goes in has waited, if there is just one. */
  readonly waited: number;
  readonly refused: readonly { thread: number; blockers: readonly number[]; door: 'open' | 'shut' | 'claimed' }[];
  readonly waiting: readonly number[];
}

function happeningsOf(visits: readonly Visit[], { view }: LockTick, tick: number): Happenings {
  const enterers = threadsWhere(visits, ({ grantedAt }) => grantedAt === tick);
  const { isShut, claimant } = floorOf(view.latches[0], []);
  return {
    enterers,
    leavers: threadsWhere(visits, (visit) => leavesAt(visit) === tick),
    passed: [...new Set(enterers.flatMap((thread) => visits[thread].passed))],
    waited: enterers.length === 1 ? tick - visits[enterers[0]].at : 0,
    refused: threadsWhere(visits, ({ at, grantedAt }) => at === tick && grantedAt > tick).map((thread) => ({
      thread,
      blockers: view.threads[thread].wait?.blockers ?? [],
      door: claimant === thread ? 'claimed' : isShut ? 'shut' : 'open',
    })),
    waiting: waitingAt(visits, tick),
  };
}

const doing = (threads: readonly number[], one: string, many: string): Sentence =>
  threads.length === 0 ? [] : [...sayThreads(...threads), ` ${threads.length === 1 ? one : many}`];

function clauseOf({ leavers, enterers, passed, waited, refused, waiting }: Happenings): Sentence {
  const after = waited > 0 ? [` after ${counted(waited, 'tick')}`] : [];
  const passing = passed.length > 0 ? say`, passing ${sayThreads(...passed)}` : [];
  const parts = [
    doing(leavers, 'leaves', 'leave'),
    [...doing(enterers, 'goes in', 'go in'), ...after, ...passing],
    ...refused.map(({ thread, blockers, door }) => {
      const [who, whom] = [sayThreads(thread), sayThreads(...blockers)];
      if (door === 'shut') return say`${who} finds the door shut and queues behind ${whom}`;
      return say`${who} ${[door === 'claimed' ? 'shuts the door and waits' : 'waits']} for ${whom}`;
    }),
  ].filter((part) => part.length > 0);
  if (parts.length > 0) return parts.flatMap((part, i) => (i === 0 ? part : ['; ', ...part]));
  return waiting.length > 0 ? doing(waiting, 'still waits', 'still wait') : ['nobody comes or goes'];
}

export function remarkOf(visits: readonly Visit[], lock: LockTick, tick: number): Remark | null {
  const { leavers, enterers, passed, waited, refused } = happeningsOf(visits, lock, tick);
  const remark = (sentence: Sentence, thread?: number): Remark => ({ text: textOf(sentence), thread });
  const last = refused.at(-1);
  if (last?.door === 'claimed') return remark(say`${sayThreads(last.thread)} shuts the door`);
  if (last?.door === 'shut') return remark(say`shut: ${sayThreads(last.thread)} must queue`);
  if (last) return remark(say`${sayThreads(last.thread)} waits, door left open`);
  if (passed.length > 0) return remark([...doing(enterers, 'passes ', 'pass '), ...sayThreads(...passed.slice(0, 3))]);
  if (waited > 0) return remark(say`in after ${counted(waited, 'tick')}`, enterers[0]);
  if (enterers.length > 0) return remark(doing(enterers, 'goes in', 'go in'), enterers[0]);
  return leavers.length > 0 ? remark(doing(leavers, 'has left', 'have left'), leavers[0]) : null;
}

export function narrate(step: Step<ArrivalsSession>): Narration {
  const { timeline, after, from, position: tick } = step;
  if (tick === 0)
    return { sentence: ['Both locks are free, and their doors are open. The same threads will come to each, at the same times.'] };
  const [visits] = timeline.visits;
  const lapse = tick - from > 1 ? [`${counted(tick - from, 'tick')} pass. `] : [];
  const arrivals = threadsWhere(visits, ({ at }) => at === tick).flatMap(
    (thread) => say`${[visits[thread].mode === 'S' ? 'Reader' : 'Writer']} ${sayThreads(thread)} arrives. `,
  );
  const happenings = after.locks.map((lock, i) => happeningsOf(timeline.visits[i], lock, tick));
  const [prlock, rwLatch] = happenings.map(clauseOf);
  const outcome =
    textOf(prlock) === textOf(rwLatch)
      ? say`In both locks, ${prlock}.`
      : say`In the ${'prlock'}, ${prlock}. In the ${'rw-latch'}, ${rwLatch}.`;
  const isDecisive = happenings[0].passed.length > 0 && visits.every((each) => each.grantedAt >= tick || each.passed.length === 0);
  const milliseconds = beatsOf(step).reduce((sum, beat) => sum + beat.milliseconds, 0);
  return {
    sentence: [...lapse, ...arrivals, ...outcome],
    isDecisive,
    motionMilliseconds: isDecisive ? Math.max(2500, milliseconds) : milliseconds,
  };
}
