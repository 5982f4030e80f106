/** The lab's sentences: for the run as a whole, for one entry of its trace, and for one step of a recovery. */
import { counted, grouped } from '../../components/wording';
import { type Sentence, say } from '../../player/sentence';
import type { Activity, LiveFrame, LiveVerdict, RecoveryEvent, ThreadFrame } from '../../workers/live';
import type { LiveState } from './store';

export const ACTIVITIES: Readonly<Record<Exclude<Activity, 'idle'>, string>> = {
  running: 'no latch',
  S: 'S latch',
  X: 'X latch',
  reshaping: 'X on the tree',
  'latch-wait': 'waits for a latch',
  'row-wait': 'waits for a row lock',
  'lock-wait': 'waits for another lock',
};

export const hueOf = ({ role, id }: ThreadFrame): string => `hue-${role === 'connection' ? 1 + ((id - 1) % 5) : 0}`;
export const shortName = ({ role, id }: ThreadFrame): string => (role === 'connection' ? `C${id}` : role);

export function nameOf(id: number, { threads }: LiveFrame): string {
  const thread = threads.find((each) => each.id === id);
  return thread ? shortName(thread) : 'the lab';
}

export function doingText({ beat, wait }: ThreadFrame, frame: LiveFrame): string {
  if (wait)
    return `waits for ${wait.name}${wait.blockers.length > 0 ? ` of ${wait.blockers.map((id) => nameOf(id, frame)).join(', ')}` : ''}`;
  if (!beat || beat.activity === 'idle') return 'idle';
  const held = beat.holds.map(({ hold, page }) => (hold.startsWith('page') ? `${hold.at(-1)} ${page.number}` : hold));
  return [beat.verb ?? [], held.join(', ') || []].flat().join(' · ') || 'working';
}

function beatText(frame: LiveFrame): Sentence {
  const { beat, threads, pictures } = frame;
  const thread = threads.find(({ id }) => id === beat?.thread);
  if (!beat || !thread) return ['This is as far back as the trace reaches.'];
  const [who, latest] = [shortName(thread), beat.holds.at(-1)?.hold ?? 'page S'];
  const page = `page ${beat.page.number}${beat.page.space === pictures?.tree.index.space ? '' : ' of another table'}`;
  const latched =
    beat.latch === 'page' ? page : beat.latch === 'tree' ? `the tree whose root is ${page}` : 'the file space';
  switch (beat.kind) {
    case 'statement':
      return say`${who} begins ${[beat.verb === 'SQL' ? 'a statement' : `its next ${beat.verb}`]}.`;
    case 'taken':
      return say`${who} takes an ${`${latest.at(-1)} latch`} on ${[latched]}.`;
    case 'released':
      return say`${who} lets go of ${[latched]}.`;
    case 'split':
    case 'merge':
      return say`${who} ${`${beat.kind}s`} ${[page]}, with the whole tree to itself.`;
    case 'woke':
      return say`${who} wakes up.`;
    case 'idle':
      return say`${who} has nothing to do.`;
    default:
      return say`${who} ${[doingText(thread, frame)]}.`;
  }
}

export function recoveryText(event: RecoveryEvent): Sentence {
  switch (event.kind) {
    case 'disk-read':
      return say`Only the disk and the log have survived. ${counted(event.pages, 'page')} are read back, and replay starts at the last checkpoint.`;
    case 'redo': {
      const where = event.page ? ` for page ${event.page.number} of tablespace ${event.page.space}` : '';
      return say`The ${event.type} record${[where]}${[event.applied ? ' is replayed.' : ' is skipped: the disk’s page has it already.']}`;
    }
    case 'torn-tail':
      return say`The last ${counted(event.bytes, 'byte')} are a mini-transaction that was never completed. They are ${'dropped'}.`;
    case 'undo':
      return say`Statement ${event.statement} never finished. A record that it had ${[event.what]} in ${[event.index]} is ${event.what === 'inserted' ? 'removed' : 'put back'}.`;
    case 'purged':
      return say`${counted(event.records, 'record')} that finished statements had marked ${[event.records === 1 ? 'is' : 'are']} purged.`;
    case 'reloaded':
      return say`The ${event.what} ${[event.what === 'catalog' ? 'is' : 'are']} loaded again from the tables: ${[counted(event.count, 'entry', 'entries')]}.`;
  }
}

function verdictText({ violations, rows, acknowledgedRows, ledgerSkipped }: LiveVerdict): Sentence {
  if (violations.length > 0) return say`${counted(violations.length, 'check')} failed. ${[violations[0]]}`;
  if (ledgerSkipped)
    return say`Every page and tree is ${'valid'}. The console has changed live.orders, so its rows are not compared with the clients’.`;
  return say`Every check passes. The table has ${counted(rows, 'row')}, and the clients count on ${grouped(acknowledgedRows)}.`;
}

export function narrate({ phase, frame, recovery, verdict, settings }: LiveState, isAtEnd: boolean): Sentence {
  const event = recovery?.events.at(-1);
  if (verdict && isAtEnd) return say`${[phase === 'recovered' ? 'Recovered. ' : 'Stopped. ']}${verdictText(verdict)}`;
  if (phase === 'recovered')
    return event ? recoveryText(event) : say`Every worker has been ${'killed'}, and all that was in memory is gone.`;
  if (frame && !isAtEnd) return beatText(frame);
  return {
    preparing: ['Setting the server up…'],
    ready: say`${counted(settings.connections, 'connection')} will work on one table, each on a real thread, beside purge, the monitor and the event scheduler.`,
    running: say`The server is ${'running'}. The pictures are samples; pause to go through its last moments one latch at a time.`,
    pausing: ['Waiting for every thread to reach a safe point…'],
    paused: say`Every thread is ${'frozen'}, with the latches that it had. Step back, or drag in the swimlanes.`,
    stopping: ['The threads are finishing their statements…'],
    stopped: [],
    recovering: ['Every worker has been killed. Recovering…'],
    failed: ['The run is over. Reset to start again.'],
  }[phase];
}
