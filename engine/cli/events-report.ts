/** What `latchwork events` prints. */
import type { LoadReport } from '../files/dumps/index';
import { type EventFinding, fullName } from '../scenes/events/findings';
import { durationText, timeTextIn } from '../scenes/events/time-text';
import type { ScheduledEvent } from '../server/scheduler/status';
import { countRuns, eachRun, type Stretch } from '../time/forecast';
import { boxedTable } from './boxed-table';

export interface EventRuns {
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

export function printJson({ runs, findings, problems, notes }: Report): void {
  const firings = Object.fromEntries(
    runs.map(({ event, stretches }) => [fullName(event), Array.from(eachRun(stretches), isoText)]),
  );
  const timed = findings.map((finding) => ({ ...finding, instant: finding.instant && isoText(finding.instant) }));
  console.log(JSON.stringify({ firings, findings: timed, problems, notes }));
}

export function printReport({ runs, findings, notes }: Report): void {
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
