/** How the lab's scene is being looked at. */
import type { Captured } from '../../player/lab-adapter';
import { createHover } from '../kit/hover';
import type { Held } from './window';
import type { ClockChange, EventsQuery } from './worker';

export type PlotKind = 'timeline' | 'by-date';

export interface EventsView extends Held {
  readonly plot: PlotKind;
  readonly selected: EventsQuery['selected'];
  /** Runs and findings that the clock has not reached are shown too. */
  readonly showsForecast: boolean;
  readonly showsFindings: boolean;
  readonly showsUtcRule: boolean;
  /** The change of the clocks that the ready scene was built around. */
  readonly around: ClockChange | null;
  /** What the stored scene called its ready scene. It may be a name that none has. */
  readonly presetId: string | undefined;
  /** While the user's own file is the scene: its name, and the scene that it replaced. */
  readonly imported: { readonly name: string; readonly replaced: Captured | null } | null;
}

export const PLAIN_VIEW: EventsView = {
  window: { from: 0, to: 1 },
  heldAt: 0,
  plot: 'timeline',
  selected: null,
  showsForecast: false,
  showsFindings: false,
  showsUtcRule: false,
  around: null,
  presetId: undefined,
  imported: null,
};

/** By an event's full name. */
export const hover = createHover<string>();
