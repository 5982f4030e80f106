/** What a lesson can ask about a position of a latch scenario. */
import type { Facts } from '../../../player/lab-adapter';
import type { LatchFrame, LatchSetup, SearchResult, StageView, Status } from '../worker';

const nameOf = (thread: number): string => `T${thread}`;

function memoryFacts({ latches, threads, cells, counters, cycle }: StageView): Facts {
  const whose = (status: Status): string[] =>
    threads.filter((each) => each.status === status).map(({ id }) => nameOf(id));
  const holders = threads.filter(({ holds }) => holds.length > 0).map(({ id }) => nameOf(id));
  return {
    holders,
    'threads holding': holders.length,
    asleep: whose('asleep'),
    'threads asleep': whose('asleep').length,
    'threads woken': whose('woken').length,
    'threads finished': whose('finished').length,
    'threads in a cycle': cycle?.length ?? 0,
    'cells in use': cells.length,
    'spin waits': counters.mutexSpinWaits + counters.sharedSpins + counters.exclusiveSpins,
    'OS waits': counters.mutexOsWaits + counters.sharedOsWaits + counters.exclusiveOsWaits,
    'prlock signals': counters.prlockSignals,
    'prlock waits': counters.prlockWaits,
    ...Object.fromEntries([
      ...latches.flatMap(({ name, fields }) => fields.map(([field, value]) => [`${field} of ${name}`, value])),
      ...threads.flatMap(({ id, status, holds }) => [
        [`status of ${nameOf(id)}`, status],
        [`holds of ${nameOf(id)}`, holds.map(({ latch, mode }) => `${mode} ${latch}`)],
        [`cell of ${nameOf(id)}`, cells.find(({ thread }) => thread === id)?.state ?? 'none'],
      ]),
    ]),
  };
}

export function factsOf(frame: LatchFrame, setup: LatchSetup, search: SearchResult | null): Facts {
  const { view, event, verdict, lastRefusal, errorLog, position } = frame;
  return {
    verdict: verdict?.kind ?? 'none',
    ...memoryFacts(view),
    step: event?.kind === 'step' ? event.name : (event?.kind ?? 'none'),
    steps: position,
    'order kept': lastRefusal === null,
    'long wait reported': /long semaphore wait/i.test(errorLog),
    faults: setup.faults,
    threads: setup.threads,
    search: search?.verdict ?? 'not run',
  };
}
