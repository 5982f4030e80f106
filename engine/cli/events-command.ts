/**
 * `latchwork events`: loads a file's events into a new server whose clock stands at `--from`, and prints their runs.
 */

import { DateTime } from 'luxon';
import { type LoadReport, loadEvents, looksLikeEvents } from '../files/dumps/load-events';
import { type EventFinding, findingsOf, fullName } from '../scenes/events/findings';
import { durationText, timeTextIn } from '../scenes/events/time-text';
import { createUsualServer } from '../scenes/usual-server';
import { switchScheduler } from '../server/events/lifecycle';
import { schedulerState } from '../server/events/state';
import { listEvents, type ScheduledEvent } from '../server/scheduler/status';
import { runAlone } from '../threads/thread';
import { countRuns, eachRun, forecast, type Stretch } from '../time/forecast';
import { findZone, INSTANT_MAX } from '../time/zone';
import { displayName, readDump, UnusableInput } from './input';
import { boxedTable } from './output';

interface EventRuns {
  event: ScheduledEvent;
  stretches: readonly Stretch[];
}

interface Report {
  runs: EventRuns[];
  findings: EventFinding[];
  problems: LoadReport['problems'];
  notes: string[];
}

/** Enough for a daily job's year. */
const RUNS_LISTED_MAX = 400;

const isoText = (instant: number): string => new Date(instant * 1000).toISOString().replace('.000', '');
const countText = (count: number): string => `${count.toLocaleString('en')} ${count === 1 ? 'run' : 'runs'}`;

/** Names come from the user's file, and must not move the terminal's cursor. */
const printable = (text: string): string => text.replace(/\p{Cc}/gu, '?');

function printJson({ runs, findings, problems, notes }: Report): void {
  const firings = Object.fromEntries(
    runs.map(({ event, stretches }) => [fullName(event), Array.from(eachRun(stretches), isoText)]),
  );
  const timed = findings.map((finding) => ({ ...finding, instant: finding.instant && isoText(finding.instant) }));
  console.log(JSON.stringify({ firings, findings: timed, problems, notes }));
}

function printReport({ runs, findings, notes }: Report): void {
  for (const each of runs) console.log(`${describeRuns(each)}\n`);
  for (const { title, event, text, fix } of findings)
    console.log(`${title}: ${printable(event)} ${text}\n  Fix: ${fix}\n`);
  for (const note of notes) console.log(printable(note));
  if (runs.length > 0)
    console.log(`These runs rest on this Node's zone data (${process.versions.tz}). The server's may differ.`);
}

function describeRuns({ event, stretches }: EventRuns): string {
  const { interval, schedule, status } = event;
  const count = countRuns(stretches);
  const rhythm = interval ? `every ${interval.value} ${interval.unit}` : 'once';
  const heading = `${printable(fullName(event))}: ${rhythm}, ${schedule.zone.name}, ${status === 'ENABLED' ? countText(count) : status}`;
  if (count === 0) return heading;
  const wall = (instant: number): string => timeTextIn(schedule.zone, instant);
  if (count <= RUNS_LISTED_MAX) {
    return `${heading}\n${boxedTable(
      ['UTC', 'Wall clock'],
      Array.from(eachRun(stretches), (run) => [isoText(run), wall(run)]),
    )}`;
  }
  const rows = stretches.map(({ first, every, count }) => {
    const last = first + (count - 1) * every;
    return [
      isoText(first),
      wall(first),
      isoText(last),
      wall(last),
      String(count),
      count > 1 ? durationText(every) : '',
    ];
  });
  return `${heading}\n${boxedTable(['First, UTC', 'Wall clock', 'Last, UTC', 'Wall clock', 'Runs', 'Apart'], rows)}`;
}

interface EventsOptions {
  from: string;
  to: string;
  systemZone?: string;
  json?: boolean;
}

const POOL_BYTES = 256 * 2 ** 20;
const JSON_RUNS_MAX = 5_000_000;

/** A time without an offset is in UTC, wherever the command runs. */
function instantOf(option: string, text: string): number {
  const time = DateTime.fromISO(text.replace(' ', 'T'), { zone: 'utc' });
  if (/^\d{4}-\d\d-\d\d/.test(text) && time.isValid) return Math.floor(time.toSeconds());
  throw new UnusableInput(`${option}: '${text}' is not a time such as 2027-03-14 or 2027-03-14T07:00:00Z`);
}

export async function eventsCommand(file: string, options: EventsOptions): Promise<number> {
  const { systemZone, json } = options;
  const [from, to] = [instantOf('--from', options.from), instantOf('--to', options.to)];
  if (from < 1 || from > INSTANT_MAX)
    throw new UnusableInput("--from: the server's clock runs from 1970-01-01T00:00:01Z to 2038-01-19T03:14:07Z");
  if (to < from) throw new UnusableInput('--to lies before --from');
  if (systemZone !== undefined && !findZone(systemZone))
    throw new UnusableInput(`--system-zone: '${systemZone}' is not a zone such as Europe/Berlin`);

  const text = await readDump(file);
  const server = createUsualServer({ poolBytes: POOL_BYTES, now: () => from, systemZone, scheduler: 'ON' });
  const { vanished, problems, advice } = loadEvents(server, text);
  if (advice && !looksLikeEvents(text)) throw new UnusableInput(`${displayName(file)}: ${advice}`);
  const notes = advice ? [advice] : [];
  if (schedulerState(server) !== 'ON')
    notes.push('The file leaves the scheduler off. These are the runs once it is switched on.');
  runAlone(server.thread, switchScheduler(server, server.thread, 'ON'));

  // An AT that has passed is still in the queue, and runs at once.
  const events = runAlone(server.thread, listEvents(server)).map((event) => ({
    ...event,
    next: event.next && Math.max(event.next, from),
  }));
  const onHostClock = events.filter(({ schedule }) => schedule.zone.name === 'SYSTEM').map(fullName);
  if (systemZone === undefined && onHostClock.length > 0) {
    notes.push(
      `The host's zone (SYSTEM) is taken to be UTC for ${onHostClock.join(', ')}. If it is not, give --system-zone.`,
    );
  }
  const runs = events.map(
    (event): EventRuns => ({
      event,
      stretches: event.next === null ? [] : forecast(event.schedule, event.next, to).stretches,
    }),
  );
  const total = countRuns(runs.flatMap(({ stretches }) => stretches));
  if (json && total > JSON_RUNS_MAX) {
    const [count, most] = [total, JSON_RUNS_MAX].map((number) => number.toLocaleString('en'));
    throw new UnusableInput(
      `there are ${count} runs, and --json lists at most ${most}; shorten the period, or leave out --json for a summary`,
    );
  }

  for (const { line, message } of problems) console.error(`${displayName(file)}:${line}: ${message}`);
  const report = { runs, findings: findingsOf(events, vanished, from, to), problems, notes };
  if (json) printJson(report);
  else printReport(report);
  return problems.length > 0 ? 1 : 0;
}
