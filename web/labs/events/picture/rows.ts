/** The rows of the plot: one for each event, and one for each that a restore left out. */
import { counted } from '../../../components/wording';
import { intervalText, isReached, namingOf, scheduleText } from '../names';
import { cityOf } from '../time';
import type { EventsFrame, EventView, LaneView } from '../worker';

export interface Row {
  readonly event: string;
  readonly name: string;
  readonly hue: number;
  /** Its place among those that are scrolled into view. */
  readonly index: number;
  /** What to say under its name: the first that fits. */
  readonly remarks: readonly string[];
  readonly title: string;
  readonly state: 'enabled' | 'disabled' | 'gone';
  readonly count: string;
  readonly lane: LaneView | null;
}

function remarksOn(event: EventView, frame: EventsFrame, showsForecast: boolean): string[] {
  const { exists, status, zone, isRunnable } = event;
  if (!exists || status !== 'ENABLED') return [exists ? 'disabled' : 'dropped'];
  // The time of day that was stored is the very outcome, where it is not the one that was typed.
  const isSecret = (finding: EventsFrame['findings'][number]): boolean =>
    finding.event === event.event && finding.kind === 'moved-starts' && !isReached(finding, frame);
  const schedule = !showsForecast && frame.findings.some(isSecret) ? intervalText(event) : scheduleText(event);
  const brief = intervalText(event)
    .replace(/minutes?/, 'min')
    .replace(/^every (hour|day)$/, (_, unit) => (unit === 'day' ? 'daily' : 'hourly'));
  const where = zone === frame.zone.name ? '' : `, in ${cityOf(zone)}`;

  const tight = where.replace(', in', '');
  const full = [
    `${schedule}${where}`,
    `${schedule.replace(intervalText(event), brief)}${tight}`,
    `${brief}${where}`,
    `${brief}${tight}`,
  ];
  return isRunnable ? full : [`${full[0]} · body not run`, ...full];
}

export const rowCount = ({ events, findings }: EventsFrame): number =>
  events.length + findings.filter(({ kind }) => kind === 'vanishes').length;

export function rowsOf(frame: EventsFrame, first: number, shown: number, showsForecast: boolean): Row[] {
  const own = frame.events.slice(first, first + shown).map((event, i): Omit<Row, 'index'> => {
    const lane = frame.lanes[first + i];
    const runs = showsForecast ? lane.count : lane.pastCount;
    return {
      ...namingOf(event.event, frame),
      event: event.event,
      remarks: remarksOn(event, frame, showsForecast),
      title: `${event.event}: ${scheduleText(event)}, in ${event.zone}. ${counted(runs, 'run')} in view.${event.isRunnable ? '' : ' Its body is not run here.'}`,
      state: !event.exists ? 'gone' : event.status === 'ENABLED' ? 'enabled' : 'disabled',
      count: runs < 10_000 ? counted(runs, 'run') : runs.toLocaleString('en', { notation: 'compact' }).concat(' runs'),
      lane,
    };
  });
  const lost = frame.findings
    .filter(({ kind }) => kind === 'vanishes')
    .slice(Math.max(0, first - frame.events.length))
    .map(({ event, text }): Omit<Row, 'index'> => {
      return {
        event,
        name: event,
        hue: 0,
        remarks: ['not restored'],
        title: `${event} ${text}`,
        state: 'gone',
        count: '',
        lane: null,
      };
    });
  return [...own, ...lost].slice(0, shown).map((row, index) => ({ ...row, index }));
}
