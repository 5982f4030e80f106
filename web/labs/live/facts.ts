/** What lessons may ask of the live server. */
import type { Facts } from '../../player/lab-adapter';
import { pagesIn } from './pages';
import type { LiveView } from './state';
import type { LiveFrame, LiveTimeline } from './worker';

/** Of the leaves in key order, the third whose latches made threads sleep most often. */
function busiestThird({ pictures, sleeps }: LiveFrame, index: number): string {
  const leaves = pagesIn(pictures.trees.slice(index, index + 1)).filter(({ level }) => level === 0);
  const thirds = [0, 0, 0];
  for (const [i, { number }] of leaves.entries())
    thirds[Math.floor((3 * (i + 0.5)) / leaves.length)] += sleeps.get(`page ${number}`) ?? 0;
  return Math.max(...thirds) === 0 ? 'none' : ['left', 'middle', 'right'][thirds.indexOf(Math.max(...thirds))];
}

export function factsOf(
  { phase, settings, index }: LiveView,
  timeline: LiveTimeline | null,
  seen: LiveFrame | null,
  position: number,
): Facts {
  const frame = timeline && (seen ?? timeline.present);
  // A verdict comes at the end of its recovery.
  const verdict = timeline && position === timeline.length ? timeline.verdict : null;
  return {
    ...(frame && { 'leaves most slept for': busiestThird(frame, index) }),
    phase,
    workload: settings.workload,
    connections: settings.connections,
    statements: frame?.totals.statements ?? 0,
    splits: frame?.totals.splits ?? 0,
    'OS waits': frame?.totals.osWaits ?? 0,
    ...(verdict && {
      'failed checks': verdict.violations.length,
      'rows as the clients were told': verdict.violations.length === 0 && !verdict.ledgerSkipped,
    }),
  };
}
