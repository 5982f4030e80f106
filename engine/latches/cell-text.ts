/** The wait array in the words that the server prints. */
import type { Memory } from '../threads/memory';
import { nameOfId } from '../threads/names';
import { type Cell, readCells } from './cells';
import { ARRAY, MUTEX, RW_LATCH, WRITER } from './layout';

export const addressText = (address: number): string => `0x${(address * 4).toString(16)}`;
export const siteText = (site: number): string => nameOfId(site) ?? 'unknown line 0';

function mutexLines({ words }: Memory, mutex: number): string[] {
  return [
    `Mutex at ${addressText(mutex)} created file ${siteText(words[mutex + MUTEX.createSite])}, lock var ${words[mutex + MUTEX.word]}`,
    `Last time reserved in file ${siteText(words[mutex + MUTEX.grantSite])}, waiters flag ${words[mutex + MUTEX.waiters]}`,
  ];
}

function rwLatchLines({ words }: Memory, { latch, request }: Cell): string[] {
  const field = (name: keyof typeof RW_LATCH): number => words[latch + RW_LATCH[name]];
  const mode = field('writer') === WRITER.exclusive ? 'exclusive' : 'wait exclusive';
  return [
    `${request}-lock on RW-latch at ${addressText(latch)} created in file ${siteText(field('createSite'))}`,
    ...(field('writer') === WRITER.none
      ? []
      : [`a writer (thread id ${field('writerThread') - 1}) has reserved it in mode ${mode}`]),
    `number of readers ${field('readers')}, waiters flag ${field('waiters')}`,
    `Last time read locked in file ${siteText(field('sharedSite'))}`,
    `Last time write locked in file ${siteText(field('exclusiveSite'))}`,
  ];
}

/** "wait has ended" is also printed for a wait that has not begun. */
export function cellText(memory: Memory, cell: Cell): string {
  return [
    `--Thread ${cell.thread} has waited at ${siteText(cell.site)} for ${cell.seconds.toFixed(2)} seconds the semaphore:`,
    ...(cell.request === 'mutex' ? mutexLines(memory, cell.latch) : rwLatchLines(memory, cell)),
    ...(cell.isWaiting ? [] : ['wait has ended']),
    ...(cell.isEventSet ? ['wait is ending'] : []),
  ].join('\n');
}

export function waitArrayText(memory: Memory): string {
  const count = (field: number): number => memory.words[memory.at.waitArray + field] >>> 0;
  const head = `OS WAIT ARRAY INFO: reservation count ${count(ARRAY.reservationCount)}, signal count ${count(ARRAY.signalCount)}`;
  return [head, ...readCells(memory).map((cell) => cellText(memory, cell))].join('\n');
}
