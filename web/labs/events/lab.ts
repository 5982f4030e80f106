/** The Events lab: its worker and its state, and how a ready or a stored scene is opened in it. */
import { fileLeftOut } from '../../player/lab-adapter';
import { createLab } from '../kit/create-lab';
import type { Lab, Staging } from '../kit/lab-types';
import { factsOf } from './facts';
import { narrate } from './narration';
import { type EventsPreset, kindOf, PRESETS } from './presets';
import { fromStored, lengthFrom, toStored } from './stored';
import { DAY, HOUR, startOfDay, startOfYear, YEAR } from './time';
import { type EventsView, PLAIN_VIEW } from './view';
import { windowAt } from './window';
import type { ClockChange, EventsAction, EventsApi, ZoneHistory } from './worker';

export const OWN_ZONE = Intl.DateTimeFormat().resolvedOptions().timeZone;
/** For a first visit from a zone whose clocks never change. */
const SHOWCASE_ZONE = 'America/New_York';

/** Scenes need some time to run before the server's last instant. */
export const today = (): number => Math.min(Math.floor(Date.now() / 1000), startOfYear(2036));

export const lab: Lab<EventsApi, EventsView, EventsPreset> = createLab({
  kinds: ['events'],
  presets: PRESETS,
  view: PLAIN_VIEW,
  worker: () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module', name: 'Latchwork events' }),
  courseOf: ({ length, stops, landmarks, pauses }) => ({ length, stops, landmarks, pauses }),
  query: ({ window, heldAt, selected }) => ({ window, heldAt, selected }),
  narrate,
  async fromPreset(preset) {
    const zone = await zoneInUse();
    return staged(preset, zone, await nextChange(zone, preset));
  },
  async fromStored(stored) {
    for (const zone of [stored.setup.zone, stored.setup.systemZone])
      if (!(await historyOf(zone, 0, 0))) throw new Error(`this browser knows no time zone called ${zone}`);
    return fromStored(stored);
  },
  toStored({ scene, timeline, view, preset, title }, position) {
    const { imported } = view;
    if (imported) return imported.replaced && { ...imported.replaced, leftOut: fileLeftOut(imported.name) };
    if (!scene || !timeline) return null;
    const window = windowAt(view, timeline, position);
    return { title: title ?? preset?.title ?? '', scene: toStored(scene, { ...view, window }, position) };
  },
  facts: async (position) => factsOf(await lab.engine.call(async (api) => api.record(position))),
});

export const { adapter } = lab;

lab.player.use.subscribe(({ position }, before) => {
  if (position !== before.position && lab.use.getState().view.selected) lab.setView({ selected: null });
});

/** Null if there is no such zone. */
export const historyOf = (zone: string, from: number, to: number): Promise<ZoneHistory | null> =>
  lab.engine.call(async (api) => api.zoneHistory(zone, from, to));

/** The zone stays from one ready scene to the next. A lesson's, or a link's to some other scene, does not. */
async function zoneInUse(): Promise<string> {
  const { scene, preset, view } = lab.use.getState();
  if (scene && (preset || view.imported)) return scene.zone;
  return (await historyOf(OWN_ZONE, today(), today() + YEAR))?.changes.length ? OWN_ZONE : SHOWCASE_ZONE;
}

export async function nextChange(zone: string, { around }: EventsPreset): Promise<ClockChange> {
  const history = await historyOf(zone, today(), today() + 1.2 * YEAR);
  const offset = history?.offset ?? 0;
  const ordinaryNight = { instant: startOfDay(today()) + 2 * DAY + 2 * HOUR - offset, before: offset, after: offset };
  return history?.changes.find((change) => kindOf(change) === around) ?? ordinaryNight;
}

/** `kept` is the user's own SQL, which moves with them to another zone or night. */
export function staged(
  preset: EventsPreset,
  zone: string,
  around: ClockChange,
  kept: readonly EventsAction[] = [],
): Staging<EventsApi, EventsView> {
  const { window, ...built } = preset.build(around, zone);
  const systemZone = lab.use.getState().scene?.systemZone ?? 'UTC';
  const actions = kept.map((action, position) => ({ position, action }));
  return {
    scene: { ...built, zone, systemZone, actions, length: lengthFrom(actions.length) },
    position: actions.length,
    view: { ...PLAIN_VIEW, window, around, presetId: preset.id, plot: preset.plot ?? 'timeline' },
  };
}
