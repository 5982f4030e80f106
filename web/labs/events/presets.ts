/** The lab's ready scenes. Each is built for the zone in use, around a real change of its clocks. */
import type { ClockChange, EventsScene, Window } from '../../workers/events';
import { DAY, HOUR, MINUTE, sqlTime, startOfDay, startOfYear, YEAR, yearOf } from './time';

export interface Built extends Pick<EventsScene, 'start' | 'setup'> {
  readonly window: Window;
}

export interface EventsPreset {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  /** Which change of the clocks it is built around. In a zone that has none, it gets an ordinary night. */
  readonly around: 'gap' | 'fold';
  build(change: ClockChange, zone: string): Built;
}

const TABLE = `CREATE DATABASE jobs; USE jobs;
CREATE TABLE log (id INT AUTO_INCREMENT PRIMARY KEY, job VARCHAR(20), local_time DATETIME, in_utc DATETIME);`;

function job(name: string, every: string, startsWall: number): string {
  const body = `INSERT INTO log (job, local_time, in_utc) VALUES ('${name}', NOW(), UTC_TIMESTAMP())`;
  return `CREATE EVENT ${name} ON SCHEDULE EVERY ${every} STARTS '${sqlTime(startsWall)}' DO ${body};`;
}

const script = (...statements: string[]): Built['setup'] => ({ kind: 'sql', text: [TABLE, ...statements].join('\n') });

/** Half-way through the times that are skipped or repeated. */
const middleOf = ({ instant, before, after }: ClockChange): number => instant + (before + after) / 2;

function night(change: ClockChange, zone: string): Built {
  const { instant, before, after } = change;
  const midnight = startOfDay(instant + before) - 3 * DAY;
  const reach = Math.max(HOUR, Math.min(3 * HOUR, Math.abs(after - before)));
  return {
    setup: script(
      job('flush_stats', '15 MINUTE', midnight),
      job('rollup', '1 HOUR', midnight),
      job('nightly', '1 DAY', middleOf(change) - 3 * DAY),
      "SET time_zone = '+00:00';",
      job('heartbeat', '1 HOUR', midnight),
      `SET time_zone = '${zone}';`,
    ),
    start: instant - reach - 40 * MINUTE,
    window: { from: instant - reach - 50 * MINUTE, to: instant + reach + 80 * MINUTE },
  };
}

function days({ instant }: ClockChange, setup: Built['setup']): Built {
  return { setup, start: instant - 3 * DAY, window: { from: instant - 3.2 * DAY, to: instant + 4 * DAY } };
}

export const PRESETS: readonly EventsPreset[] = [
  {
    id: 'fold',
    title: 'The clocks go back',
    note: 'Part of this night happens twice. Which of these four jobs run in both passes?',
    around: 'fold',
    build: night,
  },
  {
    id: 'gap',
    title: 'The clocks go forward',
    note: 'Part of this night never happens. What becomes of the runs that were due in it?',
    around: 'gap',
    build: night,
  },
  {
    id: 'drift',
    title: 'Why UTC alone drifts',
    note: 'A report for 09:00 each day. Today’s rule keeps the wall clock; the triangles show where the older one ran it.',
    around: 'gap',
    build: (change) =>
      days(change, script(job('report', '1 DAY', startOfDay(change.instant + change.before) - 10 * DAY + 9 * HOUR))),
  },
  {
    id: 'moved-starts',
    title: 'A STARTS in the gap',
    note: 'Both jobs were typed with the same time of day. One starts a day before the gap, and one inside it.',
    around: 'gap',
    build: (change) =>
      days(
        change,
        script(job('starts_before', '1 DAY', middleOf(change) - DAY), job('starts_inside', '1 DAY', middleOf(change))),
      ),
  },
  {
    id: 'month-ends',
    title: 'Month ends',
    note: 'One job on the 31st of each month, and one on the 15th. Count their runs.',
    around: 'gap',
    build({ instant }) {
      const start = startOfYear(yearOf(instant));
      const setup = script(
        job('close_books', '1 MONTH', start + 30 * DAY + 12 * HOUR),
        job('mid_month', '1 MONTH', start + 14 * DAY + 12 * HOUR),
      );
      return { setup, start, window: { from: start, to: start + 0.6 * YEAR } };
    },
  },
  {
    id: 'restore',
    title: 'Lost on restore',
    note: 'A backup with three events is restored after one of them was due. Only two come back.',
    around: 'gap',
    build(change, zone) {
      const at = (name: string, keeps: string): string =>
        `CREATE EVENT ${name} ON SCHEDULE AT '${sqlTime(startOfDay(change.instant) - 9 * DAY)}' ${keeps} DO DELETE FROM log;`;
      const events = [
        at('archive_once', ''),
        at('archive_kept', 'ON COMPLETION PRESERVE'),
        `CREATE EVENT nightly ON SCHEDULE EVERY 1 DAY STARTS '${sqlTime(startOfDay(change.instant) - 30 * DAY + 5 * HOUR)}' DO SELECT 1;`,
      ];
      return days(change, {
        kind: 'import',
        text: `CREATE DATABASE jobs; USE jobs; SET time_zone = '${zone}';\n${events.join('\n')}`,
      });
    },
  },
  {
    id: 'every-second',
    title: 'Every second, ten years',
    note: 'Too many runs to draw, so they are a band. Each ring is an hour of silence: click a finding to zoom in.',
    around: 'fold',
    build({ instant }) {
      const start = instant - 60 * DAY;
      return {
        setup: script(job('tick', '1 SECOND', startOfDay(start) - DAY)),
        start,
        window: { from: start, to: start + 10 * YEAR },
      };
    },
  },
  {
    id: 'limit',
    title: 'January 2038',
    note: 'The server counts seconds in 32 bits, and they run out on 19 January 2038.',
    around: 'gap',
    build() {
      const start = startOfYear(2038) + 13 * DAY;
      return {
        setup: script(job('nightly', '1 DAY', start - 9 * DAY + 2 * HOUR)),
        start,
        window: { from: start, to: start + 9 * DAY },
      };
    },
  },
];
