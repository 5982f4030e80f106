/** One sentence for each step of a scene. */
import { sum } from 'd3-array';
import { answerLine, counted } from '../../components/wording';
import { inHue, type Sentence, say } from '../../player/sentence';
import type { Step } from '../kit/lab-types';
import type { Narration } from '../kit/projector';
import { namingOf, schedulesIn } from './names';
import { cityOf, clockText, DAY, durationText, HOUR, longDate, timeNear, wallOf } from './time';
import type { EventsApi, EventsFrame, Remark } from './worker';

const NAMES_SHOWN = 4;
const REMARKS_TOLD = 2;
const MILLISECONDS = { run: 1500, longWait: 2000, change: 2500 } as const;

function namesOf(events: readonly string[], frame: EventsFrame): Sentence {
  const names = events.slice(0, NAMES_SHOWN).map((event) => {
    const { name, hue } = namingOf(event, frame);
    return inHue(name, hue);
  });
  const parts = events.length > NAMES_SHOWN ? [...names, [`${events.length - NAMES_SHOWN} more`]] : names;
  return parts.flatMap((name, i) => [i === 0 ? '' : i === parts.length - 1 ? ' and ' : ', ', ...name]);
}

const verb = (subjects: readonly unknown[], one: string, many: string): Sentence => [subjects.length > 1 ? many : one];

/** What a statement did to the events, if anything. */
function changesText(before: EventsFrame, after: EventsFrame): Sentence {
  const [old, now] = [before, after].map(schedulesIn);
  const told = (events: readonly string[], frame: EventsFrame, what: string): Sentence =>
    events.length > 0 ? say` ${namesOf(events, frame)} ${verb(events, 'is', 'are')} ${[what]}.` : [];
  const [was, is] = [[...old.keys()], [...now.keys()]];
  return [
    ...told(
      is.filter((event) => !old.has(event)),
      after,
      'created',
    ),
    ...told(
      is.filter((event) => old.has(event) && old.get(event) !== now.get(event)),
      after,
      'changed',
    ),
    ...told(
      was.filter((event) => !now.has(event)),
      before,
      'dropped',
    ),
  ];
}

function actionText({ before, after: frame }: Step<EventsApi>): Sentence {
  const { action, statements, scheduler, queue, offset, clock, lost } = frame;
  const answer = statements.at(-1)?.answer;
  if (action?.kind === 'sql' && answer?.error)
    return say`The statement fails with ${`error ${answer.error.code}`}: ${[answer.error.message]}`;
  if (action?.kind === 'jump') {
    const missed = sum(lost, ({ count }) => count);
    const overdue =
      scheduler === 'ON' && queue.some(({ at }) => at <= clock) ? ' Each overdue event will run once, at once.' : '';
    return say`The clock jumps to ${`${longDate(clock + offset)}, ${clockText(clock + offset)}`}.${[overdue]}${missed > 0 ? say` ${counted(missed, 'run')} will never happen.` : []}`;
  }
  if (action?.kind === 'restart' && scheduler === 'DAMAGED')
    return say`The server starts, but finds its system tables ${'damaged'}. No event is loaded, and event statements fail.`;
  const [warning] = answer?.warnings ?? [];
  if (answer && warning)
    return say`${[answerLine(answer)]}, with ${`${warning.level.toLowerCase()} ${warning.code}`}: ${[warning.message]}`;
  const what =
    action?.kind === 'restart'
      ? 'The server restarts, and the queue is planned afresh from mysql.event'
      : answer
        ? answerLine(answer)
        : 'Nothing to run';
  return say`${[what]}.${changesText(before, frame)} The scheduler is ${scheduler}, with ${counted(queue.length, 'event')} in the queue.`;
}

function remarkText(remark: Remark, frame: EventsFrame): Sentence {
  const name = frame.firings.length > 1 ? namesOf([remark.event], frame) : ['It'];
  switch (remark.kind) {
    case 'silent':
      return [];
    case 'resumed':
      return say` ${name} had not run for ${durationText(remark.sinceSeconds)}.`;
    case 'kept-time':
      return say` ${name} has kept its time of day, by waiting ${durationText(remark.sinceSeconds)}.`;
    case 'drifted':
      return say` ${name} keeps to UTC, so on the wall clock it is now ${`${durationText(Math.abs(remark.bySeconds))} ${remark.bySeconds > 0 ? 'late' : 'early'}`}.`;
    case 'moved':
      return remark.slots > 1
        ? say` ${name} has ${counted(remark.slots, 'run')} merged into one.`
        : say` ${name} was due at ${clockText(remark.slotWall)}, which never came.`;
    case 'moved-starts':
      return say` ${name} starts here, at the end of the skipped time.`;
    case 'stays-moved':
      return say` ${name} counts from its stored start, so it keeps this time ${'for good'}.`;
    case 'extra':
      return say` ${name} stepped on from the last day of a short month, so this is an ${'extra run'}.`;
  }
}

