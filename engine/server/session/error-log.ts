// The server's error log: its latest lines, in a ring that any thread can write to.
import type { Memory, RegionSizes } from '../../threads/memory';
import { underPlainLock } from '../../threads/os-sync';
import { formatTime } from '../../time/wall-time';
import { toWallTime } from '../../time/zone';
import { readText, writeText } from '../shared/text';
import type { Server } from './server';

const LOG_LINES_MAX = 200;
const LOG_LINE_WORDS = 200;

export const ERROR_LOG_REGIONS: RegionSizes = { errorLog: 2 + LOG_LINES_MAX * LOG_LINE_WORDS };

declare module '../../threads/memory' {
  interface Regions {
    errorLog: number;
  }
}

const LOG = { lock: 0, linesWritten: 1, lines: 2 } as const;

function lineAddress({ at }: Memory, line: number): number {
  return at.errorLog + LOG.lines + (line % LOG_LINES_MAX) * LOG_LINE_WORDS;
}

export function log({ memory, settings, systemZone }: Server, level: 'Note' | 'ERROR', message: string): void {
  const { words, at } = memory;
  const line = `${formatTime(toWallTime(systemZone, Math.floor(settings.now())))} [${level}] ${message}`;
  underPlainLock(words, at.errorLog + LOG.lock, () => {
    writeText(words, lineAddress(memory, words[at.errorLog + LOG.linesWritten]++), LOG_LINE_WORDS, line);
  });
}

/** Oldest first. It outlasts a restart. */
export function errorLog({ memory }: Server): string[] {
  const { words, at } = memory;
  const written = Atomics.load(words, at.errorLog + LOG.linesWritten);
  const length = Math.min(written, LOG_LINES_MAX);
  return Array.from({ length }, (_, i) => readText(words, lineAddress(memory, written - length + i), LOG_LINE_WORDS));
}
