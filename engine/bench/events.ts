/** Forecasting the runs of events. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DateTime, Settings } from 'luxon';
import { EventsSession } from '../scenes/events/session';
import { assert } from '../threads/assert';
import { eachRun, forecast } from '../time/forecast';
import { findZone } from '../time/zone';
import { scratchFolder, weighLatchwork } from './command';
import { type Cost, costOf, growthOf } from './costs';
import { type Figure, millisecondsOf } from './figure';

const [FROM, TO] = [Date.UTC(2027, 0, 1) / 1000, Date.UTC(2028, 0, 1) / 1000];
/** Each sample has a zone of its own, so that nothing is known of it beforehand. */
const ZONES = ['Europe/Berlin', 'America/New_York', 'Australia/Sydney', 'Europe/London', 'America/Chicago'];
const PEER_SAMPLES = 3;
/** A year's minutes, less the repeated hour, in which the server is silent. */
const RUNS_MIN = 365 * 24 * 60 - 60;

function forecastYear(name: string): number {
  const zone = findZone(name);
  assert(zone, `${name} is not a zone`);
  const step = { unit: 'seconds', count: 60 } as const;
  return Array.from(eachRun(forecast({ kind: 'every', zone, step, starts: FROM, ends: null }, FROM, TO).stretches))
    .length;
}

function stepThroughYear(zone: string): number {
  const runs: number[] = [];
  for (let time = DateTime.fromSeconds(FROM, { zone }); time.toSeconds() <= TO; time = time.plus({ minutes: 1 }))
    runs.push(time.toSeconds());
  return runs.length;
}

function timeYears(zones: readonly string[], countRuns: (zone: string) => number): number[] {
  return zones.map((zone) => {
    Settings.resetCaches();
    return millisecondsOf(() => assert(countRuns(zone) >= RUNS_MIN, 'runs are missing'));
  });
}

function scriptOf(events: number): string {
  const rhythms = ['1 MINUTE', '15 MINUTE', '1 HOUR', '1 DAY', '1 WEEK', '1 MONTH'];
  const statements = Array.from({ length: events }, (_, i) => {
    const schedule = `EVERY ${rhythms[i % rhythms.length]} STARTS '2027-01-31 02:30:00' + INTERVAL ${i} SECOND`;
    return `SET time_zone = '${ZONES[i % ZONES.length]}';\nCREATE EVENT e${i} ON SCHEDULE ${schedule} DO DO ${i};`;
  });
  return `USE jobs;\n${statements.join('\n')}`;
}

function byCommand(events: number): () => Cost {
  const path = join(scratchFolder(), 'events.sql');
  writeFileSync(path, scriptOf(events));
  return () => weighLatchwork('events', path, '--from', '2027-01-01', '--to', '2028-01-01');
}

function inLab(events: number): () => Cost {
  const setup = { kind: 'import', text: scriptOf(events) } as const;
  return () =>
    costOf(() => {
      const session = new EventsSession();
      session.play({ zone: ZONES[0], systemZone: 'UTC', start: FROM, setup, actions: [], length: 20 });
      const frame = session.frame(0, {
        window: { from: FROM, to: TO },
        apartSeconds: 86_400,
        selected: null,
      });
      assert(frame.lanes.length === events, 'an event was not loaded');
      return [session, frame];
    });
}

export default function* events(): Iterable<Figure> {
  yield {
    work: 'A year of an every-minute event, in a zone with daylight saving',
    unit: 'ms',
    samples: timeYears(ZONES, forecastYear),
    peer: { name: 'luxon plus', samples: timeYears(ZONES.slice(0, PEER_SAMPLES), stepThroughYear) },
    target: { speedupMin: 50 },
    note: 'Both list every instant, and start with nothing cached about the zone.',
  };
  yield* growthOf('latchwork events on a year of 1,000 events, against 100', byCommand(100), byCommand(1000));
  yield* growthOf('The Events lab on a year of 1,000 events, against 100', inLab(100), inLab(1000));
}
