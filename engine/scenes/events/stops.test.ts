import { describe, expect, test } from 'vitest';
import { EventsSession } from './session';

const at = (iso) => Date.parse(`${iso}Z`) / 1000;
const clock = (seconds) => new Date(seconds * 1000).toISOString().slice(11, 16);
const YEAR = 365 * 86_400;

function play(events, start, { zone = 'America/New_York', systemZone = 'UTC', length = 12, actions = [] } = {}) {
  const statements = Object.entries(events).map(([name, given]) => {
    const [schedule, own = zone] = [given].flat();
    return `SET time_zone = '${own}'; CREATE EVENT d.${name} ON SCHEDULE EVERY ${schedule} DO DO 1;`;
  });
  const session = new EventsSession();
  const setup = { kind: 'sql', text: `CREATE DATABASE d; ${statements.join(' ')}` };
  const timeline = session.play({ zone, systemZone, start: at(start), setup, actions, length });
  expect(timeline.setupFailure).toBeNull();
  const window = { from: at(start), to: at(start) + 86_400 };
  const frame = (position, query = {}) =>
    session.frame(position, { window, apartSeconds: 60, selected: null, ...query });
  const frames = () => timeline.stops.map((position) => frame(position));
  const told = ({ position, kind, clock: instant, offset, remarks }) =>
    [position, kind, clock(instant + offset), ...remarks.map((each) => `${each.event}:${each.kind}`)].join(' ');
  return { session, timeline, frame, frames, story: () => frames().map(told) };
}

const QUARTERLY = "15 MINUTE STARTS '2027-01-01 00:00:00'";

describe('stops', () => {
  test('a fold has a step for the change and one for the silence, and whole positions stay the moments', () => {
    const { story, timeline } = play({ a: QUARTERLY }, '2027-11-07T04:50', { length: 7 });
    expect(story().slice(4)).toEqual([
      '4 moment 01:45',
      '4.25 eve 02:00',
      '4.5 change 01:00',
      '5 moment 01:00 d.a:silent',
      '5.5 silence 01:45 d.a:silent',
      '6 moment 02:00 d.a:resumed',
      '7 moment 02:15',
    ]);
    expect(timeline).toMatchObject({ landmarks: [4.5], pauses: [7] });
  });

  test('a change at which nothing else happens is its own moment', () => {
    const { story } = play(
      { a: "1 DAY STARTS '2027-01-01 09:00:00'", b: ["1 DAY STARTS '2027-01-01 14:00:00'", '+00:00'] },
      '2027-03-13T00:00',
      { length: 4 },
    );
    expect(story().slice(2)).toEqual([
      '1.25 eve 02:00',
      '2 change 03:00',
      '3 moment 09:00 d.a:kept-time',
      '4 moment 10:00 d.b:drifted',
    ]);
  });

  test('the times in a gap are known at the change, and their one run comes after it', () => {
    const { frame } = play({ a: QUARTERLY, b: "1 DAY STARTS '2027-01-01 02:30:00'" }, '2027-03-14T06:50');
    expect(frame(0.5).inGap).toMatchObject([
      { event: 'd.a', delaySeconds: 0, slots: 5 },
      { event: 'd.b', delaySeconds: 1800, slots: 1 },
    ]);
    expect([0.25, 0.5, 1].map((position) => frame(position).lanes[1].pastCount)).toEqual([0, 0, 1]);
  });

  test('in the host’s zone the silence comes before the change', () => {
    const { story } = play({ a: [QUARTERLY, 'SYSTEM'] }, '2027-11-07T04:40', {
      systemZone: 'America/New_York',
      length: 2,
    });
    expect(story().slice(2)).toEqual(['1.25 eve 02:00 d.a:silent', '1.5 change 01:00', '2 moment 01:00 d.a:resumed']);
  });

  test.each([
    ['Europe/Berlin', '2027-10-30T23:50'],
    ['Australia/Lord_Howe', '2027-04-03T13:50'],
    ['Australia/Lord_Howe', '2027-10-02T14:50'],
    ['Antarctica/Troll', '2027-10-30T22:50'],
    ['America/Santiago', '2027-04-04T01:50'],
  ])('in %s from %s, time never goes back, and the steps tell of just the runs that are missed', (zone, start) => {
    const { frames, session } = play({ a: QUARTERLY, b: [QUARTERLY, '+00:00'] }, start, { zone, length: 24 });
    const all = frames();
    for (const [i, { kind, clock: instant, offset }] of all.slice(1).entries()) {
      expect(offset !== all[i].offset).toBe(kind === 'change');
      expect(Math.sign(instant - all[i].clock)).toBe(all[i].horizon < all[i].clock ? 0 : 1);
    }
    expect(all.filter(({ kind }) => kind === 'change')).toHaveLength(1);
    const silent = all.flatMap(({ remarks }) => remarks.flatMap(({ runs = [] }) => runs));
    expect(silent.reduce((sum, { count }) => sum + count, 0)).toBe(session.record(24).records[0].missed);
  });

  test('a position between stops shows the stop before it', () => {
    const { frame } = play({ a: QUARTERLY }, '2027-11-07T05:20');
    expect([frame(1.7), frame(2.3)]).toEqual([frame(1), frame(2.25)]);
  });
});

describe('very many runs', () => {
  const START = '2027-02-01T00:00';
  const strokesIn = ({ past, coming, missed, underUtcRule }) =>
    [past, coming, missed, underUtcRule].map(({ length }) => length);

  test.each([
    ['1 SECOND', 0],
    ['1 SECOND', 1],
    ['7 MINUTE', 60],
    ['25 HOUR', 1],
    ['1 DAY', 0],
  ])('ten years of every %s are few strokes, even at a scale of %d s', (every, apartSeconds) => {
    const actions = [{ position: 2, action: { kind: 'jump', to: at(START) + 5 * YEAR } }];
    const { frame } = play({ a: `${every} STARTS '2027-01-01 00:00:00'` }, START, { actions, length: 5 });
    const [lane] = frame(5, { window: { from: at(START), to: at(START) + 10 * YEAR }, apartSeconds }).lanes;
    expect(Math.max(...strokesIn(lane))).toBeLessThan(1000);
    expect(Math.min(...strokesIn(lane))).toBeGreaterThan(0);
  });

  test('the seconds that a jump of years passes over are counted, and not listed', () => {
    const actions = [{ position: 0, action: { kind: 'jump', to: at(START) + 9 * YEAR } }];
    const { session } = play({ a: ["1 SECOND STARTS '2027-01-01 00:00:00'", '+00:00'] }, START, { actions, length: 2 });
    const last = at(START) + 9 * YEAR;
    expect(session.record(2).records).toEqual([
      { runs: 1, latest: [last], missed: 9 * YEAR - 1, lastUnderUtcRule: last },
    ]);
  });

  test('a band of daily runs is cut where its time of day steps', () => {
    const { frame } = play({ a: ["1 DAY STARTS '2027-01-01 14:00:00'", '+00:00'] }, START, { length: 0 });
    const [{ coming }] = frame(0, {
      window: { from: at(START), to: at(START) + YEAR },
      apartSeconds: 3 * 86_400,
    }).lanes;
    expect(coming.map(([, , time]) => clock(time))).toEqual(['09:00', '10:00', '09:00']);
  });
});
