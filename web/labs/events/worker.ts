/** The lab's worker, and its only door to the engine. Its other files import types from here, and nothing else. */
import { expose } from 'comlink';
import {
  type EventsQuery,
  type EventsScene,
  EventsSession,
  type EventsTimeline,
  instantIn,
  survey,
  type Window,
  zoneHistory,
} from '../../../engine/scenes/events/index';
import { type Clocks, type Held, windowAt } from './window';

export type * from '../../../engine/scenes/events/index';

/** A window shows this many runs of one event apart. More are drawn as a band. */
const COLUMNS = 150;

const session = new EventsSession();
let timeline: Clocks = { stops: [], clocks: [] };

const api = {
  play(scene: EventsScene): EventsTimeline {
    const played = session.play(scene);
    timeline = played;
    return played;
  },
  frame(position: number, { selected, ...held }: Held & Pick<EventsQuery, 'selected'>) {
    const window = windowAt(held, timeline, position);
    const span = window.to - window.from;
    const spareSeconds = Math.ceil(span / 2);
    return session.frame(position, { window: whole(window), spareSeconds, apartSeconds: span / COLUMNS, selected });
  },
  record: (position: number) => session.record(position),
  csv: (position: number, window: Window) => session.csv(position, whole(window)),
  survey,
  zoneHistory,
  instantIn,
};

const whole = ({ from, to }: Window): Window => ({ from: Math.floor(from), to: Math.ceil(to) });

export type EventsApi = typeof api;

expose(api);
