/** The lab's ready scenes. Each is built for the zone in use, around a real change of its clocks. */
import type { Preset } from '../../player/lab-adapter';
import { DAY, HOUR, MINUTE, sqlTime, startOfDay, startOfYear, YEAR, yearOf } from './time';
import type { PlotKind } from './view';
import type { ClockChange, EventsScene, Window } from './worker';

interface Built extends Pick<EventsScene, 'start' | 'setup'> {
  readonly window: Window;
}

export interface EventsPreset extends Preset {
  /** What one is looking at, and what to watch for. It does not say what will happen. */
  readonly note: string;
  readonly plot?: PlotKind;
  /** How far the view opens out when the forecast is asked for, if that is what the scene is about. */
  readonly outlookSeconds?: number;
  /** Which change of the clocks it is built around. In a zone that has none, it gets an ordinary night. */
  readonly around: 'gap' | 'fold';
  /** Its note asks about that change. */
  readonly needsAChange?: true;
  build(change: ClockChange, zone: string): Built;
}

export const kindOf = ({ before, after }: ClockChange): EventsPreset['around'] => (after > before ? 'gap' : 'fold');

const TABLE = `CREATE DATABASE jobs; USE jobs;
CREATE TABLE log (id INT AUTO_INCREMENT PRIMARY KEY, job VARCHAR(20), local_time DATETIME, in_utc DATETIME);`;

function job(name: string, every: string, startsWall: number): string {
  const body = `INSERT INTO log (job, local_time, in_utc) VALUES ('${name}', NOW(), UTC_TIMESTAMP())`;
  return `CREATE EVENT ${name} ON SCHEDULE EVERY ${every} STARTS '${sqlTime(startsWall)}' DO ${body};`;
}

const inUtc = (statement: string, zone: string): string =>
  `SET time_zone = '+00:00';\n${statement}\nSET time_zone = '${zone}';`;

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
      inUtc(job('heartbeat', '1 HOUR', midnight), zone),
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
    note: 'Four scheduled jobs, on the night when the clocks go back, so that part of it happens twice. Which jobs run both times?',
    around: 'fold',
    needsAChange: true,
    build: night,
  },
  {
    id: 'gap',
    title: 'The clocks go forward',
    note: 'Four scheduled jobs, on the night when the clocks go forward and skip part of it. What becomes of the runs due then?',
    around: 'gap',
    needsAChange: true,
    build: night,
  },
  {
    id: 'drift',
    title: 'Why UTC alone drifts',
    note: 'Two daily reports are wanted at 09:00. One was scheduled in local time, and one in UTC. Do both stay on time?',
    around: 'gap',
    needsAChange: true,
    plot: 'by-date',
    build(change, zone) {
      const nine = startOfDay(change.instant + change.before) - 10 * DAY + 9 * HOUR;
      return days(
        change,
        script(job('report', '1 DAY', nine), inUtc(job('report_utc', '1 DAY', nine - change.before), zone)),
      );
    },
  },
  {
    id: 'moved-starts',
    title: 'A STARTS in the gap',
    note: 'Two daily jobs were typed with the same time of day. One starts on the night that skips that time. Does it matter?',
    around: 'gap',
    needsAChange: true,
    plot: 'by-date',
    build: (change) =>
      days(
        change,
        script(job('starts_before', '1 DAY', middleOf(change) - DAY), job('starts_inside', '1 DAY', middleOf(change))),
      ),
  },
  {
    id: 'month-ends',
    title: 'Month ends',
    note: 'One job is set for the 31st of each month, and one for the 15th. Do they run equally often?',
    around: 'gap',
    build({ instant }) {
      const start = startOfYear(yearOf(instant));
      const setup = script(
        job('close_books', '1 MONTH', start + 30 * DAY + 12 * HOUR),
        job('mid_month', '1 MONTH', start + 14 * DAY + 12 * HOUR),
      );
      return { setup, start, window: { from: start, to: start + 0.45 * YEAR } };
    },
  },
  {
    id: 'restore',
    title: 'Lost on restore',
    note: 'A backup with three jobs has just been restored, after two of them were due. See what became of each.',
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
    note: 'This job runs every second. Will it miss one in the next ten years? Show the forecast to see them all.',
    around: 'fold',
    outlookSeconds: 10 * YEAR,
    build({ instant }) {
      const start = instant - 60 * DAY;
      return {
        setup: script(job('tick', '1 SECOND', startOfDay(start) - DAY)),
        start,
        window: { from: start - 1, to: start + 41 },
      };
    },
  },
  {
    id: 'limit',
    title: 'January 2038',
    note: 'The server counts seconds in 32 bits, and they run out on 19 January 2038. What becomes of a nightly job?',
    around: 'gap',
    build() {
      const start = startOfYear(2038) + 13 * DAY;
      return {
        setup: script(job('nightly', '1 DAY', start - 9 * DAY + 2 * HOUR)),
        start,
        window: { from: start - DAY / 2, to: start + 8 * DAY },
      };
    },
  },
];
