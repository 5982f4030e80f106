/** `latchwork stress`: the mixed workload on real threads, and then every invariant. */
import { readCounters } from '../latches/layout';
import { checkLive, liveStats, setLiveClock, setUpLive } from '../scenes/live';
import { readControl } from '../scenes/live/control';
import { treeCounts } from '../storage/btree/tree';
import { rowLockCounts } from '../storage/lock/row-locks';
import { attachMemory } from '../threads/memory';
import { startProgress } from './progress';
import { runThreads } from './stress-threads';

interface StressOptions {
  readonly threads: number;
  readonly seconds: number;
  readonly seed: number;
  readonly json?: boolean;
}

/** Half an hour before the zone's clocks go forward. */
const CLOCK = { zone: 'America/New_York', start: Date.UTC(2027, 2, 14, 6, 30) / 1000 };
const SIMULATED_SECONDS_PER_SECOND = 3600;
const VIOLATIONS_SHOWN_MAX = 20;

const LABELS = {
  operations: 'Statements',
  osWaits: 'OS waits for latches',
  rowLockWaits: 'Waits for row locks',
  splits: 'Page splits',
  merges: 'Page merges',
  firings: 'Event runs',
  rows: 'Rows at the end',
};
type Counts = Record<keyof typeof LABELS, number>;

function print(counts: Counts, violations: string[]): void {
  for (const name of Object.keys(LABELS) as (keyof Counts)[])
    console.log(`${LABELS[name].padEnd(22)}${counts[name].toLocaleString('en').padStart(12)}`);
  if (violations.length === 0) console.log('\nNo violation: every invariant holds.');
  else console.log(`\nViolations: ${violations.length}\n${violations.slice(0, VIOLATIONS_SHOWN_MAX).join('\n')}`);
}

export async function stressCommand({ threads, seconds, seed, json }: StressOptions): Promise<number> {
  const handle = setUpLive({ workload: 'mixed', connections: threads, seed, checksOrder: true, ...CLOCK });
  const memory = attachMemory(handle.memory);
  const before = treeCounts(memory);
  const progress = startProgress('Running', seconds);
  const failures = await runThreads(handle, seconds, (elapsed) => {
    setLiveClock(handle, CLOCK.start + elapsed * SIMULATED_SECONDS_PER_SECOND);
    progress.update(elapsed);
  });
  progress.end();

  // Killed threads leave their work half done, so there is then nothing to check.
  const { violations, rows } = failures.length > 0 ? { violations: failures, rows: 0 } : checkLive(handle);
  const { mutexOsWaits, sharedOsWaits, exclusiveOsWaits } = readCounters(memory);
  const { splits, merges } = treeCounts(memory);
  const counts: Counts = {
    operations: liveStats(handle).statements.reduce((sum, each) => sum + each),
    osWaits: mutexOsWaits + sharedOsWaits + exclusiveOsWaits,
    rowLockWaits: rowLockCounts(memory).waits,
    splits: splits - before.splits,
    merges: merges - before.merges,
    firings: readControl(handle, 'firingCount'),
    rows,
  };
  if (json) console.log(JSON.stringify({ ...counts, violations }));
  else print(counts, violations);
  return violations.length === 0 ? 0 : 1;
}
