/** A step in up to three beats, which both locks keep together: time passes, those who were there move, newcomers come. */
import { within } from '../../kit/motion';
import type { ArrivalsTimeline } from '../worker';
import { leavesAt } from './waits';

export interface Beat {
  readonly name: 'lapse' | 'turnover' | 'newcomers';
  readonly milliseconds: number;
}

interface Span {
  readonly timeline: ArrivalsTimeline;
  readonly from: number;
  readonly position: number;
}

export function beatsOf({ timeline, from, position: tick }: Span): Beat[] {
  const visits = timeline.visits.flat();
  const isHandover = visits.some(({ at, grantedAt }) => at < tick && grantedAt === tick);
  const beats: Beat[] = [];
  if (visits.some((visit) => leavesAt(visit) === tick))
    beats.push({ name: 'turnover', milliseconds: isHandover ? 2400 : 1000 });
  if (visits.some(({ at }) => at === tick)) beats.push({ name: 'newcomers', milliseconds: 1600 });
  if (tick - from > 1 || beats.length === 0) beats.unshift({ name: 'lapse', milliseconds: 600 });
  return beats;
}

/** How far a beat has got. One that the step does not have is over as soon as those before it are. */
export function beatProgress(beats: readonly Beat[], name: Beat['name'], progress: number): number {
  const order: readonly Beat['name'][] = ['lapse', 'turnover', 'newcomers'];
  const total = (last: number): number =>
    beats.reduce((sum, beat) => sum + (order.indexOf(beat.name) <= last ? beat.milliseconds : 0), 0);
  const [start, end] = [total(order.indexOf(name) - 1), total(order.indexOf(name))].map((at) => at / total(order.length));
  return start === end ? Number(progress >= end) : within(progress, start, end);
}
