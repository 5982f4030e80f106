/** What is said of a step: a sentence about both locks, and a few words beside each. */
import { counted } from '../../../components/wording';
import { inHue, type Sentence, say, textOf } from '../../../player/sentence';
import type { Step } from '../../kit/lab-types';
import type { Narration } from '../../kit/projector';
import { sayThreads } from '../../kit/rooms/threads';
import type { Remark } from '../floor/FloorView';
import { floorOf } from '../floor/floor';
import type { ArrivalsSession } from '../worker';
import { LOCKS, leavesAt, threadsWhere, waitingAt } from './waits';

type ArrivalsStep = Step<ArrivalsSession>;

interface Refusal {
  readonly thread: number;
  readonly blockers: readonly number[];
  readonly door: 'open' | 'shut' | 'claimed';
}

interface Happenings {
  readonly leavers: readonly number[];
  readonly enterers: readonly number[];
  readonly passed: readonly number[];
  /** How long the one that goes in has waited, if there is just one. */
  readonly waited: number;
  readonly refused: readonly Refusal[];
  readonly waiting: readonly number[];
}

/** The share of a step in which folded ticks pass, before anybody moves. */
export const lapseShare = ({ from, position }: ArrivalsStep): number =>
  Math.ceil(position) - Math.ceil(from) > 1 ? 0.25 : 0;

function happeningsOf({ timeline, after, from, position }: ArrivalsStep, lock: number): Happenings {
  const [visits, { view }, tick] = [timeline.visits[lock], after.locks[lock], Math.ceil(position)];
  const isNewTick = Math.ceil(from) < tick;
  const enterers = threadsWhere(
    visits,
    ({ at, grantedAt }) => grantedAt === tick && (at < tick ? isNewTick : at === position),
  );
  const { isShut, claimant } = floorOf(view.latches[0], []);
  return {
    enterers,
    leavers: threadsWhere(visits, (visit) => isNewTick && leavesAt(visit) === tick),
    passed: [...new Set(enterers.flatMap((thread) => visits[thread].passed))],
    waited: enterers.length === 1 ? tick - visits[enterers[0]].at : 0,
    refused: threadsWhere(visits, ({ at, grantedAt }) => at === position && grantedAt > tick).map((thread) => ({
      thread,
      blockers: view.threads[thread].wait?.blockers ?? [],
      door: claimant === thread ? 'claimed' : isShut ? 'shut' : 'open',
    })),
    waiting: waitingAt(visits, position),
  };
}

/** More names than this are only counted. */
const NAMED_MAX = 4;

const named = (threads: readonly number[]): Sentence =>
  threads.length > NAMED_MAX ? [`${threads.length} threads`] : sayThreads(...threads);

const doing = (threads: readonly number[], one: string, many: string): Sentence =>
  threads.length === 0 ? [] : [...named(threads), ` ${threads.length === 1 ? one : many}`];

function refusalWords({ thread, blockers, door }: Refusal): Sentence {
  const [who, whom] = [sayThreads(thread), named(blockers)];
  if (door === 'shut') return say`${who} finds the door shut and queues behind ${whom}`;
  return say`${who} ${[door === 'claimed' ? 'shuts the door and waits' : 'waits']} for ${whom}`;
}

function clauseOf({ leavers, enterers, passed, waited, refused, waiting }: Happenings): Sentence {
  const after = waited > 0 ? [` after ${counted(waited, 'tick')}`] : [];
  const passing = passed.length > 0 ? say`, passing ${named(passed)}` : [];
  const parts = [
    doing(leavers, 'leaves', 'leave'),
    [...doing(enterers, 'goes in', 'go in'), ...after, ...passing],
    ...refused.map(refusalWords),
  ].filter((part) => part.length > 0);
  if (parts.length > 0) return parts.flatMap((part, i) => (i === 0 ? part : [', and ', ...part]));
  return waiting.length > 0 ? doing(waiting, 'still waits', 'still wait') : ['nobody comes or goes'];
}

export function remarkOf(step: ArrivalsStep, lock: number, isGuided: boolean): Remark | null {
  const { leavers, enterers, passed, waited, refused } = happeningsOf(step, lock);
  const remark = (sentence: Sentence, thread?: number): Remark => ({ text: textOf(sentence), thread });
  const last = refused.at(-1);
  const outcomes = {
    claimed: 'shuts the door',
    shut: 'is turned away',
    open: isGuided ? 'has to wait' : 'leaves the door open',
  };
  if (last) return remark([...sayThreads(last.thread), ` ${outcomes[last.door]}`]);
  if (passed.length > 0) return remark([...doing(enterers, 'walks past ', 'walk past '), ...named(passed)]);
  if (waited > 0) return remark([`in after ${counted(waited, 'tick')}`], enterers[0]);
  if (enterers.length > 0) return remark(doing(enterers, 'goes in', 'go in'), enterers[0]);
  return leavers.length > 0 ? remark(doing(leavers, 'has left', 'have left'), leavers[0]) : null;
}

const OPENING = 'Both locks are free, and their doors are open. The same threads will come to each, at the same times.';

export function narrate(step: ArrivalsStep): Narration {
  const { timeline, from, position } = step;
  if (position === 0) return { sentence: [OPENING] };
  const [visits] = timeline.visits;
  const lapse = lapseShare(step) > 0 ? [`${Math.ceil(position) - Math.ceil(from)} ticks pass. `] : [];
  const newcomers = threadsWhere(visits, ({ at }) => at === position);
  const arrival =
    newcomers.length === 1
      ? say`${[visits[newcomers[0]].mode === 'S' ? 'Reader' : 'Writer']} ${named(newcomers)} arrives. `
      : doing(newcomers, '', 'arrive. ');
  const happenings = LOCKS.map((_, lock) => happeningsOf(step, lock));
  const [prlock, rwLatch] = happenings.map(clauseOf);
  const outcome =
    textOf(prlock) === textOf(rwLatch)
      ? say`In both locks, ${prlock}.`
      : say`In the ${inHue('prlock', 0)}, ${prlock}. In the ${inHue('rw-latch', 0)}, ${rwLatch}.`;
  const isDecisive = visits.find(({ passed }) => passed.length > 0)?.grantedAt === position;
  const isHandover = happenings.some(({ leavers, enterers }) => leavers.length > 0 && enterers.length > 0);
  const milliseconds = isDecisive || isHandover ? 2500 : newcomers.length > 0 ? 1700 : 1100;
  return {
    sentence: [...lapse, ...arrival, ...outcome],
    isDecisive,
    motionMilliseconds: Math.min(2800, milliseconds / (1 - lapseShare(step))),
  };
}
