/** One sentence for each moment of a scene. */
import { answerLine } from '../../components/widgets/AnswerView';
import { counted } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import type { EventsFrame, EventView } from '../../workers/events';
import { cityOf, clockText, durationText, longDate, timeNear, wallOf } from './time';

const NAMES_SHOWN = 4;

/** Without its schema, unless another event has the same name. */
export function shortName(event: string, { events }: EventsFrame): string {
  const name = events.find((each) => each.event === event)?.name;
  return name !== undefined && events.filter((each) => each.name === name).length === 1 ? name : event;
}

export function scheduleText({ interval, first }: EventView): string {
  if (!interval) return `once, ${first.slice(0, 16)}`;
  const unit = interval.unit.toLowerCase();
  const every = interval.value === '1' ? unit : `${interval.value} ${unit}${unit.includes('_') ? '' : 's'}`;
  return `every ${every}${/^(day|week|month|quarter|year)$/.test(unit) ? ` at ${first.slice(11, 16)}` : ''}`;
}

function namesOf(events: readonly string[], frame: EventsFrame): string {
  const names = events.slice(0, NAMES_SHOWN).map((event) => shortName(event, frame));
  return `${names.join(', ')}${events.length > NAMES_SHOWN ? ` and ${events.length - NAMES_SHOWN} more` : ''}`;
}

function actionText(frame: EventsFrame): Sentence {
  const { action, statements, scheduler, queue, zone, clock, lost } = frame;
  const answer = statements.at(-1)?.answer;
  if (action?.kind === 'sql' && answer?.error)
    return say`The statement fails with ${`error ${answer.error.code}`}: ${[answer.error.message]}`;
  if (action?.kind === 'jump') {
    const missed = lost.reduce((sum, { count }) => sum + count, 0);
    const overdue =
      scheduler === 'ON' && queue.some(({ at }) => at <= clock) ? ' Each overdue event will run once, at once.' : '';
    return say`The clock jumps to ${`${longDate(wallOf(zone, clock))}, ${clockText(wallOf(zone, clock))}`}.${[overdue]}${missed > 0 ? say` ${counted(missed, 'run')} will never happen.` : []}`;
  }
  if (action?.kind === 'restart' && scheduler === 'DAMAGED')
    return say`The server starts, but finds its system tables ${'damaged'}. No event is loaded, and event statements fail.`;
  const what =
    action?.kind === 'restart'
      ? 'The server restarts, and the queue is planned afresh from mysql.event'
      : answer
        ? answerLine(answer)
        : 'Nothing to run';
  return say`${[what]}. The scheduler is ${scheduler}, with ${counted(queue.length, 'event')} in the queue.`;
}

function firingsText(frame: EventsFrame): Sentence {
  const { firings, zone, clock, queue } = frame;
  const names = firings.map(({ database, name }) => `${database}.${name}`);
  const wall = wallOf(zone, clock);
  const [{ fate, plannedFor }] = firings;
  const next = queue.find(({ event }) => event === names[0])?.at;
  const whose = firings.length > 1 ? `${shortName(names[0], frame)}’s next` : 'Its next';
  const after =
    fate === 'requeued' && next !== undefined
      ? say`${[whose]} is at ${timeNear(wallOf(zone, next), wall)}, ${durationText(next - clock)} of real time away.`
      : say`${[firings.length > 1 ? shortName(names[0], frame) : 'It']} has no next run, and is ${fate}.`;
  const failure = firings.find(({ outcome }) => outcome !== 'ran');
  const aside = failure
    ? failure.outcome === 'failed'
      ? ` The body of ${failure.name} fails: ${failure.message}`
      : ` The body of ${failure.name} is not run here.`
    : '';
  return say`${namesOf(names, frame)} ${[firings.length > 1 ? 'run' : 'runs']} at ${clockText(wall)}${[plannedFor < clock ? ', late' : '']}. ${after}${[aside]}`;
}

export function narrate(frame: EventsFrame): Sentence {
  const { action, change, firings, lost, zone, clock, scheduler, queue } = frame;
  if (action) return actionText(frame);
  const parts = [
    ...(change
      ? say`The clocks go ${change.after > change.before ? 'forward' : 'back'}, from ${[clockText(clock + change.before)]} to ${[clockText(clock + change.after)]}. `
      : []),
    ...(firings.length > 0 ? firingsText(frame) : []),
    ...(lost.length > 0
      ? say`The scheduler is ${scheduler}, so the run of ${namesOf(
          lost.map(({ event }) => event),
          frame,
        )} is ${'lost'}.`
      : []),
  ];
  const wall = wallOf(zone, clock);
  return parts.length > 0
    ? parts
    : say`It is ${`${longDate(wall)}, ${clockText(wall)}`} in ${[cityOf(zone.name)]}. The scheduler is ${scheduler}, with ${counted(queue.length, 'event')} in the queue.`;
}
