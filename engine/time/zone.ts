// Instants are whole seconds since 1970 UTC. luxon is asked only for the offset at an instant: its own way from a wall
// time to an instant differs from the server's in gaps and folds.
import { IANAZone } from 'luxon';
import { DAY_SECONDS, fromWallSeconds, toWallSeconds, type WallTime } from './wall-time';

export interface Zone {
  /** As `@@time_zone` shows it. */
  name: string;
  /** Seconds ahead of UTC. */
  offsetAt(instant: number): number;
  /** The host's zone, unlike a named one, takes a time that happens twice to be the later. */
  foldsLater?: true;
}

/** 2038-01-19 03:14:07 UTC, the last instant that the server can hold. */
export const INSTANT_MAX = 2 ** 31 - 1;
export const UTC: Zone = { name: 'UTC', offsetAt: () => 0 };
export const SYSTEM_ZONE = systemZone(UTC);

const OFFSET_MINUTES_MIN = -(12 * 60 + 59);
const OFFSET_MINUTES_MAX = 13 * 60;
/** Transitions are looked up and cached for this long a span at a time. */
const SPAN_SECONDS = 64 * DAY_SECONDS;

/** By name in lower case, since the server finds zones in any case. */
const namedOffsets = new Map<string, Zone['offsetAt']>();

/** What `SYSTEM` means on a host in some zone. */
export function systemZone({ offsetAt }: Zone): Zone {
  return { name: 'SYSTEM', offsetAt, foldsLater: true };
}

/** `SYSTEM`, an offset such as `+05:30`, or a named zone. */
export function findZone(name: string, system: Zone = SYSTEM_ZONE): Zone | null {
  const key = name.toLowerCase();
  if (key === 'system') return system;
  if (key === 'utc') return { ...UTC, name };
  if (!/^[a-z]/.test(key)) return fixedZone(name);
  const offsetAt = namedOffsets.get(key) ?? (IANAZone.isValidZone(name) && cachedOffsets(IANAZone.create(name)));
  if (!offsetAt) return null;
  namedOffsets.set(key, offsetAt);
  return { name, offsetAt };
}

export function toWallTime(zone: Zone, instant: number, microsecond = 0): WallTime {
  return fromWallSeconds(instant + zone.offsetAt(instant), microsecond);
}

/** A time that happens twice gives the earlier instant; one that never happens, the instant of the transition. */
export function toInstant(zone: Zone, time: WallTime): number | null {
  const wall = toWallSeconds(time);
  if (wall < -DAY_SECONDS || wall > INSTANT_MAX + DAY_SECONDS) return null;
  const before = zone.offsetAt(wall - DAY_SECONDS);
  const after = zone.offsetAt(wall + DAY_SECONDS);
  const offset = (zone.foldsLater ? [after, before] : [before, after]).find(
    (candidate) => zone.offsetAt(wall - candidate) === candidate,
  );
  const instant = offset === undefined ? transitionIn(zone.offsetAt, wall - after, wall - before) : wall - offset;
  return instant >= 0 && instant <= INSTANT_MAX ? instant : null;
}

/** A change of the clocks: forward (a gap) if `after` is the greater offset, and back (a fold) if not. */
export interface ClockChange {
  readonly instant: number;
  readonly before: number;
  readonly after: number;
}

/** The changes after one instant, up to and including another. */
export function clockChanges({ offsetAt }: Zone, from: number, to: number): ClockChange[] {
  const changes: ClockChange[] = [];
  for (let start = from; start < to; start += DAY_SECONDS) {
    const end = Math.min(to, start + DAY_SECONDS);
    const [before, after] = [offsetAt(start), offsetAt(end)];
    if (before !== after) changes.push({ instant: transitionIn(offsetAt, start, end), before, after });
  }
  return changes;
}

function fixedZone(name: string): Zone | null {
  const [, sign, hours, minutes] = /^([+-])(\d+):(\d+)$/.exec(name) ?? [];
  if (!sign || Number(minutes) > 59) return null;
  const total = (Number(hours) * 60 + Number(minutes)) * (sign === '-' ? -1 : 1);
  if (total < OFFSET_MINUTES_MIN || total > OFFSET_MINUTES_MAX) return null;
  const digits = [hours, minutes].map((part) => String(Number(part)).padStart(2, '0'));
  return { name: `${total < 0 ? '-' : '+'}${digits.join(':')}`, offsetAt: () => total * 60 };
}

/** The first instant after `start` that has another offset, given that `end` has. */
function transitionIn(offsetAt: Zone['offsetAt'], start: number, end: number): number {
  const first = offsetAt(start);
  let [low, high] = [start, end];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (offsetAt(middle) === first) low = middle;
    else high = middle;
  }
  return high;
}

interface Transition {
  instant: number;
  offset: number;
}

function cachedOffsets(zone: IANAZone): Zone['offsetAt'] {
  const ask = (instant: number): number => Math.round(zone.offset(instant * 1000) * 60);
  const spans = new Map<number, Transition[]>();

  /** The span's first offset and each change of it, latest first. No zone changes twice in a day. */
  function transitionsFrom(start: number): Transition[] {
    const found = [{ instant: start, offset: ask(start) }];
    for (let day = start; day < start + SPAN_SECONDS; day += DAY_SECONDS) {
      const offset = ask(day + DAY_SECONDS);
      if (offset !== found[0].offset) found.unshift({ instant: transitionIn(ask, day, day + DAY_SECONDS), offset });
    }
    spans.set(start, found);
    return found;
  }

  return (instant) => {
    const start = Math.floor(instant / SPAN_SECONDS) * SPAN_SECONDS;
    const transitions = spans.get(start) ?? transitionsFrom(start);
    return transitions[transitions.findIndex((transition) => transition.instant <= instant)].offset;
  };
}
