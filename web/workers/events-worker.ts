/** The worker in which the Events lab's server runs. */
import { expose } from 'comlink';
import {
  type EventsQuery,
  type EventsScene,
  EventsSession,
  instantIn,
  type Window,
  zoneHistory,
} from '../../engine/index';

const session = new EventsSession();

const api = {
  play: (scene: EventsScene) => session.play(scene),
  frame: (query: EventsQuery) => session.frame(query),
  csv: (position: number, window: Window) => session.csv(position, window),
  zoneHistory,
  instantIn,
};

export type EventsApi = typeof api;

expose(api);