function fateText(frame: EventsFrame, names: readonly string[]): Sentence {
  const { firings, queue, zone, clock, offset, findings } = frame;
  const ended = firings.findIndex(({ fate }) => fate !== 'requeued');
  if (ended >= 0) {
    const isLimit = findings.some(({ kind, event }) => kind === 'year-2038' && event === names[ended]);
    const why = isLimit ? 'would next run past the last second that the server can count' : 'has no next run';
    return say`. ${names.length > 1 ? namesOf([names[ended]], frame) : ['It']} ${[why]}, and is ${firings[ended].fate}.`;
  }
  const next = queue.find(({ event }) => event === names[0])?.at;
  // A time beyond a change, or weeks away, may be the very surprise that the scene is coming to.
  const isRoutine = next !== undefined && next - clock <= DAY && wallOf(zone, next) === next + offset;
  if (names.length > 1 || !isRoutine) return say`, and ${verb(names, 'goes', 'go')} back in the queue.`;
  return say`, and is queued for ${timeNear(wallOf(zone, next), clock + offset)}.`;
}

function firingsText({ before, after }: Step<EventsApi>): Sentence {
  const { firings, clock, offset, remarks } = after;
  const names = firings.map(({ database, name }) => `${database}.${name}`);
  const when = timeNear(clock + offset, before.clock + before.offset).replace(/ (?=[\d:]+$)/, ' at ');
  const lead = say`${namesOf(names, after)} ${verb(names, 'runs', 'run')} ${[when.includes(' at ') ? 'on' : 'at']} ${when}${[firings[0].plannedFor < clock ? ', late' : '']}`;
  const told = remarks.filter(({ kind }) => kind !== 'silent').slice(0, REMARKS_TOLD);
  const failure = firings.find(({ outcome }) => outcome !== 'ran');
  const aside = !failure
    ? ''
    : ` The body of ${failure.name} ${failure.outcome === 'failed' ? `fails: ${failure.message}` : 'is not run here.'}`;
  const isPlain = told.length === 0 || firings.some(({ fate }) => fate !== 'requeued');
  return [
    ...lead,
    ...(isPlain ? fateText(after, names) : ['.']),
    ...told.flatMap((each) => remarkText(each, after)),
    aside,
  ];
}

function silenceText(frame: EventsFrame): Sentence {
  const silent = frame.remarks.filter(({ kind }) => kind === 'silent').map(({ event }) => event);
  if (silent.length === 0) return [];
  // In the host's zone the silent pass is the first.
  const isAgain = frame.zone.changes.some(
    ({ instant }) => instant <= frame.horizon && frame.horizon - instant < 3 * HOUR,
  );
  const why = isAgain ? 'these times have had their runs already' : 'these times count only when they come again';
  return say` ${namesOf(silent, frame)} ${verb(silent, 'stays', 'stay')} ${'silent'}: ${[why]}.`;
}

function timeText(step: Step<EventsApi>): Sentence {
  const { after } = step;
  const { kind, change, clock, offset, zone, firings, lost, scheduler, queue, inGap } = after;
  const [city, wall] = [[cityOf(zone.name)], clock + offset];
  const way = change && change.after > change.before ? 'forward' : 'back';
  if (kind === 'eve') {
    const due = inGap.map(({ event }) => event);
    const waiting =
      due.length > 0 ? say` ${namesOf(due, after)} ${verb(due, 'is', 'are')} due in the time that they will skip.` : [];
    return say`It is ${timeNear(wall, step.before.clock + step.before.offset)} in ${city}, the moment when the clocks are put ${[way]}.${waiting}${silenceText(after)}`;
  }
  if (kind === 'change' && change)
    return say`The ${[`clocks go ${way}`]}, from ${clockText(clock + change.before)} to ${clockText(clock + change.after)}. Real time, in UTC, goes straight on.`;
  if (firings.length > 0) return [...firingsText(step), ...silenceText(after)];
  if (lost.length > 0) {
    const events = lost.map(({ event }) => event);
    return say`The scheduler is ${scheduler}, so the run of ${namesOf(events, after)} is ${'lost'}.`;
  }
  if (after.remarks.length > 0) return say`The clock reaches ${clockText(wall)}, and${silenceText(after)}`;
  const state = scheduler === 'ON' ? 'to run' : `in the queue, and the scheduler is ${scheduler}`;
  return say`It is ${clockText(wall)} on ${[longDate(wall)]} in ${city}. ${queue.length === 0 ? 'No job' : counted(queue.length, 'job')} ${verb(queue, 'waits', 'wait')} ${[state]}.`;
}

export function narrate(step: Step<EventsApi>): Narration {
  const { before, after } = step;
  const isChange = after.kind === 'change';
  return {
    sentence: after.action ? actionText(step) : timeText(step),
    isDecisive: isChange || after.remarks.length > 0,
    motionMilliseconds: MILLISECONDS[isChange ? 'change' : after.clock - before.clock > HOUR / 2 ? 'longWait' : 'run'],
  };
}
