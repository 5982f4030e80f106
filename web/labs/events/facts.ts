/** What a lesson can ask about a position of the Events lab. */
import type { Facts } from '../../player/lab-adapter';
import { DAY, HOUR, MINUTE, sqlTime, wallOf } from './time';
import type { EventsRecord, EventView, RunRecord } from './worker';

const UNIT_SECONDS: Readonly<Record<string, number>> = { SECOND: 1, MINUTE, HOUR, DAY, WEEK: 7 * DAY };

/** Makes `24 HOUR` and `1 DAY` compare as equal. Months and compound units have none. */
const minutesOf = (interval: EventView['interval']): number | 'none' =>
  interval && interval.unit in UNIT_SECONDS ? (Number(interval.value) * UNIT_SECONDS[interval.unit]) / MINUTE : 'none';

function minutesBetweenLast(runs: readonly number[]): number | 'none' {
  const [earlier, later] = runs.slice(-2);
  return later !== undefined ? (later - earlier) / MINUTE : 'none';
}

/** Times are on the scene's wall clock, but a start is on its event's. */
export function factsOf({ clock, zone, events, records, findings, scheduler, answers }: EventsRecord): Facts {
  const wall = (instant: number): string => sqlTime(wallOf(zone, instant)).slice(0, 16);
  const eventFacts = ({ name, exists, status, next, event, ...rest }: EventView, record: RunRecord): Facts => ({
    [`runs of ${name}`]: record.runs,
    [`run times of ${name}`]: record.latest.map(wall),
    [`last run of ${name}`]: record.latest.map(wall).at(-1) ?? 'none',
    [`last run of ${name} in UTC`]: record.latest.map(sqlTime).at(-1)?.slice(0, 16) ?? 'none',
    [`minutes between the last two runs of ${name}`]: minutesBetweenLast(record.latest),
    [`minutes to the next run of ${name}`]: next === null ? 'none' : Math.max(0, next - clock) / MINUTE,
    [`next run of ${name}`]: next === null ? 'none' : wall(next),
    [`last run of ${name} by the UTC rule`]: record.lastUnderUtcRule === null ? 'none' : wall(record.lastUnderUtcRule),
    [`missed runs of ${name}`]: record.missed,
    [`status of ${name}`]: exists ? status : 'gone',
    [`zone of ${name}`]: rest.zone,
    [`interval of ${name}`]: rest.interval ? `${rest.interval.value} ${rest.interval.unit}` : 'once',
    [`interval of ${name} in minutes`]: minutesOf(rest.interval),
    [`start of ${name}`]: rest.first.slice(0, 16),
    [`starting day of ${name}`]: Number(rest.first.slice(8, 10)),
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
      warnings: answers.at(-1)?.answer.warnings?.map(({ code }) => String(code)) ?? [],
      findings: findings.map(({ kind }) => kind),
    },
    ...events.map((event, i) => eventFacts(event, records[i])),
  );
}
