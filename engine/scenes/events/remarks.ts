/** What is remarkable about each step of a played scene. Findings look ahead; remarks are of what has just happened. */

import type { ScheduledEvent } from '../../server/scheduler/status';
import type { Firing } from '../../server/scheduler/worker';
import { forecast, type Stretch, within } from '../../time/forecast';
import type { Recurrence } from '../../time/schedule';
import { DAY_SECONDS, toWallSeconds } from '../../time/wall-time';
import type { Zone } from '../../time/zone';
import { fullName } from './findings';
import { single } from './lanes';
import type { Moment } from './playing';
import { displacements, extraRuns, gapAtStart, silences } from './surprises';

type Oddity =
  /** Times on its schedule have come round again, or are still to, and it has not run at them. */
  | { readonly kind: 'silent'; readonly runs: readonly Stretch[] }
  /** Its first run after such a silence; or a run at its usual time of day, after a longer or a shorter day. */
  | { readonly kind: 'resumed' | 'kept-time'; readonly sinceSeconds: number }
  /** It keeps to UTC, so its time of day on the scene's clock has moved. */
  | { readonly kind: 'drifted'; readonly bySeconds: number }
  /** One run for `slots` times in a gap. The first is `slotWall`, which the old clock would have shown after the delay. */
  | {
      readonly kind: 'moved';
      readonly slotWall: number;
      readonly delaySeconds: number;
      readonly everySeconds: number;
      readonly slots: number;
    }
  /** The first and the second run of an event that starts at the very end of a gap. */
  | { readonly kind: 'moved-starts' | 'stays-moved' }
  | { readonly kind: 'extra' };

export type Remark = Oddity & { readonly event: string };

/** No zone has repeated more than this. */
const FOLD_SECONDS_MAX = 3 * 3600;

function sinceLastRun({ zone, step }: Recurrence, last: number, at: number, shown: Zone): Oddity | null {
  if (step.unit !== 'seconds') return null;
  const sinceSeconds = at - last;
  if (step.count <= zone.offsetAt(last) - zone.offsetAt(at) && sinceSeconds > step.count)
    return { kind: 'resumed', sinceSeconds };
  const bySeconds = shown.offsetAt(at) - shown.offsetAt(last);
  if (step.count % DAY_SECONDS !== 0 || bySeconds === 0) return null;
  if (sinceSeconds % DAY_SECONDS === 0) return { kind: 'drifted', bySeconds };
  return (sinceSeconds + bySeconds) % DAY_SECONDS === 0 ? { kind: 'kept-time', sinceSeconds } : null;
}

function ofRun({ schedule, lastExecuted }: ScheduledEvent, { at, plannedFor }: Firing, shown: Zone): Oddity | null {
  if (schedule.kind === 'at' || plannedFor !== at) return null;
  const [moved] = displacements(schedule, [single(at)], at - 1, at);
  if (moved) {
    const slotWall = toWallSeconds(moved.slot);
    const delaySeconds = slotWall - at - moved.change.before;
    return { kind: 'moved', slotWall, delaySeconds, everySeconds: schedule.step.count, slots: moved.slots };
  }
  if (extraRuns(schedule, [single(at)]).length > 0) return { kind: 'extra' };
  if ([at, lastExecuted].includes(schedule.starts) && gapAtStart(schedule))
    return { kind: at === schedule.starts ? 'moved-starts' : 'stays-moved' };
  return lastExecuted === null ? null : sinceLastRun(schedule, lastExecuted, at, shown);
}

/** The runs that a waiting event is silent for, after one instant and up to another. */
function silenceOf(event: ScheduledEvent, past: readonly Stretch[], after: number, to: number): Oddity | null {
  const { schedule, next, lastExecuted } = event;
  if (schedule.kind === 'at' || next === null || schedule.step.count > FOLD_SECONDS_MAX) return null;
  const [early, late] = [after - FOLD_SECONDS_MAX, to + FOLD_SECONDS_MAX];
  const isOnTime = lastExecuted !== null && next - lastExecuted <= schedule.step.count;
  if (isOnTime || schedule.zone.offsetAt(early) <= schedule.zone.offsetAt(late)) return null;
  const around = [...past, ...forecast(schedule, next, late).stretches];
  const missed = silences(schedule, around, early, late).flatMap((silence) => silence.missed);
  const runs = within(missed, after + 1, to);
  return runs.length > 0 ? { kind: 'silent', runs } : null;
}

/** One list for each moment. `shown` is the scene's zone. */
export function remarksOn(moments: readonly Moment[], shown: Zone): Remark[][] {
  const pasts = new Map<string, Stretch[]>();
  return moments.map(({ action, clock, firings }, position) => {
    if (position === 0 || action) return [];
    const before = moments[position - 1];
    const fired = new Map(firings.map((firing) => [fullName(firing), firing]));
    return before.snapshot.events.flatMap((each) => {
      const event = fullName(each);
      const [firing, past = []] = [fired.get(event), pasts.get(event)];
      const found = [silenceOf(each, past, before.clock, clock), firing && ofRun(each, firing, shown)];
      if (firing) past.push(single(firing.at));
      pasts.set(event, past);
      return found.flatMap((oddity) => (oddity ? [{ ...oddity, event }] : []));
    });
  });
}
