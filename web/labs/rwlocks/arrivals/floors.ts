/** The floors and lanes of a side-by-side scene. */
import { max } from 'd3-array';
import { counted } from '../../../components/wording';
import type { Step } from '../../kit/lab-types';
import type { Lane } from '../../kit/rooms/Lanes';
import { type Figure, type Floor, floorOf } from '../floor/floor';
import { type Move, moveOf } from '../floor/move';
import type { Needs, Plan } from '../floor/plan';
import type { ArrivalsSession, ArrivalsTimeline, StageView, Visit } from '../worker';
import { insideAt, leavesAt, waitingAt } from './waits';

export function needsOf({ visits }: ArrivalsTimeline): Needs {
  const most = (threadsAt: typeof insideAt): number =>
    max(
      visits.flatMap((own) =>
        own.flatMap(({ at, grantedAt }) => [at, grantedAt].map((tick) => threadsAt(own, tick).length)),
      ),
    ) ?? 0;
  return { lobby: visits[0].length, bay: most(waitingAt), inside: most(insideAt), exit: 0, isStepped: false };
}

/** A reader takes the first seat that is free when it goes in, and keeps it. Seat 0 is the writer's. */
function seatsOf(visits: readonly Visit[]): number[] {
  const seats: number[] = [];
  for (const thread of [...visits.keys()].sort((a, b) => visits[a].grantedAt - visits[b].grantedAt)) {
    const taken = insideAt(visits, visits[thread].grantedAt).map((other) => seats[other]);
    let seat = visits[thread].mode === 'X' ? 0 : 1;
    while (taken.includes(seat)) seat++;
    seats[thread] = seat;
  }
  return seats;
}

function floorAt(visits: readonly Visit[], view: StageView, position: number): Floor {
  const seats = seatsOf(visits);
  const counts = { lobby: 0, bay: 0 };
  const figures = view.threads.flatMap(({ id: thread, status, holds, wait }): Figure[] => {
    const { mode, at } = visits[thread];
    const common = { thread, mode, depth: 0, isAsleep: false, wait: null };
    if (status === 'finished') return [];
    if (at > position) return [{ ...common, zone: 'lobby', seat: counts.lobby++ }];
    if (holds.length > 0) return [{ ...common, zone: 'inside', seat: seats[thread] }];
    // The key is not drawn here, so one that waits for the mutex is said to wait for the writer that keeps it.
    return [{ ...common, zone: 'bay', seat: counts.bay++, isAsleep: true, wait: wait && { ...wait, where: 'latch' } }];
  });
  return floorOf(view.latches[0], figures);
}

export function moveAt(
  { timeline, before, after, from, position }: Step<ArrivalsSession>,
  lock: number,
  plan: Plan,
): Move {
  const [visits, { view, signals }] = [timeline.visits[lock], after.locks[lock]];
  // A tick's signals are all sent before its newcomers ask.
  const sent = Math.ceil(from) < Math.ceil(position) ? signals : [];
  const isHandover = timeline.visits
    .flat()
    .some(({ at, grantedAt }) => at < grantedAt && grantedAt === Math.ceil(position));
  const gestures = sent.map(({ from: thread, woken }) => ({ kind: 'signal', thread, woken }) as const);
  return moveOf(
    plan,
    floorAt(visits, before.locks[lock].view, from),
    floorAt(visits, view, position),
    gestures,
    isHandover,
  );
}

export function lanesOf(visits: readonly Visit[], position: number): Lane[] {
  return visits.map((visit, thread) => {
    const { at, grantedAt, mode } = visit;
    if (at > position) return { thread, bars: [] };
    const label = Math.ceil(position) < grantedAt ? 'waits' : counted(grantedAt - at, 'tick');
    return {
      thread,
      bars: [
        { from: at, to: grantedAt, look: 'waiting', label },
        { from: grantedAt, to: leavesAt(visit), look: 'inside', label: mode === 'S' ? 'reads' : 'writes' },
      ],
    };
  });
}
