/** Reads pasted semaphore diagnostics: SHOW ENGINE INNODB STATUS or an error log, amid any other text. */

import { chainsOf, verdictOf } from './chains';
import { clean, phrase } from './cleaned-text';
import { latchesOf } from './known-latches';
import { readRecord } from './record';
import type { SemaphoreReport, WaitRecord } from './report';

const anyOf = (...phrases: string[]): string => phrases.map(phrase).join('|');

const BOUNDARY = new RegExp(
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

/**
 * A log repeats itself. A report is one SEMAPHORES section or one run of long-wait warnings, and the last one that has
 * a record counts. Records with no heading before them join a run, unless a section's counters give them away. Stops
 * early once a report has more than `waitsMax` waits.
 */
function lastReport(text: string, waitsMax: number): WaitRecord[] {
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

  for (const { 0: boundary, index, groups = {} } of text.matchAll(BOUNDARY)) {
    const ends = kind === 'section' ? groups.warning || groups.sectionEnd : groups.runEnd;
    const isNewReport = groups.heading || ends || (kind === 'unknown' && groups.sectionEnd);
    // Any other boundary is a line that another thread wrote into the middle of the record, or the end of the list.
    if (isNewReport || groups.record || groups.warning) endRecord(index);
    if (last.size > waitsMax) break;
    if (isNewReport) {
      current = new Map();
      kind = 'unknown';
    }
    if (groups.record) recordStart = index + boundary.length;
    else if (groups.warning) kind = 'run';
    else if (groups.heading || (groups.counters && kind === 'unknown')) kind = 'section';
  }
  endRecord(text.length);
  return [...last.values()];
}

export type { SemaphoreReport, Wait } from './report';

const CHARACTERS_MAX = 100_000_000;
const WAITS_MAX = 100_000;

function whyNoWaits(text: string): string {
  if (/has\swaited\sat|RW-latch\sat|Mutex\sat\s0/.test(text))
    return "no wait is complete: each needs its '--Thread … has waited at' line and its latch's address";
  if (/OS\sWAIT\sARRAY\sINFO/.test(text))
    return 'the SEMAPHORES section lists no waits: no thread was asleep on a latch at that moment';
  if (/SEMAPHORES|innodb_fatal_semaphore_wait_threshold/.test(text))
    return 'the text lists no waits: MariaDB 10.6 and later do not print them, so take stack traces of the server instead';
  if (/INNODB\sMONITOR\sOUTPUT/.test(text)) return 'the status has no SEMAPHORES section, so it lists no waits';
  return "no waits found: expected the SEMAPHORES section of SHOW ENGINE INNODB STATUS, or an error log's 'long semaphore wait' warnings";
}

export function readReport(text: string): SemaphoreReport | { problem: string } {
  if (text.length > CHARACTERS_MAX)
    return { problem: `the text has over ${CHARACTERS_MAX.toLocaleString('en')} characters; give the end of the log` };
  const cleaned = clean(text);
  const records = lastReport(cleaned, WAITS_MAX);
  if (records.length === 0) return { problem: whyNoWaits(cleaned) };
  if (records.length > WAITS_MAX) return { problem: `a report has over ${WAITS_MAX.toLocaleString('en')} waits` };

  const latches = latchesOf(records);
  // A wait that has ended is listed, but blocks nobody.
  const blocked = records.filter(({ hasEnded }) => !hasEnded).map(({ wait }) => wait);
  const chains = chainsOf(blocked);
  return {
    waits: records.map(({ wait }) => wait),
    entries: records.map(({ text, hasEnded }) => ({ text, hasEnded })),
    latches,
    ...chains,
    verdict: verdictOf(blocked, latches, chains),
  };
}
