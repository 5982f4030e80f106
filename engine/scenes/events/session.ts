/** Plays scenes of the Events lab and serves their frames. */
import type { LoadReport } from '../../files/dumps/index';
import type { ScheduledEvent } from '../../server/events/index';
import { assert } from '../../threads/assert';
import { countRuns } from '../../time/forecast';
import { DAY_SECONDS, fromWallSeconds } from '../../time/wall-time';
import { type ClockChange, clockChanges, findZone, toInstant, UTC } from '../../time/zone';
import type { LoggedStatement } from '../script-log';
import { runsAsCsv } from './csv';
import { type EventFinding, findingsOf, fullName } from './findings';
import { type LaneView, runsOf, viewLane, type Window } from './lanes';
import { type Moment, type Played, playScene } from './playing';
import type { EventsScene } from './scene';
import type { Snapshot } from './snapshot';
import { timeTextIn } from './time-text';
import { type Working, workingOf } from './working';

/** An event without its zone's functions, with times as wall times in that zone. */
export interface EventView extends Omit<ScheduledEvent, 'schedule'> {
  readonly event: string;
  readonly exists: boolean;
  readonly zone: string;
  /** STARTS, or the one time of an AT event. */
  readonly first: string;
  readonly ends: string | null;
}

export interface EventsQuery {
  readonly position: number;
  readonly window: Window;
  /** Runs closer than this are drawn as a band. */
  readonly apartSeconds: number;
  readonly selected: { readonly event: string; readonly instant: number; readonly which: 'nearest' | 'next' } | null;
}

export interface EventsFrame extends Omit<Moment, 'snapshot' | 'lost'>, Omit<Snapshot, 'events'> {
  readonly window: Window;
  readonly events: readonly EventView[];
  readonly lanes: readonly LaneView[];
  readonly lost: readonly { readonly event: string; readonly count: number }[];
  readonly before: Pick<Snapshot, 'queue' | 'tables'>;
  /** The answers to the latest SQL up to here. */
  readonly answers: readonly LoggedStatement[];
  readonly findings: readonly EventFinding[];
  readonly working: Working | null;
  /** The scene's zone: its offset long before the window, and its changes from then until long after. */
  readonly zone: ZoneHistory;
}

export interface ZoneHistory {
  readonly name: string;
  readonly offset: number;
  readonly changes: readonly ClockChange[];
}

export interface EventsTimeline {
  readonly clocks: readonly number[];
  readonly landmarks: readonly number[];
  readonly report: LoadReport | null;
  readonly setupFailure: LoggedStatement | null;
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

function viewEvent({ schedule, ...rest }: ScheduledEvent, exists: boolean): EventView {
  const wall = (instant: number): string => timeTextIn(schedule.zone, instant);
  const ends = schedule.kind === 'every' && schedule.ends !== null ? wall(schedule.ends) : null;
  return {
    ...rest,
    exists,
    ends,
    event: fullName(rest),
    zone: schedule.zone.name,
    first: wall(schedule.kind === 'at' ? schedule.at : schedule.starts),
  };
}

export class EventsSession {
  private current: (Played & { scene: EventsScene }) | null = null;

  play(scene: EventsScene): EventsTimeline {
    const { moments, report } = playScene(scene);
    this.current = { moments, report, scene };
    return {
      report,
      clocks: moments.map(({ clock }) => clock),
      landmarks: moments.flatMap(({ change }, position) => (change ? [position] : [])),
      setupFailure: moments[0].statements.find(({ answer }) => answer.error) ?? null,
    };
  }

  frame({ position, window, apartSeconds, selected }: EventsQuery): EventsFrame {
    assert(this.current, 'no scene is being played');
    const { scene, report } = this.current;
    const moments = this.current.moments.slice(0, position + 1);
    const { snapshot, lost, ...moment } = moments[moments.length - 1];
    const { events, ...rest } = snapshot;
    const { queue, tables } = moments.at(-2)?.snapshot ?? snapshot;
    const runs = runsOf(moments, Math.max(window.to, moment.clock + YEAR_SECONDS));

    // Findings are of the events as the last action left them, so that one stays up while its surprise is played.
    const basis = moments.findLast(({ action }) => action) ?? moments[0];
    const vanished = report?.vanished ?? [];
    const stillGone = vanished.filter((name) => !events.some((event) => fullName(event) === fullName(name)));
    const wanted = selected ?? {
      event: moment.firings[0] ? fullName(moment.firings[0]) : snapshot.queue[0]?.event,
      instant: moment.clock + (moment.firings[0] ? 1 : 0),
      which: 'next',
    };
    const explained = runs.find(({ event }) => fullName(event) === wanted.event);
    const [from, to] = [
      Math.min(window.from, scene.start) - YEAR_SECONDS,
      Math.max(window.to, moment.clock) + 2 * YEAR_SECONDS,
    ];
    return {
      ...moment,
      ...rest,
      window,
      before: { queue, tables },
      lost: lost.map(({ event, runs: missed }) => ({ event, count: countRuns(missed) })),
      answers: moments.slice(1).findLast(({ statements }) => statements.length > 0)?.statements ?? [],
      events: runs.map(({ event, exists }) => viewEvent(event, exists)),
      lanes: runs.map((each) => viewLane(each, window, apartSeconds, scene.start)),
      findings: findingsOf(
        basis.snapshot.events,
        stillGone,
        basis.clock,
        Math.max(window.to, basis.clock + YEAR_SECONDS),
      ),
      working: explained ? workingOf(explained, wanted.instant, wanted.which, scene.start) : null,
      zone: zoneHistory(scene.zone, from, to) ?? { name: 'UTC', offset: 0, changes: [] },
    };
  }

  csv(position: number, window: Window): ReturnType<typeof runsAsCsv> {
    assert(this.current, 'no scene is being played');
    return runsAsCsv(runsOf(this.current.moments.slice(0, position + 1), window.to), window);
  }
}
