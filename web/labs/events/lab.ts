/** The Events lab: its worker and its state, and how a ready or a stored scene is opened in it. */
import { type Facts, fileLeftOut } from '../../player/lab-adapter';
import { createLab } from '../kit/create-lab';
import type { Lab, Staging } from '../kit/lab-types';
import { narrate } from './narration';
import { type EventsPreset, kindOf, PRESETS } from './presets';
import { fromStored, lengthFrom, toStored } from './stored';
import { DAY, HOUR, MINUTE, sqlTime, startOfDay, startOfYear, wallOf, YEAR } from './time';
import { type EventsView, PLAIN_VIEW } from './view';
import { windowAt } from './window';
import type { ClockChange, EventsAction, EventsApi, EventsRecord, EventView, RunRecord, ZoneHistory } from './worker';

const UNIT_SECONDS: Readonly<Record<string, number>> = { SECOND: 1, MINUTE, HOUR, DAY, WEEK: 7 * DAY };

/** Makes `24 HOUR` and `1 DAY` compare as equal. Months and compound units have none. */
const minutesOf = (interval: EventView['interval']): number | 'none' =>
  interval && interval.unit in UNIT_SECONDS ? (Number(interval.value) * UNIT_SECONDS[interval.unit]) / MINUTE : 'none';

function minutesBetweenLast(runs: readonly number[]): number | 'none' {
  const [earlier, later] = runs.slice(-2);
  return later !== undefined ? (later - earlier) / MINUTE : 'none';
}

/**
 * What a lesson can ask about a position of the Events lab. Times are on the scene's wall clock, but a start is on its
 * event's.
 */
function factsOf({ clock, zone, events, records, findings, scheduler, answers }: EventsRecord): Facts {
  const wall = (instant: number): string => sqlTime(wallOf(zone, instant)).slice(0, 16);
  const eventFacts = ({ name, exists, status, next, event, ...rest }: EventView, record: RunRecord): Facts => ({
    [`runs of ${name}`]: record.runs,
    [`run times of ${name}`]: record.latest.map(wall),
    [`last run of ${name}`]: record.latest.map(wall).at(-1) ?? 'none',
    [`last run of ${name} in UTC`]: record.latest.map(sqlTime).at(-1)?.slice(0, 16) ?? 'none',
    [`minutes between the last two runs of ${name}`]: minutesBetweenLast(record.latest),
    [`minutes to the next run of ${name}`]: next === null ? 'none' : Math.max(0, next - clock) / MINUTE,
    [`next run of ${name}`]: next === null ? 'none' : wall(next),
    [`last run of ${name} by the UTC rule`]: record.lastUnderUtcRule === null ? 'none' : wall(record.lastUnderUtcRule),
    [`missed runs of ${name}`]: record.missed,
    [`status of ${name}`]: exists ? status : 'gone',
    [`zone of ${name}`]: rest.zone,
    [`interval of ${name}`]: rest.interval ? `${rest.interval.value} ${rest.interval.unit}` : 'once',
    [`interval of ${name} in minutes`]: minutesOf(rest.interval),
    [`start of ${name}`]: rest.first.slice(0, 16),
    [`starting day of ${name}`]: Number(rest.first.slice(8, 10)),
    [`findings on ${name}`]: findings.filter((finding) => finding.event === event).map(({ kind }) => kind),
    [`number of findings on ${name}`]: findings.filter((finding) => finding.event === event).length,
  });
  return Object.assign(
    {
      clock: wall(clock),
      events: events.filter(({ exists }) => exists).map(({ name }) => name),
      'number of events': events.filter(({ exists }) => exists).length,
      scheduler,
      error: answers.at(-1)?.answer.error?.code ?? 0,
      warnings: answers.at(-1)?.answer.warnings?.map(({ code }) => String(code)) ?? [],
      findings: findings.map(({ kind }) => kind),
    },
    ...events.map((event, i) => eventFacts(event, records[i])),
  );
}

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

/** @public The registry loads this by its path, which knip cannot follow. */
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
