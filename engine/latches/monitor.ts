/**
 * The monitor thread: it wakes sleepers whose latch looks free, and warns of long waits. Time is the simulated clock's.
 *
 * The InnoDB names here are those of MySQL 3.23 and 4.0, from `sync0arr.c`.
 */
import type { Memory } from '../threads/memory';
import { defineStep, type Thread } from '../threads/thread';
import { CLOCK, cellAddress, TICKS_PER_SECOND } from './layout';
import { type Cell, cellText, isGrantable, readCells, setEvent, underArrayLock } from './wait-array';

const LONG_WAIT_SECONDS = 240;
const FATAL_WAIT_SECONDS = 600;
const MONITOR_OUTPUT_SECONDS = 30;

function forgotten(memory: Memory): Cell[] {
  return readCells(memory).filter((cell) => !cell.isEventSet && isGrantable(memory, cell));
}

/**
 * The server sweeps about once a second, so a lost wake-up becomes a stall instead of a hang. InnoDB:
 * `sync_arr_wake_threads_if_sema_free`.
 */
export const sweep = defineStep(
  'sweep',
  underArrayLock(({ memory }) => {
    for (const { index } of forgotten(memory)) setEvent(memory.words, cellAddress(memory, index));
  }),
  ({ memory }) => forgotten(memory).length > 0,
);

export function clockSeconds({ words, at }: Memory): number {
  return words[at.clock + CLOCK.now] / TICKS_PER_SECOND;
}

export function setClock({ words, at }: Memory, seconds: number): void {
  words[at.clock + CLOCK.now] = seconds * TICKS_PER_SECOND;
}

export function isMonitorOutputOn({ words, at }: Memory): boolean {
  return words[at.clock + CLOCK.now] < words[at.clock + CLOCK.monitorOutputUntil];
}

export interface LongWaits {
  /** What goes to the error log; empty if nobody has waited long. */
  readonly text: string;
  /** The server would now abort on purpose. */
  readonly isFatal: boolean;
}

/** InnoDB: `sync_array_print_long_waits`. */
export function checkLongWaits({ memory, words }: Thread): LongWaits {
  const long = readCells(memory).filter(({ seconds }) => seconds > LONG_WAIT_SECONDS);
  const lines = long.flatMap((cell) => ['InnoDB: Warning: a long semaphore wait:', cellText(memory, cell)]);
  const isFatal = long.some(({ seconds }) => seconds > FATAL_WAIT_SECONDS);
  if (long.length > 0) {
    words[memory.at.clock + CLOCK.monitorOutputUntil] =
      (clockSeconds(memory) + MONITOR_OUTPUT_SECONDS) * TICKS_PER_SECOND;
    lines.push(`InnoDB: ###### Starts InnoDB Monitor for ${MONITOR_OUTPUT_SECONDS} secs`);
  }
  if (isFatal)
    lines.push(
      `InnoDB: Error: a semaphore wait has lasted over ${FATAL_WAIT_SECONDS} seconds; the server stops itself.`,
    );
  return { text: lines.join('\n'), isFatal };
}
