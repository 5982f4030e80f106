import { countRuns, eachRun, within } from '../../time/forecast';
import { UTC } from '../../time/zone';
import type { Runs } from './lanes';
import type { Window } from './marks';
import { timeTextIn } from './time-text';

const CSV_RUNS_MAX = 1_000_000;

/** A spreadsheet would run a cell that starts like a formula; an apostrophe makes it text. */
function cell(text: string): string {
  return `"${text.replace(/^(?=\s*[=+\-@]|[\t\r])/, "'").replaceAll('"', '""')}"`;
}

/** The runs in a window, in order of time, or why there are too many. */
export function runsAsCsv(lanes: readonly Runs[], { from, to }: Window): { csv: string } | { problem: string } {
  const inWindow = lanes.map(({ event, past, coming }) => ({
    event,
    stretches: within([...past, ...coming], from, to),
  }));
  const count = inWindow.reduce((sum, { stretches }) => sum + countRuns(stretches), 0);
  if (count > CSV_RUNS_MAX) {
    return {
      problem: `This window has ${count.toLocaleString('en')} runs, and a spreadsheet holds about ${CSV_RUNS_MAX.toLocaleString('en')}. Zoom in first.`,
    };
  }
  const runs = inWindow.flatMap(({ event, stretches }) =>
    Array.from(eachRun(stretches), (instant) => ({ event, instant })),
  );
  const rows = runs
    .sort((a, b) => a.instant - b.instant)
    .map(({ event: { database, name, schedule }, instant }) => {
      const times = [UTC, schedule.zone].map((zone) => timeTextIn(zone, instant));
      return [database, name, ...times, schedule.zone.name].map(cell).join(',');
    });
  // The byte-order mark tells spreadsheets that this is UTF-8.
  return { csv: `\ufeff${['schema,event,utc,local,zone', ...rows].join('\r\n')}\r\n` };
}
