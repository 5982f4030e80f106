import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { splitScript } from '../../sql/script';
import { type Random, seededRandom } from '../../threads/random';
import { eachRun, forecast } from '../../time/forecast';
import { DAY_SECONDS, formatTime, fromWallSeconds } from '../../time/wall-time';
import { clockChanges, findZone, UTC } from '../../time/zone';
import type { ScheduledEvent } from './status';
import { instant, startClocked } from './testing/clocked';

const forecastOf = (event: ScheduledEvent | undefined, to: number) =>
  event?.next ? [...eachRun(forecast(event.schedule, event.next, to).stretches)] : [];

it('runs events when MariaDB did', { timeout: 60_000 }, () => {
  for (const line of readFileSync(new URL('./fixtures/firings.jsonl', import.meta.url), 'utf8')
    .trimEnd()
    .split('\n')) {
    const { name, sql, from, to, firings } = JSON.parse(line);
    const { run, playUntil } = startClocked(instant(from));
    run(...splitScript(sql).map(({ text }) => text));
    expect(
      playUntil(instant(to)).map(({ at }) => at),
      name,
    ).toEqual(firings.map(instant));
  }
});

/** Each with about its length in seconds. */
const INTERVALS: [string, number][] = [
  ['1 SECOND', 1],
  ["'7:30' MINUTE_SECOND", 450],
  ['20 MINUTE', 1200],
  ["'0:45:10' HOUR_SECOND", 2710],
  ['1 HOUR', 3600],
  ["'1:30' HOUR_MINUTE", 5400],
  ['1 DAY', DAY_SECONDS],
  ["'1 1' DAY_HOUR", 25 * 3600],
  ['1 WEEK', 7 * DAY_SECONDS],
  ['1 MONTH', 30 * DAY_SECONDS],
];

/** A schedule with a few runs on either side of one of the zone's changes of the clocks, if it has any that year. */
function scheduleNearChange(zoneName: string, year: number, random: Random) {
  const { offsetAt } = findZone(zoneName) ?? UTC;
  const changes = clockChanges({ name: zoneName, offsetAt }, year, year + 365 * DAY_SECONDS);
  const moment = changes.length > 0 ? changes[random(changes.length)].instant : year + random(365 * DAY_SECONDS);
  const [interval, seconds] = INTERVALS[random(INTERVALS.length)];
  const wall = (at: number) => formatTime(fromWallSeconds(at + offsetAt(moment - 1)));
  const starts = wall(moment - random(5) * seconds + random(2) * random(3600));
  const ends = random(3) === 0 ? `ENDS '${wall(moment + 7200 + random(4) * seconds)}'` : '';
  const reach = seconds < 400 ? 6 : Math.max(4 * seconds, 5000);
  // In the host's zone a fold's silence comes before the change, not after it.
  const from = moment - reach - random(2) * (seconds < 400 ? 0 : 3600);
  return { clause: `EVERY ${interval} STARTS '${starts}' ${ends}`, from, to: moment + reach };
}

it.each([
  ['named', 1],
  ['SYSTEM', 2],
])(
  'forecasts what the scheduler does, and reloads SHOW CREATE EVENT, in every zone as %s',
  { timeout: 120_000 },
  (kind, seed) => {
    const random = seededRandom(seed);
    const zones = Intl.supportedValuesOf('timeZone');
    let total = 0;
    for (const [i, zone] of zones.entries()) {
      const { clause, from, to } = scheduleNearChange(zone, instant(`${2020 + (i % 16)}-01-01`), random);
      const { run, playUntil, events } = startClocked(from, kind === 'SYSTEM' ? { systemZone: zone } : {});
      const about = `${zone}: ${clause}, from ${from} to ${to}`;
      run('CREATE DATABASE d', 'USE d', `SET time_zone = '${kind === 'SYSTEM' ? kind : zone}'`);
      run(`CREATE EVENT e ON SCHEDULE ${clause} DO DO 1`);
      const [created] = events();
      const [[, , shownZone, shown]] = run('SHOW CREATE EVENT e') ?? [];
      run('DROP EVENT e', "SET time_zone = '+01:23'", `SET time_zone = '${shownZone}'`, String(shown));
      expect(events(), about).toEqual([created]);

      const runs = playUntil(to).map(({ at }) => at);
      expect(runs, about).toEqual(forecastOf(created, to));
      expect(
        runs.filter((at, j) => at <= runs[j - 1]),
        about,
      ).toEqual([]);
      total += runs.length;
    }
    expect(total).toBeGreaterThan(4 * zones.length);
  },
);
