/** The state of the Events lab. */
import { create } from 'zustand';
import { IDLE_QUEUE, type QueueState } from '../kit/command-queue';
import { createPlayer } from '../../player/player';
import type { ClockChange, EventsFrame, EventsQuery, EventsScene, EventsTimeline, Window } from '../../workers/events';
import { type EventsPreset, PRESETS } from './presets';

export interface EventsState extends QueueState {
  readonly preset: EventsPreset;
  /** The change of the clocks that the preset was built around. */
  readonly around: ClockChange | null;
  /** The name of the user's file, while it is the scene. */
  readonly imported: string | null;
  readonly scene: EventsScene | null;
  readonly timeline: EventsTimeline | null;
  readonly frame: EventsFrame | null;
  /** Where the user has panned to. The frame's own window catches up. */
  readonly window: Window;
  readonly apartSeconds: number;
  readonly selected: EventsQuery['selected'];
  readonly litEvent: string | null;
  readonly showsUtcRule: boolean;
}

export const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;

export const player = createPlayer();

export const useEvents = create<EventsState>(() => ({
  ...IDLE_QUEUE,
  preset: PRESETS[0],
  around: null,
  imported: null,
  scene: null,
  timeline: null,
  frame: null,
  window: { from: 0, to: 1 },
  apartSeconds: 1,
  selected: null,
  litEvent: null,
  showsUtcRule: true,
}));

export function pointingAt(event: string): { onPointerEnter: () => void; onPointerLeave: () => void } {
  return {
    onPointerEnter: () => useEvents.setState({ litEvent: event }),
    onPointerLeave: () => useEvents.setState({ litEvent: null }),
  };
}
