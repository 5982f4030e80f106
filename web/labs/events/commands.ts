/** All that the user can do in the Events lab, besides choosing a scene and moving the playhead. */
import { greatest } from 'd3-array';
import { download } from '../../components/download';
import { EVENT_STEPS_MAX } from '../../player/stored/scene-format';
import type { LoggedStatement } from '../../workers/answers';
import { historyOf, lab, nextChange, OWN_ZONE, staged, today } from './lab';
import { schedulesIn } from './names';
import { type EventsPreset, kindOf, PRESETS } from './presets';
import { lengthFrom } from './stored';
import { DAY, HOUR, MINUTE, startOfYear, YEAR } from './time';
import { PLAIN_VIEW, type PlotKind } from './view';
import { bounded, type Held, windowAt } from './window';
import type { ClockChange, EventFinding, EventsAction, EventsQuery, Window } from './worker';

const NIGHT_SECONDS = 5 * HOUR;
const FINDING_SECONDS: Partial<Record<EventFinding['kind'], number>> = {
  'extra-run': 90 * DAY,
  'moved-starts': 6 * DAY,
  'year-2038': 10 * DAY,
};

const playhead = (): number => lab.player.use.getState().position;

/** The window that is on screen, held there. */
export function inView(): Held {
  const { view, timeline } = lab.use.getState();
  return { window: timeline ? windowAt(view, timeline, playhead()) : view.window, heldAt: playhead() };
}

export const moveWindow = (window: Window): void => lab.setView({ window: bounded(window), heldAt: playhead() });

export const centreOn = (instant: number, span: number): void =>
  moveWindow({ from: instant - span / 2, to: instant + span / 2 });

/** A wider window starts no earlier than the scene does, and a narrower one keeps the clock in view if it was. */
export function zoomTo(seconds: number): void {
  const [{ scene, step }, { from, to }] = [lab.use.getState(), inView().window];
  const [middle, clock = 0] = [(from + to) / 2, step?.after.clock];
  if (seconds > to - from) centreOn(Math.max(middle, (scene?.start ?? 0) + seconds * 0.48), seconds);
  else centreOn(clock >= from && clock <= to ? clock + seconds / 4 : middle, seconds);
}

export const selectRun = (selected: EventsQuery['selected']): void => lab.setView({ selected });

export function showFinding({ kind, event, instant }: EventFinding): void {
  if (instant === null) return;
  centreOn(instant, FINDING_SECONDS[kind] ?? NIGHT_SECONDS);
  lab.setView({ selected: { event, instant, which: 'next' }, ...(!FINDING_SECONDS[kind] && { plot: 'timeline' }) });
}

export function showForecast(showsForecast: boolean): void {
  const outlook = lab.use.getState().preset?.outlookSeconds;
  lab.setView({ showsForecast, showsFindings: showsForecast });
  if (showsForecast && outlook) zoomTo(outlook);
}

/** Builds a ready scene afresh, with the user's SQL and their way of looking at it. */
async function rebuild(preset: EventsPreset, zone: string, around: ClockChange): Promise<void> {
  const { scene, view } = lab.use.getState();
  const { showsForecast, showsFindings, showsUtcRule, plot } = view;
  const kept = scene?.actions.flatMap(({ action }) => (action.kind === 'sql' ? [action] : []));
  const staging = staged(preset, zone, around, kept);
  await lab.show({ ...staging, view: { ...staging.view, showsForecast, showsFindings, showsUtcRule, plot } }, preset);
}

/** Resolves to false if there is no such zone. */
export async function chooseZone(which: 'zone' | 'systemZone', zone: string): Promise<boolean> {
  const isKnown = await lab.command(async () => {
    const { scene, preset } = lab.use.getState();
    if (!scene || !(await historyOf(zone, 0, 0))) return false;
    if (preset && which === 'zone') await rebuild(preset, zone, await nextChange(zone, preset));
    else await lab.show({ scene: { ...scene, [which]: zone }, position: Math.floor(playhead()), view: inView() });
    return true;
  });
  return isKnown !== false;
}

