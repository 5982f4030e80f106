/** Each surprise in a set of events, in plain words and with its fix. A surprise that recurs is told once. */
import type { QualifiedName } from '../../server/catalog/definition';
import type { ScheduledEvent } from '../../server/scheduler/status';
import { countRuns, forecast, type Stretch, within } from '../../time/forecast';
import type { Recurrence } from '../../time/schedule';
import { INSTANT_MAX, toWallTime } from '../../time/zone';
import { displacements, extraRuns, firstRunFrom, gapAtStart, lastRunBefore, silences } from './surprises';
import { clockText, dayText, durationText, wallClockText } from './time-text';

export interface EventFinding {
  readonly kind: 'silent-hour' | 'merged-runs' | 'moved-run' | 'moved-starts' | 'extra-run' | 'vanishes' | 'year-2038';
  /** As `schema.event`. */
  readonly event: string;
  readonly title: string;
  /** What follows the event's name. */
  readonly text: string;
  readonly fix: string;
  /** When it first shows. */
  readonly instant: number | null;
}

type Found = Omit<EventFinding, 'event'>;

interface Outlook {
  readonly schedule: Recurrence;
  readonly runs: readonly Stretch[];
  readonly from: number;
  readonly to: number;
}

const IN_UTC = "it with time_zone = '+00:00' to keep its runs even.";

export const fullName = ({ database, name }: QualifiedName): string => `${database}.${name}`;

const again = (count: number): string => (count > 1 ? ' It will happen again.' : '');

function silentHour({ schedule, runs, from, to }: Outlook): Found[] {
  const all = silences(schedule, runs, from, to);
  return all.slice(0, 1).map(({ change, missed }) => {
    const [last, next] = [lastRunBefore(runs, missed[0].first), firstRunFrom(runs, missed[0].first)];
    const how =
      last !== undefined && next !== undefined ? `is silent for ${durationText(next - last)}` : 'falls silent';
    const lost = countRuns(missed);
    const repeated = `${wallClockText(change.instant + change.after)} to ${wallClockText(change.instant + change.before)}`;
    const text = `${how} on ${dayText(toWallTime(schedule.zone, change.instant))}. ${repeated} happens twice, and it runs in only one of the two passes: ${lost.toLocaleString('en')} ${lost === 1 ? 'run' : 'runs'} fewer than real time would give.${again(all.length)}`;
    return { kind: 'silent-hour', title: 'Silent hour', text, fix: `Create ${IN_UTC}`, instant: change.instant };
  });
}

function inGaps({ schedule, runs, from, to }: Outlook): Found[] {
  const all = displacements(schedule, runs, from, to);
  return all.slice(0, 1).map(({ change: { instant, after }, slot, slots }): Found => {
    const [day, at] = [dayText(slot), wallClockText(instant + after)];
    if (slots > 1) {
      const text = `has ${slots.toLocaleString('en')} runs due from ${clockText(slot)} on ${day}, which merge into one run at ${at}, because the clocks skip that time.${again(all.length)}`;
      return {
        kind: 'merged-runs',
        title: 'Merged runs',
        text,
        fix: `Let the body work by the time elapsed, not by a count of runs, or create ${IN_UTC}`,
        instant,
      };
    }
    const text = `runs at ${at} on ${day}, because the clocks skip its ${clockText(slot)}.${again(all.length)}`;
    return {
      kind: 'moved-run',
      title: 'A run moves',
      text,
      fix: `Pick a time that the clocks never skip, or create ${IN_UTC}`,
      instant,
    };
  });
}

function movedStarts({ schedule }: Outlook): Found[] {
  const gap = gapAtStart(schedule);
  if (!gap) return [];
  const [skipped, stored] = [gap.before, gap.after].map((offset) => wallClockText(gap.instant + offset));
  const text = `starts at the very moment when the clocks went from ${skipped} to ${stored}. A STARTS typed between those two is stored as ${stored}, and every later run counts from that, for good.`;
  const fix = 'If you meant an earlier time, alter the event to start at that time on another day.';
  return [{ kind: 'moved-starts', title: 'STARTS moved for good', text, fix, instant: gap.instant }];
}

function monthEnds({ schedule, runs }: Outlook): Found[] {
  const extra = extraRuns(schedule, runs);
  return extra.slice(0, 1).map((instant) => {
    const own = firstRunFrom(runs, instant + 1);
    const second = own === undefined ? '' : `, as well as on ${dayText(toWallTime(schedule.zone, own))}`;
    const text = `has an extra run on ${dayText(toWallTime(schedule.zone, instant))}${second}: after a short month it steps on from the lowered day.${again(extra.length)}`;
    const fix =
      'Start it on day 28 or earlier; or run it daily, and do the work only when CURDATE() = LAST_DAY(CURDATE()).';
    return { kind: 'extra-run', title: 'Two runs at a month’s end', text, fix, instant };
  });
}

function findingsFor({ schedule, next }: ScheduledEvent, from: number, to: number): Found[] {
  if (schedule.kind === 'at' || next === null) return [];
  const { stretches, end } = forecast(schedule, next, to);
  const outlook = { schedule, runs: within(stretches, Math.min(from, next), to), from, to };
  const found = [silentHour, inGaps, movedStarts, monthEnds].flatMap((find) => find(outlook));
  const last = lastRunBefore(stretches, INSTANT_MAX + 1);
  if (end !== 'failed' || last === undefined) return found;
  const text = `runs for the last time on ${dayText(toWallTime(schedule.zone, last))}, and is then disabled: the server can hold no instant after 19 January 2038, 03:14:07 UTC.`;
  return [
    ...found,
    {
      kind: 'year-2038',
      title: 'The 2038 limit',
      text,
      fix: 'No setting of MariaDB 10.11 lifts the limit, so plan an upgrade before then.',
      instant: last,
    },
  ];
}

/** `vanished` are the events that the server refused to keep because their time had passed. */
export function findingsOf(
  events: readonly ScheduledEvent[],
  vanished: readonly QualifiedName[],
  from: number,
  to: number,
): EventFinding[] {
  const lost = vanished.map((name): EventFinding => {
    const text =
      'is not there after loading. Its AT or ENDS has passed and it is NOT PRESERVE, so the server drops it with only a note.';
    const fix =
      'Create it with ON COMPLETION PRESERVE, which keeps it as a disabled event, or give it a time still to come.';
    return { kind: 'vanishes', event: fullName(name), title: 'Vanishes on restore', text, fix, instant: null };
  });
  const coming = events.flatMap((event) =>
    findingsFor(event, from, to).map((found) => ({ ...found, event: fullName(event) })),
  );
  return [...lost, ...coming.sort((a, b) => (a.instant ?? 0) - (b.instant ?? 0))];
}
