/** Plays scenes of the Events lab and serves their frames. */
import type { LoadReport } from '../../files/dumps/load-events';
import type { ScheduledEvent } from '../../server/scheduler/status';
import { assert } from '../../threads/assert';
import { countRuns } from '../../time/forecast';
import { DAY_SECONDS, fromWallSeconds } from '../../time/wall-time';
import { type ClockChange, clockChanges, findZone, toInstant, UTC, type Zone } from '../../time/zone';
import type { LoggedStatement } from '../script-log';
import { type EventFinding, findingsOf, fullName } from './findings';
import { type LaneView, type RunRecord, type Runs, recordOf, runsAsCsv, runsOf, viewLane, type Window } from './lanes';
import { type EventsScene, type Moment, NOTHING, type Played, playScene, type Snapshot } from './playing';
import { type Remark, remarksOn } from './remarks';
import { pausesOf, type Stop, stopsOf } from './stops';
import { timeTextIn } from './time-text';
import { type Working, workingOf } from './working';

/** An event without its zone's functions, with times as wall times in that zone. */
export interface EventView extends Omit<ScheduledEvent, 'schedule'>, Pick<Runs, 'exists' | 'ordinal'> {
  readonly event: string;
  readonly zone: string;
  /** STARTS, or the one time of an AT event. */
  readonly first: string;
  readonly ends: string | null;
}

export interface EventsQuery {
  readonly window: Window;
  /** Runs are marked this far to either side of the window too, for a picture that slides. */
  readonly spareSeconds?: number;
  /** Runs closer than this are drawn as a band. */
  readonly apartSeconds: number;
  readonly selected: { readonly event: string; readonly instant: number; readonly which: 'nearest' | 'next' } | null;
}

/** What both a picture and a lesson want to know of a position. */
interface Standing extends Pick<Snapshot, 'scheduler'> {
  readonly clock: number;
  readonly events: readonly EventView[];
  /** The answers to the latest SQL up to here. */
  readonly answers: readonly LoggedStatement[];
  readonly findings: readonly EventFinding[];
  /** The scene's zone: its offset long before the window, and its changes from then until long after. */
  readonly zone: ZoneHistory;
}

export interface EventsFrame extends Standing, Stop, Omit<Moment, 'snapshot' | 'lost'>, Omit<Snapshot, 'events'> {
  /** What the scene's wall clock is set to, in seconds ahead of UTC. */
  readonly offset: number;
  readonly lanes: readonly LaneView[];
  readonly lost: readonly { readonly event: string; readonly count: number }[];
  /** At a change of the clocks, before its runs are made: those that were due in the time that it skips. */
  readonly inGap: readonly (Remark & { readonly kind: 'moved' })[];
  readonly working: Working | null;
}

export interface EventsRecord extends Standing {
  readonly records: readonly RunRecord[];
}

export interface ZoneHistory {
  readonly name: string;
  readonly offset: number;
  readonly changes: readonly ClockChange[];
}

export interface EventsTimeline {
  readonly length: number;
  /** The positions at which the playhead rests, and the clock at each. */
  readonly stops: readonly number[];
  readonly clocks: readonly number[];
  readonly landmarks: readonly number[];
  readonly pauses: readonly number[];
  /** The most lanes that any frame has. */
  readonly lanesMax: number;
  readonly report: LoadReport | null;
  readonly setupFailure: LoggedStatement | null;
}

interface Recording extends Played {
  readonly scene: EventsScene;
  readonly zone: Zone;
  readonly remarks: readonly (readonly Remark[])[];
  readonly stops: readonly Stop[];
}

const YEAR_SECONDS = 366 * DAY_SECONDS;

export function zoneHistory(name: string, from: number, to: number): ZoneHistory | null {
  const zone = findZone(name);
  return zone && { name, offset: zone.offsetAt(from), changes: clockChanges(zone, from, to) };
}

/** A wall time, given as seconds on that clock, as the server would read it. */
export function instantIn(name: string, wallSeconds: number): number | null {
  return toInstant(findZone(name) ?? UTC, fromWallSeconds(wallSeconds));
}

/** What a scene's set-up leaves, and each event's zone, without disturbing the scene that is being played. */
export function survey(scene: EventsScene): { readonly report: LoadReport | null; readonly zones: readonly string[] } {
  const { moments, report } = playScene({ ...scene, actions: [], length: 0 });
  return { report, zones: moments[0].snapshot.events.map(({ schedule }) => schedule.zone.name) };
}

function viewEvent({ event: { schedule, ...rest }, exists, ordinal }: Runs): EventView {
  const wall = (instant: number): string => timeTextIn(schedule.zone, instant);
  return {
    ...rest,
    exists,
    ordinal,
    event: fullName(rest),
    zone: schedule.zone.name,
    first: wall(schedule.kind === 'at' ? schedule.at : schedule.starts),
    ends: schedule.kind === 'every' && schedule.ends !== null ? wall(schedule.ends) : null,
  };
}

