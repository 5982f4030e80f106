import { describe, expect, test } from 'vitest';
import { EventsSession } from './session';

const at = (iso) => Date.parse(`${iso}Z`) / 1000;
const iso = (instant) => new Date(instant * 1000).toISOString().slice(0, 16);
const starts = (strokes) => strokes.map(([from]) => iso(from));

function play(schedule, from, to, { zone = 'America/New_York', length = 0, actions = [], name = 'e', ...more } = {}) {
  const session = new EventsSession();
  const text = `CREATE DATABASE d; USE d; CREATE TABLE log (n INT AUTO_INCREMENT PRIMARY KEY, t DATETIME);
    CREATE EVENT ${name} ON SCHEDULE ${schedule} DO INSERT INTO log (t) VALUES (NOW());`;
  const setup = { kind: 'sql', text };
  const timeline = session.play({ zone, systemZone: 'UTC', start: at(from), setup, actions, length, ...more });
  expect(timeline.setupFailure).toBeNull();
  const [position, window] = [timeline.length, { from: at(from), to: at(to) }];
  const frame = session.frame(position, { window, apartSeconds: 60, selected: null });
  return { ...frame, lane: frame.lanes[0], csv: () => session.csv(position, window) };
}

const FOLD = ['2027-11-07T04:40', '2027-11-07T07:10'];
const GAP = ['2027-03-14T06:00', '2027-03-14T08:00'];
const HALF_HOURLY = "EVERY 30 MINUTE STARTS '2027-01-01 00:00:00'";

describe('lanes', () => {
  test('a fold has runs in its first pass only, and the UTC rule in both', () => {
    const { lane, tables } = play(HALF_HOURLY, ...FOLD, { length: 3 });
    expect(starts(lane.past)).toEqual(['2027-11-07T05:00', '2027-11-07T05:30']);
    expect(starts(lane.missed)).toEqual(['2027-11-07T06:00', '2027-11-07T06:30']);
    expect(starts(lane.coming)).toEqual(['2027-11-07T07:00']);
    expect(lane.underUtcRule).toHaveLength(5);
    expect(tables[0].rows.map((row) => row[1])).toEqual(['2027-11-07 01:00:00', '2027-11-07 01:30:00']);
  });

  test('SYSTEM is silent in the first pass instead', () => {
    const text = `CREATE DATABASE d; SET time_zone = 'SYSTEM'; CREATE EVENT d.e ON SCHEDULE ${HALF_HOURLY} DO DO 1`;
    const { lane } = play('', ...FOLD, { setup: { kind: 'sql', text }, systemZone: 'America/New_York' });
    expect(starts(lane.missed)).toEqual(['2027-11-07T05:00', '2027-11-07T05:30']);
  });

  test('the UTC rule keeps the day of the month in UTC', () => {
    const monthly = "EVERY 1 MONTH STARTS '2027-03-01 00:30:00'";
    const { lane } = play(monthly, '2027-02-01T00:00', '2027-04-10T00:00', { zone: 'Asia/Tokyo' });
    expect(starts(lane.underUtcRule)).toEqual(['2027-02-28T15:30', '2027-03-28T15:30']);
  });

  test('ten years of seconds are bands, and too many for a spreadsheet', () => {
    const { lane, csv } = play("EVERY 1 SECOND STARTS '2027-01-01 00:00:00'", '2027-02-01T00:00', '2037-02-01T00:00');
    expect(lane.coming).toHaveLength(11);
    expect(lane.count).toBe(at('2037-02-01T00:00') - at('2027-02-01T00:00') - 10 * 3600);
    expect(csv().problem).toMatch(/Zoom in/);
  });

  test('runs are lost while the scheduler is off', () => {
    const sql = (position, value) => ({
      position,
      action: { kind: 'sql', text: `SET GLOBAL event_scheduler = ${value}` },
    });
    const actions = [sql(0, 'OFF'), sql(3, 'ON')];
    const { lane } = play(HALF_HOURLY, '2027-06-01T00:10', '2027-06-01T01:40', { actions, length: 5 });
    expect(starts(lane.missed)).toEqual(['2027-06-01T00:30', '2027-06-01T01:00']);
    expect(starts(lane.past)).toEqual(['2027-06-01T01:30']);
  });

  test('after a jump one run is made at once, and the rest are lost', () => {
    const actions = [{ position: 0, action: { kind: 'jump', to: at('2027-06-01T01:10') } }];
    const { lane, working } = play(HALF_HOURLY, '2027-06-01T00:10', '2027-06-01T01:20', { actions, length: 2 });
    expect(starts(lane.past)).toEqual(['2027-06-01T01:10']);
    expect(starts(lane.missed)).toEqual(['2027-06-01T01:00']);
    expect(iso(working.run)).toBe('2027-06-01T01:30');
  });
});

test.each([
  ['silent-hour', HALF_HOURLY, FOLD, 'is silent for 90 minutes'],
  ['merged-runs', HALF_HOURLY, GAP, 'has 3 runs due from 02:00'],
  ['moved-run', "EVERY 1 DAY STARTS '2027-01-01 02:30:00'", GAP, 'runs at 03:00'],
  ['moved-starts', "EVERY 1 DAY STARTS '2027-03-14 02:30:00'", GAP, 'is stored as 03:00'],
  ['extra-run', "EVERY 1 MONTH STARTS '2027-01-31 12:00:00'", ['2027-01-01T00:00', '2027-06-01T00:00'], '28 March'],
  ['year-2038', "EVERY 1 DAY STARTS '2037-12-01 12:00:00'", ['2038-01-01T00:00', '2038-02-01T00:00'], '18 January'],
])('finds %s', (kind, schedule, window, words) => {
  expect(play(schedule, ...window).findings.find((finding) => finding.kind === kind).text).toContain(words);
});

test('an ordinary job, and any job in UTC, has no findings', () => {
  expect(play("EVERY 1 DAY STARTS '2027-01-01 09:00:00'", ...GAP).findings).toEqual([]);
  expect(play(HALF_HOURLY, ...GAP, { zone: '+00:00' }).findings).toEqual([]);
});

test('a name that looks like a formula is text in the CSV', () => {
  const { csv } = play("AT '2027-03-14 02:30:00'", ...GAP, { name: '`=SUM("a",1)`' }).csv();
  expect(csv.split('\r\n')[1]).toBe(
    '"d","\'=SUM(""a"",1)","2027-03-14 07:00:00","2027-03-14 03:00:00","America/New_York"',
  );
});
