/** A scene of this lab to and from the form that links, files and lessons hold. */
import { EVENT_STEPS_MAX, type SceneOf } from '../../player/stored/scene-format';
import { PRESETS } from './presets';
import { type EventsView, PLAIN_VIEW } from './view';
import type { EventsScene, Window } from './worker';

type Stored = SceneOf<'events'>;

const STEPS_AHEAD = 40;

/** How long a recording is made that goes on from a position. */
export const lengthFrom = (position: number): number => Math.min(EVENT_STEPS_MAX, position + STEPS_AHEAD);

/** Unless a scene says otherwise, only a ready one keeps its outcome back, until SQL is run in it or its years are in view. */
function usualView(
  { preset, actions }: Pick<Stored, 'preset' | 'actions'>,
  { from, to }: Window,
): Pick<EventsView, 'plot' | 'showsForecast'> {
  const ready = PRESETS.find(({ id }) => id === preset);
  const isOutlook = ready?.outlookSeconds !== undefined && to - from > ready.outlookSeconds / 2;
  return {
    plot: ready?.plot ?? 'timeline',
    showsForecast: !ready || isOutlook || actions.some(({ kind }) => kind === 'sql'),
  };
}

export function fromStored(stored: Stored): { readonly scene: EventsScene; readonly view: EventsView } {
  const { script: setup, ...place } = stored.setup;
  const usual = usualView(stored, stored.view.window);
  const { window, around = null, selected = null, showsUtcRule = true } = stored.view;
  const { plot = usual.plot, showsForecast = usual.showsForecast } = stored.view;
  const actions = stored.actions.map(({ position, ...action }) => ({ position, action }));
  const position = stored.position === 'end' ? null : stored.position;
  const reached = Math.max(Math.ceil(position ?? 0), (actions.at(-1)?.position ?? -1) + 1);
  return {
    scene: { ...place, setup, actions, length: Math.max(reached, stored.length ?? lengthFrom(reached)) },
    view: {
      ...PLAIN_VIEW,
      ...{ window, around, selected, showsUtcRule, plot, showsForecast },
      heldAt: position ?? Number.MAX_SAFE_INTEGER,
      showsFindings: showsForecast,
      presetId: stored.preset,
    },
  };
}

export function toStored(scene: EventsScene, view: EventsView, position: number): Stored {
  const { zone, systemZone, start, setup: script, length } = scene;
  const { window, around, selected, showsUtcRule, showsForecast, plot, presetId: preset } = view;
  const actions = scene.actions.map((each) => ({ position: each.position, ...each.action }));
  const usual = usualView({ preset, actions }, window);
  return {
    kind: 'events',
    preset,
    setup: { zone, systemZone, start, script },
    actions,
    length,
    position,
    view: {
      ...{ window, around, selected, showsUtcRule },
      ...(showsForecast !== usual.showsForecast && { showsForecast }),
      ...(plot !== usual.plot && { plot }),
    },
  };
}
