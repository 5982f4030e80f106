import fc from 'fast-check';
import { IANAZone } from 'luxon';
import { expect, it } from 'vitest';
import { parseTime } from './parse-time';
import { findZone, INSTANT_MAX, toInstant, toWallTime } from './zone';

function instantOf(zone: string, wall: string) {
  const instant = toInstant(findZone(zone), parseTime(wall).time);
  return instant === null ? null : new Date(instant * 1000).toISOString();
}

it.each([
  ['a gap gives its transition', 'America/New_York', '2027-03-14 02:30:45', '2027-03-14T07:00:00.000Z'],
  ['a gap of half an hour does too', 'Australia/Lord_Howe', '2027-10-03 02:10:00', '2027-10-02T15:30:00.000Z'],
  ['a skipped day does too', 'Pacific/Apia', '2011-12-30 12:00:00', '2011-12-30T10:00:00.000Z'],
  ['a fold gives the earlier instant', 'America/New_York', '2027-11-07 01:30:00', '2027-11-07T05:30:00.000Z'],
  ['there is no instant after 2038', '+00:00', '2038-01-19 03:14:08', null],
])('%s', (_, zone, wall, expected) => {
  expect(instantOf(zone, wall)).toBe(expected);
});

it('has the offsets that luxon has, and goes back from a wall time to an instant that shows it', () => {
  const names = fc.constantFrom('Europe/London', 'Australia/Sydney', 'Asia/Kolkata', 'Africa/Casablanca');
  fc.assert(
    fc.property(names, fc.integer({ min: 0, max: INSTANT_MAX }), (name, instant) => {
      const zone = findZone(name);
      const wall = toWallTime(zone, instant);
      expect(zone.offsetAt(instant) + 0).toBeCloseTo(IANAZone.create(name).offset(instant * 1000) * 60);
      expect(toWallTime(zone, toInstant(zone, wall))).toEqual(wall);
    }),
    { seed: 1 },
  );
});
