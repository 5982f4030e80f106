/**
 * A log repeats itself. A report is one SEMAPHORES section or one run of long-wait warnings, and the last one that has
 * a record counts. Records with no heading before them join a run, unless a section's counters give them away.
 */
import { phrase } from './phrase';
import { readRecord } from './record';
import type { WaitRecord } from './types';

const anyOf = (...phrases: string[]): string => phrases.map(phrase).join('|');

const MARK = new RegExp(
  [
    String.raw`(?<record>(?:-\n?-|[–—])\s?${phrase('Thread')}\s?)`,
    // Between lower-case words it is somebody's prose.
    `(?<heading>(?<![a-z] )${phrase('SEMAPHORES')}|SEMAPHORES(?! [a-z]))`,
    `(?<warning>${phrase('long semaphore wait:')})`,
    `(?<runEnd>${phrase('Starts InnoDB Monitor')})`,
    `(?<sectionEnd>${phrase('END OF INNODB MONITOR OUTPUT')})`,
    `(?<counters>${anyOf('OS WAIT ARRAY INFO', 'Mutex spin waits', 'RW-shared spins')})`,
  ].join('|'),
  'g',
);

/** Far more than a record takes, with prefixes and foreign lines; it keeps later prose out of the last record. */
const RECORD_CHARACTERS_MAX = 20_000;

/** Stops early once a report has more than `waitsMax` waits. */
export function lastReport(text: string, waitsMax: number): WaitRecord[] {
  let kind: 'section' | 'run' | 'unknown' = 'unknown';
  let current = new Map<string, WaitRecord>();
  let last = current;
  let recordStart: number | null = null;

  function endRecord(end: number): void {
    if (recordStart === null) return;
    const record = readRecord(text.slice(recordStart, Math.min(end, recordStart + RECORD_CHARACTERS_MAX)));
    if (record) last = current.set(record.wait.thread, record);
    recordStart = null;
  }

  for (const { 0: mark, index, groups = {} } of text.matchAll(MARK)) {
    const ends = kind === 'section' ? groups.warning || groups.sectionEnd : groups.runEnd;
    const isNewReport = groups.heading || ends || (kind === 'unknown' && groups.sectionEnd);
    // Any other mark is a line that another thread wrote into the middle of the record, or the end of the list.
    if (isNewReport || groups.record || groups.warning) endRecord(index);
    if (last.size > waitsMax) break;
    if (isNewReport) {
      current = new Map();
      kind = 'unknown';
    }
    if (groups.record) recordStart = index + mark.length;
    else if (groups.warning) kind = 'run';
    else if (groups.heading || (groups.counters && kind === 'unknown')) kind = 'section';
  }
  endRecord(text.length);
  return [...last.values()];
}
