/** What a lesson can ask about a position of the Events lab. */
import type { Facts } from '../../player/keeper';
import type { EventsFrame, EventView, LaneView, Mark } from '../../workers/events';
import { sqlTime, wallOf } from './time';

const RUNS_LISTED = 12;

/** The frame's window runs from the scene's start to the clock. Times are on the scene's wall clock. */
export function factsOf({ clock, zone, events, lanes, findings, scheduler, answers }: EventsFrame): Facts {
  const wall = (instant: number): string => sqlTime(wallOf(zone, instant)).slice(0, 16);
  const listed = (marks: readonly Mark[]): string[] => marks.slice(-RUNS_LISTED).map(([from]) => wall(from));
  const eventFacts = ({ name, exists, status, next, event, ...rest }: EventView, lane: LaneView): Facts => ({
    [`runs of ${name}`]: lane.past.length,
    [`run times of ${name}`]: listed(lane.past),
    [`last run of ${name}`]: listed(lane.past).at(-1) ?? 'none',
    [`next run of ${name}`]: next === null ? 'none' : wall(next),
    [`last run of ${name} by the UTC rule`]: listed(lane.underUtcRule).at(-1) ?? 'none',
    [`missed runs of ${name}`]: lane.missed.length,
    [`status of ${name}`]: exists ? status : 'gone',
    [`zone of ${name}`]: rest.zone,
    [`interval of ${name}`]: rest.interval ? `${rest.interval.value} ${rest.interval.unit}` : 'once',
    [`findings on ${name}`]: findings.filter((finding) => finding.event === event).map(({ kind }) => kind),
    [`number of findings on ${name}`]: findings.filter((finding) => finding.event === event).length,
  });
  return Object.assign(
    {
      clock: wall(clock),
      events: events.filter(({ exists }) => exists).map(({ name }) => name),
      'number of events': events.filter(({ exists }) => exists).length,
      scheduler,
      error: answers.at(-1)?.answer.error?.code ?? 0,
    },
    ...events.map((event, i) => eventFacts(event, lanes[i])),
  );
}
