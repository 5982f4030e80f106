// What `mariadb-admin debug` prints about events. The places that it names are this engine's functions.
import { MUTEX, NOT_YET_RESERVED } from '../../latches/layout';
import type { Memory } from '../../threads/memory';
import { nameOfId } from '../../threads/memory';
import { formatTime, fromWallSeconds } from '../../time/wall-time';
import { yesOrNo } from '../catalog/system-columns';
import { SCHEDULER_THREAD } from '../events/lifecycle';
import { readQueue } from '../events/queue';
import { isAvailable, LOCKS, RELEASE_SITE, readWord, schedulerState } from '../events/state';
import type { Server } from '../session/server';

const LEGEND = [
  'Events status:',
  'LLA = Last Locked At  LUA = Last Unlocked At',
  'WOC = Waiting On Condition  DL = Data Locked',
];

function lockOf(
  { words, at }: Memory,
  lock: keyof typeof LOCKS,
): Record<'taken' | 'released' | 'locked' | 'wanted', string> {
  const word = (offset: number): number => words[at.events + LOCKS[lock] + offset];
  const place = (site: number): string => (site !== NOT_YET_RESERVED && site !== 0 && nameOfId(site)) || 'n/a';
  return {
    taken: place(word(MUTEX.grantSite)),
    released: place(word(RELEASE_SITE)),
    locked: yesOrNo(word(MUTEX.word)),
    wanted: yesOrNo(word(MUTEX.waiters)),
  };
}

/** Takes no mutex, so that it can show one that is held. */
export function statusDump(server: Server): string {
  if (!isAvailable(server)) return [...LEGEND, 'The Event Scheduler is disabled'].join('\n');
  const { memory } = server;
  const isOn = schedulerState(server) === 'ON';
  const [scheduler, queue] = [lockOf(memory, 'scheduler'), lockOf(memory, 'queue')];
  const runs = readQueue(server);
  const activation = isOn ? runs[0]?.at : readWord(memory, 'lastActivation');
  return [
    ...LEGEND,
    '',
    'Event scheduler status:',
    `State      : ${isOn ? 'RUNNING' : 'INITIALIZED'}`,
    `Thread id  : ${isOn ? SCHEDULER_THREAD : 0}`,
    `LLA        : ${scheduler.taken}`,
    `LUA        : ${scheduler.released}`,
    // The server waits here only for its scheduler thread to stop, which a switch in this engine never has to.
    'WOC        : NO',
    `Workers    : ${readWord(memory, 'workers')}`,
    `Executed   : ${readWord(memory, 'executed')}`,
    `Data locked: ${scheduler.locked}`,
    '',
    'Event queue status:',
    `Element count   : ${runs.length}`,
    `Data locked     : ${queue.locked}`,
    `Attempting lock : ${queue.wanted}`,
    `LLA             : ${queue.taken}`,
    `LUA             : ${queue.released}`,
    `WOC             : ${yesOrNo(readWord(memory, 'isWaiting'))}`,
    `Next activation : ${activation ? formatTime(fromWallSeconds(activation)) : 'never'}`,
  ].join('\n');
}
