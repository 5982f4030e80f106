/** The few words that stand beside what has just happened to an event. */
import { sum } from 'd3-array';
import { counted } from '../../../components/wording';
import { clockText, durationText, shortDate, timeNear, wallOf } from '../time';
import type { EventsFrame, Remark, Working } from '../worker';

export interface RunCaption {
  readonly event: string;
  readonly instant: number;
  readonly text: string;
}

function remarkText(remark: Remark, { clock, offset, zone }: EventsFrame): string {
  const time = clockText(clock + offset);
  switch (remark.kind) {
    case 'silent': {
      const count = sum(remark.runs, (each) => each.count);
      return count === 1 ? `${clockText(wallOf(zone, remark.runs[0].first))}, but no run` : 'Silent: not one run';
    }
    case 'resumed':
      return `First run for ${durationText(remark.sinceSeconds)}`;
    case 'kept-time':
      return `Still ${time}, after ${durationText(remark.sinceSeconds)}`;
    case 'drifted':
      return `Now ${time}: ${durationText(Math.abs(remark.bySeconds))} ${remark.bySeconds > 0 ? 'late' : 'early'}`;
    case 'moved':
      return remark.slots > 1
        ? `${counted(remark.slots, 'run')} in one`
        : `Due at ${clockText(remark.slotWall)}, run at ${time}`;
    case 'moved-starts':
      return `Starts at ${time}`;
    case 'stays-moved':
      return `Still ${time}, for good`;
    case 'extra':
      return `An extra run, on ${shortDate(clock + offset)}`;
  }
}

/** At most one for each event, the most telling first. */
export function captionsOf(frame: EventsFrame): RunCaption[] {
  const { remarks, lost, firings, clock, offset, action, change } = frame;
  const isSecondPass = change !== null && change.after < change.before;
  const all = [
    ...remarks.map((remark) => ({ event: remark.event, text: remarkText(remark, frame) })),
    ...lost.map(({ event, count }) => ({ event, text: `${counted(count, 'run')} ${action ? 'jumped over' : 'lost'}` })),
    ...firings.flatMap(({ database, name, fate, plannedFor }) => {
      const usual =
        plannedFor < clock
          ? 'Overdue, so it runs at once'
          : isSecondPass
            ? `Runs at ${clockText(clock + offset)} again`
            : null;
      const text = fate === 'requeued' ? usual : `Its last run: now ${fate}`;
      return text === null ? [] : [{ event: `${database}.${name}`, text }];
    }),
  ];
  return all
    .filter(({ event }, i) => all.findIndex((each) => each.event === event) === i)
    .map((each) => ({ ...each, instant: clock }));
}

export function chosenCaption({ event, run }: Working, { zone, horizon }: EventsFrame): RunCaption {
  const wall = wallOf(zone, run);
  const text = `${run <= horizon ? 'Ran' : 'Will run'} ${shortDate(wall)}, ${clockText(wall)} (${timeNear(run, wall)} UTC)`;
  return { event, instant: run, text };
}