/** A scene of one night moves to the other night; any other keeps its events, and only the view moves. */
export function goToChange(direction: -1 | 1): void {
  void lab.command(async () => {
    const [{ scene, preset, view }, { window }] = [lab.use.getState(), inView()];
    if (!scene) return;
    const night = preset?.id === 'gap' || preset?.id === 'fold' ? view.around : null;
    const here = Math.round(night?.instant ?? (window.from + window.to) / 2);
    const [from, to] =
      direction > 0
        ? [here, Math.min(startOfYear(2038), here + 10 * YEAR)]
        : [Math.max(YEAR, here - 10 * YEAR), here - 1];
    const change = (await historyOf(scene.zone, from, to))?.changes.at(direction > 0 ? 0 : -1);
    const other = night && change && PRESETS.find(({ id }) => id === kindOf(change));
    if (!change)
      lab.complain(
        `The clocks of ${scene.zone} do not change in the ten years ${direction > 0 ? 'after' : 'before'} this.`,
      );
    else if (other) await rebuild(other, scene.zone, change);
    else centreOn(change.instant, view.plot === 'by-date' ? 7 * DAY : NIGHT_SECONDS);
  });
}

/** Acts at the playhead, and drops what had been done after it. A schedule that the user sets is forecast at once. */
export function act(action: EventsAction): Promise<readonly LoggedStatement[] | null> {
  return lab.command(async () => {
    const { scene } = lab.use.getState();
    // The runs that are due at a change of the clocks come before anything that is done there.
    const position = Math.ceil(playhead());
    if (!scene) return null;
    if (position >= EVENT_STEPS_MAX) {
      lab.complain('A scene of events has at most 100,000 steps. Go back a step, or choose another scene.');
      return null;
    }
    const actions = [...scene.actions.filter((each) => each.position < position), { position, action }];
    const longer = { ...scene, actions, length: lengthFrom(position + 1) };
    await lab.show({ scene: longer, position, playTo: position + 1, view: inView() });
    const [before, after] = await Promise.all([position, position + 1].map(lab.frameAt));
    const old = schedulesIn(before);
    if (action.kind === 'sql' && [...schedulesIn(after)].some(([event, schedule]) => old.get(event) !== schedule))
      lab.setView({ showsForecast: true, showsFindings: true });
    return after.statements;
  });
}

export async function jumpToWall(wall: number): Promise<void> {
  const { scene, step } = lab.use.getState();
  const to = await lab.command(() => lab.engine.call(async (api) => api.instantIn(scene?.zone ?? 'UTC', wall)));
  if (to !== null && to > (step?.after.clock ?? 0)) await act({ kind: 'jump', to });
  else lab.complain('The clock can only jump forward, and no further than 19 January 2038.');
}

export function runOn(): void {
  void lab.command(async () => {
    const { scene } = lab.use.getState();
    if (!scene) return;
    await lab.show({ scene: { ...scene, length: lengthFrom(scene.length) }, position: playhead() });
    lab.player.toggle();
  });
}

/** The events are loaded now, as a restore would load them, and their coming year is shown. */
export function importText(name: string, text: string): Promise<boolean | null> {
  return lab.command(async () => {
    const [{ scene: before, view }, start] = [lab.use.getState(), today() - (today() % MINUTE)];
    const place = { zone: before?.zone ?? OWN_ZONE, systemZone: before?.systemZone ?? 'UTC', start };
    const scene = { ...place, setup: { kind: 'import', text }, actions: [], length: lengthFrom(0) } as const;
    const { report, zones } = await lab.engine.call(async (api) => api.survey(scene));
    if (zones.length === 0 && report?.vanished.length === 0) {
      const [first] = report.problems;
      lab.complain(
        `${name}: ${first ? `line ${first.line}: ${first.message}` : (report.advice ?? 'it leaves no events.')}`,
      );
      return false;
    }
    const named = new Set(zones.filter((each) => each.includes('/')));
    const zone = greatest(named, (each) => zones.filter((other) => other === each).length) ?? scene.zone;
    const imported = { name, replaced: view.imported ? view.imported.replaced : lab.adapter.capture() };
    const window = { from: start - 3 * DAY, to: start + YEAR };
    const shown = { ...PLAIN_VIEW, window, imported, showsForecast: true, showsFindings: true };
    await lab.show({ scene: { ...scene, zone }, title: name, view: shown });
    return true;
  });
}

export function closeImport(): void {
  const replaced = lab.use.getState().view.imported?.replaced;
  const choose = (): Promise<void> => lab.adapter.choose(PRESETS[0].id);
  void (replaced ? lab.adapter.open(replaced.scene).catch(choose) : choose());
}

export function exportCsv(): void {
  void lab.command(async () => {
    const answer = await lab.engine.call(async (api) => api.csv(playhead(), inView().window));
    if ('csv' in answer) download('event-runs.csv', 'text/csv', answer.csv);
    else lab.complain(answer.problem);
  });
}

/** A plot by date needs some dates. */
export function showPlot(plot: PlotKind): void {
  const { from, to } = inView().window;
  lab.setView({ plot });
  if (plot === 'by-date' && to - from < 2 * DAY) zoomTo(7 * DAY);
}
