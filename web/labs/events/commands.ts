/** Everything that the Events lab asks of the engine. */

import { download } from '../../components/download';
import { createCommandQueue } from '../kit/command-queue';
import { OPENED, positionOf } from '../../player/lab-adapter';
import type { SceneOf } from '../../player/stored/scene-format';
import {
  type ClockChange,
  type EventFinding,
  type EventsAction,
  type EventsQuery,
  type EventsScene,
  eventsEngine,
  type LoggedStatement,
  type Window,
} from '../../workers/events';
import { type EventsPreset, PRESETS } from './presets';
import { type EventsState, OWN_ZONE, player, useEvents } from './store';
import { DAY, HOUR, startOfDay, startOfYear, YEAR } from './time';

const { getState, setState } = useEvents;

const STEPS_AHEAD = 40;
const SPAN_SECONDS = { min: 10, max: 10.3 * YEAR } as const;
const LAST_SHOWN = startOfYear(2040);
/** For a first visit from a zone whose clocks never change. */
const SHOWCASE_ZONE = 'America/New_York';
/** Scenes need some time to run before the server's last instant. */
const today = (): number => Math.min(Math.floor(Date.now() / 1000), startOfYear(2036));

function queryNow(position = player.use.getState().position): EventsQuery {
  const { window, apartSeconds, selected } = getState();
  return { position, window: { from: Math.floor(window.from), to: Math.ceil(window.to) }, apartSeconds, selected };
}

const { command, attempt, refresh } = createCommandQueue(useEvents, {
  async fetchFrame() {
    if (getState().scene) setState({ frame: await eventsEngine.call((api) => api.frame(queryNow())) });
  },
  async recover() {
    eventsEngine.stop();
    const { scene } = getState();
    if (scene) await eventsEngine.call((api) => api.play(scene));
  },
});

async function show(scene: EventsScene, position: number, more: Partial<EventsState> = {}): Promise<void> {
  const timeline = await eventsEngine.call((api) => api.play(scene));
  setState({ scene, timeline, selected: null, ...more });
  player.load({ length: timeline.clocks.length - 1, landmarks: timeline.landmarks, position, playing: false });
}

const changesIn = async (zone: string, from: number, to: number): Promise<readonly ClockChange[] | undefined> =>
  (await eventsEngine.call(async (api) => api.zoneHistory(zone, from, to)))?.changes;
const kindOf = ({ before, after }: ClockChange): EventsPreset['around'] => (after > before ? 'gap' : 'fold');

async function nextChange(zone: string, { around }: EventsPreset): Promise<ClockChange> {
  const history = await eventsEngine.call(async (api) => api.zoneHistory(zone, today(), today() + 1.2 * YEAR));
  const offset = history?.offset ?? 0;
  const ordinaryNight = { instant: startOfDay(today()) + 2 * DAY + 2 * HOUR - offset, before: offset, after: offset };
  return history?.changes.find((change) => kindOf(change) === around) ?? ordinaryNight;
}

/** `kept` is the user's own SQL, which moves with them to another zone or night. */
async function build(
  preset: EventsPreset,
  zone: string,
  around: ClockChange,
  kept: readonly EventsAction[] = [],
): Promise<void> {
  const { window, ...built } = preset.build(around, zone);
  const actions = kept.map((action, position) => ({ position, action }));
  const scene = {
    ...built,
    zone,
    systemZone: getState().scene?.systemZone ?? 'UTC',
    actions,
    length: actions.length + STEPS_AHEAD,
  };
  await show(scene, actions.length, { preset, around, window, imported: null });
}

const ownSql = (): EventsAction[] =>
  getState().scene?.actions.flatMap(({ action }) => (action.kind === 'sql' ? [action] : [])) ?? [];

export function start(): void {
  if (!getState().scene && getState().commands === 0) reset();
}

export function reset(): void {
  void command(async () => {
    const hasChanges = (await changesIn(OWN_ZONE, today(), today() + YEAR))?.length;
    const zone = hasChanges ? OWN_ZONE : SHOWCASE_ZONE;
    await build(PRESETS[0], zone, await nextChange(zone, PRESETS[0]));
  });
}

export function choosePreset(preset: EventsPreset): void {
  void command(async () => {
    const zone = getState().scene?.zone ?? OWN_ZONE;
    await build(preset, zone, await nextChange(zone, preset));
  });
}

export function openScene(stored: SceneOf<'events'>): Promise<void> {
  const { script: setup, ...place } = stored.setup;
  const { window, around = null, selected = null, showsUtcRule = true } = stored.view;
  const actions = stored.actions.map(({ position, ...action }) => ({ position, action }));
  const reached = Math.max(stored.position === 'end' ? 0 : stored.position, (actions.at(-1)?.position ?? -1) + 1);
  const scene = { ...place, setup, actions, length: Math.max(reached, stored.length ?? reached + STEPS_AHEAD) };
  const own: EventsPreset = { ...OPENED, around: 'gap', build: () => ({ start: place.start, setup, window }) };
  const preset = PRESETS.find(({ id }) => id === stored.preset) ?? own;
  return attempt(async () => {
    for (const zone of [place.zone, place.systemZone])
      if (!(await changesIn(zone, 0, 0))) throw new Error(`this browser knows no time zone called ${zone}`);
    await show(scene, positionOf(stored), { preset, around, imported: null, showsUtcRule });
    // Moving the playhead has moved the view.
    setState({ window, selected });
  });
}

