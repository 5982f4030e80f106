/** A scene of the Events lab is plain data. Its clock is simulated, so it plays the same on any day. */

export type EventsAction =
  | { readonly kind: 'sql'; readonly text: string }
  | { readonly kind: 'restart'; readonly scheduler: 'ON' | 'OFF' | 'DISABLED'; readonly damaged: boolean }
  | { readonly kind: 'jump'; readonly to: number };

export interface EventsScene {
  /** The zone of the wall-clock axis and of the console's connection, and the host's, which is what SYSTEM means. */
  readonly zone: string;
  readonly systemZone: string;
  readonly start: number;
  /** A script, or a user's dump or SHOW output, loaded at the start. */
  readonly setup: { readonly kind: 'sql' | 'import'; readonly text: string };
  /** Each comes after as many steps as its position says. Between them the clock goes from one due time to the next. */
  readonly actions: readonly { readonly position: number; readonly action: EventsAction }[];
  /** How many steps to play. */
  readonly length: number;
}
