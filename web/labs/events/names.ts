/** What the lab calls an event and its schedule, and the colour that it gives it. */
import type { EventFinding, EventsFrame, EventView } from './worker';

export interface Naming {
  /** Without its schema, unless another event has the same name. */
  readonly name: string;
  readonly hue: number;
}

const namings = new WeakMap<EventsFrame, ReadonlyMap<string, Naming>>();

/** One that has no lane is grey. */
export function namingOf(event: string, frame: EventsFrame): Naming {
  if (!namings.has(frame)) {
    const uses = new Map<string, number>();
    for (const { name } of frame.events) uses.set(name, (uses.get(name) ?? 0) + 1);
    const named = ({ event: full, name, ordinal }: EventView): [string, Naming] => [
      full,
      { name: uses.get(name) === 1 ? name : full, hue: ordinal + 1 },
    ];
    namings.set(frame, new Map(frame.events.map(named)));
  }
  return namings.get(frame)?.get(event) ?? { name: event, hue: 0 };
}

export function intervalText({ interval }: EventView): string {
  if (!interval) return 'once';
  const unit = interval.unit.toLowerCase();
  return `every ${interval.value === '1' ? unit : `${interval.value} ${unit}${unit.includes('_') ? '' : 's'}`}`;
}

export function scheduleText(event: EventView): string {
  const { interval, first } = event;
  if (!interval) return `once, ${first.slice(0, 16)}`;
  if (/^(MONTH|QUARTER)$/.test(interval.unit)) return `${intervalText(event)}, day ${Number(first.slice(8, 10))}`;
  return `${intervalText(event)}${/^(DAY|WEEK|YEAR)$/.test(interval.unit) ? ` at ${first.slice(11, 16)}` : ''}`;
}

export const isReached = ({ instant }: EventFinding, { horizon }: EventsFrame): boolean =>
  instant === null || instant <= horizon;

/** By name, all that decides when each existing event runs, as a text to compare. */
export const schedulesIn = ({ events }: EventsFrame): ReadonlyMap<string, string> =>
  new Map(
    events.flatMap(({ event, exists, zone, interval, first, ends, status }) =>
      exists ? [[event, JSON.stringify([zone, interval, first, ends, status])]] : [],
    ),
  );