/** Resolves to false if there is no such zone. */
export async function chooseZone(which: 'zone' | 'systemZone', zone: string): Promise<boolean> {
  const isKnown = await command(async () => {
    const { scene, preset, imported } = getState();
    if (!scene || !(await changesIn(zone, 0, 0))) return false;
    if (imported || which === 'systemZone') await show({ ...scene, [which]: zone }, player.use.getState().position);
    else await build(preset, zone, await nextChange(zone, preset), ownSql());
    return true;
  });
  return isKnown !== false;
}

export function moveWindow({ from, to }: Window): void {
  const span = Math.max(SPAN_SECONDS.min, Math.min(SPAN_SECONDS.max, to - from));
  const first = Math.max(0, Math.min(LAST_SHOWN - span, (from + to - span) / 2));
  setState({ window: { from: first, to: first + span } });
  refresh();
}

export const centreOn = (instant: number, span: number): void =>
  moveWindow({ from: instant - span / 2, to: instant + span / 2 });

/** A scene of one night moves to the other night; any other keeps its events, and only the view moves. */
export function goToChange(direction: -1 | 1): void {
  void command(async () => {
    const { scene, preset, around, imported, window } = getState();
    if (!scene) return;
    const isNight = !imported && (preset.id === 'gap' || preset.id === 'fold');
    const here = Math.round(isNight && around ? around.instant : (window.from + window.to) / 2);
    const [from, to] =
      direction > 0
        ? [here, Math.min(startOfYear(2038), here + 10 * YEAR)]
        : [Math.max(YEAR, here - 10 * YEAR), here - 1];
    const change = (await changesIn(scene.zone, from, to))?.at(direction > 0 ? 0 : -1);
    if (!change)
      setState({
        problem: `The clocks of ${scene.zone} do not change in the ten years ${direction > 0 ? 'after' : 'before'} this.`,
      });
    else if (isNight)
      await build(PRESETS.find(({ id }) => id === kindOf(change)) ?? preset, scene.zone, change, ownSql());
    else centreOn(change.instant, 5 * HOUR);
  });
}

/** Acts at the playhead, and drops what had been done after it. */
export function act(action: EventsAction): Promise<readonly LoggedStatement[] | null> {
  return command(async () => {
    const { scene } = getState();
    const { position } = player.use.getState();
    if (!scene) return [];
    const actions = [...scene.actions.filter((each) => each.position < position), { position, action }];
    await show({ ...scene, actions, length: position + 1 + STEPS_AHEAD }, position + 1);
    return (await eventsEngine.call((api) => api.frame(queryNow()))).statements;
  });
}

export async function jumpToWall(wall: number): Promise<void> {
  const to = await command(() =>
    eventsEngine.call(async (api) => api.instantIn(getState().scene?.zone ?? 'UTC', wall)),
  );
  if (to !== null && to > (getState().frame?.clock ?? 0)) await act({ kind: 'jump', to });
  else setState({ problem: 'The clock can only jump forward, and no further than 19 January 2038.' });
}

export function runOn(): void {
  void command(async () => {
    const { scene } = getState();
    if (!scene) return;
    await show({ ...scene, length: scene.length + STEPS_AHEAD }, player.use.getState().position);
    player.toggle();
  });
}

export function selectRun(selected: EventsQuery['selected']): void {
  setState({ selected });
  refresh();
}

export function showFinding({ kind, event, instant }: EventFinding): void {
  if (instant === null) return;
  centreOn(
    instant,
    { 'extra-run': 90 * DAY, 'moved-starts': 6 * DAY, 'year-2038': 10 * DAY }[kind as string] ?? 5 * HOUR,
  );
  selectRun({ event, instant, which: 'next' });
}

/** The events are loaded now, as a restore would load them, and their coming year is shown. */
export function importText(name: string, text: string): Promise<boolean | null> {
  return command(async () => {
    const { scene: before } = getState();
    const now = today();
    const setup = { kind: 'import', text } as const;
    const scene = {
      zone: before?.zone ?? OWN_ZONE,
      systemZone: before?.systemZone ?? 'UTC',
      start: now,
      setup,
      actions: [],
      length: STEPS_AHEAD,
    };
    const { report } = await eventsEngine.call((api) => api.play({ ...scene, length: 0 }));
    const { events } = await eventsEngine.call((api) => api.frame(queryNow(0)));
    if (events.length === 0 && report?.vanished.length === 0) {
      const [first] = report.problems;
      if (before) await eventsEngine.call((api) => api.play(before));
      setState({
        problem: `${name}: ${first ? `line ${first.line}: ${first.message}` : (report.advice ?? 'it leaves no events.')}`,
      });
      return false;
    }
    const named = events.map((event) => event.zone).filter((each) => each.includes('/'));
    const uses = (name: string): number => named.filter((each) => each === name).length;
    const [zone = scene.zone] = [...new Set(named)].sort((a, b) => uses(b) - uses(a));
    await show({ ...scene, zone }, 0, { imported: name, window: { from: now - 3 * DAY, to: now + YEAR } });
    return true;
  });
}

export function exportCsv(): void {
  void command(async () => {
    const { position, window } = queryNow();
    const answer = await eventsEngine.call(async (api) => api.csv(position, window));
    if ('csv' in answer) download('event-runs.csv', 'text/csv', answer.csv);
    else setState({ problem: answer.problem });
  });
}

export function setResolution(apartSeconds: number): void {
  setState({ apartSeconds });
  refresh();
}

/** The view follows the clock out of the window. */
player.use.subscribe(({ position }, before) => {
  if (position === before.position) return;
  const {
    window: { from, to },
    timeline,
  } = getState();
  const clock = timeline?.clocks[position] ?? from;
  if (getState().selected) setState({ selected: null });
  if (clock < from || clock > to) centreOn(clock + 0.35 * (to - from), to - from);
  else refresh();
});
