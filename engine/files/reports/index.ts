/** Reads pasted semaphore diagnostics: SHOW ENGINE INNODB STATUS or an error log, amid any other text. */
import { chainsOf } from './chains';
import { clean } from './clean';
import { latchesOf } from './known-latches';
import { lastReport } from './last-report';
import type { SemaphoreReport } from './types';
import { verdictOf } from './verdict';

export type { SemaphoreReport, Wait } from './types';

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