/** The last stop at or before a position, and the moments up to it. Between two moments only the clock has moved. */
function reach({ moments: all, stops }: Recording, position: number): { stop: Stop; moments: Moment[] } {
  const stop = stops.findLast((each) => each.position <= position) ?? stops[0];
  const moments = all.slice(0, Math.floor(stop.position) + 1);
  if (Number.isInteger(stop.position)) return { stop, moments };
  const [{ snapshot }, { change }] = all.slice(moments.length - 1, moments.length + 1);
  return { stop, moments: [...moments, { ...NOTHING, clock: stop.clock, change, snapshot }] };
}

export class EventsSession {
  private current: Recording | null = null;
  private lastFindings: { basis: Moment; to: number; findings: EventFinding[] } | null = null;

  play(scene: EventsScene): EventsTimeline {
    const { moments, report } = playScene(scene);
    const zone = findZone(scene.zone) ?? UTC;
    const remarks = remarksOn(moments, zone);
    const stops = stopsOf(moments, remarks);
    this.current = { moments, report, scene, zone, remarks, stops };
    const names = new Set(report?.vanished.map(fullName));
    for (const { snapshot } of moments) for (const event of snapshot.events) names.add(fullName(event));
    return {
      report,
      length: moments.length - 1,
      stops: stops.map(({ position }) => position),
      clocks: stops.map(({ clock }) => clock),
      landmarks: stops.filter(({ kind }) => kind === 'change').map(({ position }) => position),
      pauses: pausesOf(moments, remarks),
      lanesMax: names.size,
      setupFailure: moments[0].statements.find(({ answer }) => answer.error) ?? null,
    };
  }

  frame(position: number, { window, spareSeconds = 0, apartSeconds, selected }: EventsQuery): EventsFrame {
    const { scene, zone, remarks } = this.recording();
    const { stop, moments } = reach(this.recording(), position);
    const { snapshot, lost, ...moment } = moments[moments.length - 1];
    const marked = { from: window.from - spareSeconds, to: window.to + spareSeconds };
    const runs = runsOf(moments, Math.max(marked.to, moment.clock + YEAR_SECONDS));
    const scale = { window: marked, apartSeconds, zone, changes: clockChanges(zone, marked.from, marked.to) };
    const wanted = selected ?? {
      event: moment.firings[0] ? fullName(moment.firings[0]) : snapshot.queue[0]?.event,
      instant: moment.clock + (moment.firings[0] ? 1 : 0),
      which: 'next',
    };
    const explained = runs.find(({ event }) => fullName(event) === wanted.event);
    const awaited = stop.horizon < stop.clock ? remarks[Math.ceil(stop.position)] : [];
    return {
      ...moment,
      ...snapshot,
      ...stop,
      ...this.standing(moments, runs, window),
      offset: zone.offsetAt(stop.kind === 'eve' ? stop.horizon : stop.clock),
      lost: lost.map(({ event, runs: missed }) => ({ event, count: countRuns(missed) })),
      inGap: awaited.filter((remark) => remark.kind === 'moved'),
      lanes: runs.map((each) => viewLane(each, window, scale, scene.start)),
      working: explained ? workingOf(explained, wanted.instant, wanted.which, scene.start) : null,
    };
  }

  record(position: number): EventsRecord {
    const { stop, moments } = reach(this.recording(), position);
    const window = { from: this.recording().scene.start, to: stop.horizon };
    const runs = runsOf(moments, stop.clock);
    return { ...this.standing(moments, runs, window), records: runs.map((each) => recordOf(each, window)) };
  }

  csv(position: number, window: Window): ReturnType<typeof runsAsCsv> {
    return runsAsCsv(runsOf(reach(this.recording(), position).moments, window.to), window);
  }

  private recording(): Recording {
    assert(this.current, 'no scene is being played');
    return this.current;
  }

  private standing(moments: readonly Moment[], runs: readonly Runs[], window: Window): Standing {
    const { scene, zone, report } = this.recording();
    const { clock, snapshot } = moments[moments.length - 1];
    const existing = new Set(snapshot.events.map(fullName));
    const stillGone = report?.vanished.filter((name) => !existing.has(fullName(name))) ?? [];
    const [from, to] = [
      Math.min(window.from, scene.start) - YEAR_SECONDS,
      Math.max(window.to, clock) + 2 * YEAR_SECONDS,
    ];
    return {
      clock,
      scheduler: snapshot.scheduler,
      events: runs.map(viewEvent),
      answers: moments.slice(1).findLast(({ statements }) => statements.length > 0)?.statements ?? [],
      findings: [...findingsOf([], stillGone, clock, clock), ...this.findingsAhead(moments, window)],
      zone: { name: scene.zone, offset: zone.offsetAt(from), changes: clockChanges(zone, from, to) },
    };
  }

  /** Findings are of the events as the last action left them, so that one stays up while its surprise is played. */
  private findingsAhead(moments: readonly Moment[], window: Window): EventFinding[] {
    const basis = moments.findLast(({ action }) => action) ?? moments[0];
    const to = Math.max(window.to, basis.clock + YEAR_SECONDS);
    if (this.lastFindings?.basis !== basis || this.lastFindings.to !== to)
      this.lastFindings = { basis, to, findings: findingsOf(basis.snapshot.events, [], basis.clock, to) };
    return this.lastFindings.findings;
  }
}
