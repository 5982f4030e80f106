/** One sentence for a tick: who came, and what each lock made of it. */
import { counted } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import type { ArrivalsRun, ArrivalsSide, Visit } from '../../workers/latches';
import { listOf } from '../latches/wording';

export const roleOf = ({ mode }: Visit): string => (mode === 'S' ? 'reader' : 'writer');

function idsWhere({ visits }: ArrivalsSide, test: (visit: Visit) => boolean): number[] {
  return visits.flatMap((visit, id) => (test(visit) ? [id] : []));
}

function happenings(side: ArrivalsSide, tick: number): string {
  const { visits, views } = side;
  const leavers = idsWhere(side, ({ grantedAt, hold }) => grantedAt + hold === tick);
  const enterers = idsWhere(side, ({ grantedAt }) => grantedAt === tick);
  const passed = [...new Set(enterers.flatMap((id) => visits[id].passed))];
  const waited = enterers.length === 1 ? tick - visits[enterers[0]].at : 0;
  const verb = (ids: number[], one: string, many: string): string => `${listOf(ids)} ${ids.length === 1 ? one : many}`;
  const parts = [
    ...(leavers.length > 0 ? [verb(leavers, 'leaves', 'leave')] : []),
    ...(enterers.length > 0
      ? [
          `${verb(enterers, 'goes', 'go')} in${waited > 0 ? ` after ${counted(waited, 'tick')}` : ''}${passed.length > 0 ? `, passing ${listOf(passed)}` : ''}`,
        ]
      : []),
    ...idsWhere(side, ({ at, grantedAt }) => at === tick && grantedAt > tick).map(
      (id) => `T${id} queues behind ${listOf(views[tick].threads[id].wait?.blockers ?? [])}`,
    ),
  ];
  const waiting = idsWhere(side, ({ at, grantedAt }) => at < tick && tick < grantedAt);
  return parts.join('; ') || (waiting.length > 0 ? verb(waiting, 'still waits', 'still wait') : 'nobody comes or goes');
}

export function narrateTick(run: ArrivalsRun, tick: number): Sentence {
  if (tick === 0) return ['Both locks are free. The same threads will come to each, at the same times.'];
  const arrivals = idsWhere(run.prlock, ({ at }) => at === tick).flatMap(
    (id) => say`A ${[roleOf(run.prlock.visits[id])]}, ${`T${id}`}, arrives. `,
  );
  const [prlock, rwLatch] = [happenings(run.prlock, tick), happenings(run.rwLatch, tick)];
  if (prlock === rwLatch) return say`${arrivals}In both locks, ${[prlock]}.`;
  return say`${arrivals}${'prlock:'} ${[prlock]}. ${'rw-latch:'} ${[rwLatch]}.`;
}
