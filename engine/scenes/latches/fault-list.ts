/** Every fault: where it applies, and what it changes. Whether it does harm is for the explorer to say. */
import type { ProtocolFault } from '../../latches/faults';
import type { ProgramFault, ScenarioName } from './scenarios';

export type Fault = ProtocolFault | ProgramFault;

export interface FaultInfo {
  readonly name: Fault;
  readonly title: string;
  readonly change: string;
  readonly scenarios: readonly ScenarioName[];
}

function fault(name: Fault, scenarios: readonly ScenarioName[], title: string, change: string): FaultInfo {
  return { name, title, change, scenarios };
}

const MUTEX = ['mutex'] as const;
const RW = ['rw-latch'] as const;
const PRLOCKS = ['prlock', 'prlock-destroy', 'mdl-detector'] as const;
const ORDER = ['latch-order'] as const;

const FAULTS: readonly FaultInfo[] = [
  fault('no-recheck', MUTEX, 'Skip the retry', 'After setting the waiters flag, go to sleep without trying again.'),
  fault(
    'waiters-before-cell',
    MUTEX,
    'Set waiters before reserving',
    'Set the flag first, and take a wait cell afterwards.',
  ),
  fault(
    'signal-before-clear',
    MUTEX,
    'Signal before clearing',
    'Wake the sleepers first, and clear the flag afterwards.',
  ),
  fault(
    'waiters-read-before-release',
    MUTEX,
    'Read waiters before releasing',
    'As a processor may do when there is no fence between the two.',
  ),
  fault('non-atomic-tas', MUTEX, 'Split test from set', 'Read the lock word in one step, and write it in another.'),
  fault(
    'clear-waiters-after-retry',
    MUTEX,
    'Clear waiters after a retry',
    'A thread whose retry wins takes its flag down again.',
  ),
  fault(
    'reset-event-at-sleep',
    MUTEX,
    'Reset the event at sleep',
    'Forget a signal that came after the cell was reserved.',
  ),
  fault('recursive-s', RW, 'Take S twice', 'Thread 1 asks for S while it holds S.'),
  fault('s-to-x-upgrade', RW, 'Upgrade S to X', 'Thread 1 asks for X while it holds S.'),
  fault('no-x-recursion', RW, 'Refuse a second X', 'A writer cannot take the latch again.'),
  fault('x-ignores-readers', RW, 'Let X ignore readers', 'A writer acts as if there were no readers.'),
  fault(
    'register-after-guard',
    RW,
    'Leave the guard too soon',
    'Reserve the cell and set the flag after leaving the guard.',
  ),
  fault('no-wait-ex', RW, 'Never claim wait-ex', 'A waiting writer does not shut out new readers.'),
  fault('wake-one', [...MUTEX, ...RW], 'Wake only one', 'A signal sets only the lowest cell reserved for the latch.'),
  fault('one-retry', MUTEX, 'Retry only once', 'One last try instead of four.'),
  fault('no-spin', MUTEX, 'Never spin', 'Go straight to the wait array.'),
  fault('never-clear-waiters', MUTEX, 'Never clear waiters', 'The flag stays up, so every exit signals.'),
  fault('sweep', MUTEX, 'Add the monitor’s sweep', 'A monitor thread wakes any sleeper whose mutex is free.'),
  fault('writer-preference', PRLOCKS, 'Prefer writers', 'A reader waits on a second condition while any writer waits.'),
  fault('if-instead-of-while', PRLOCKS, '“if” instead of “while”', 'A woken writer does not check for readers again.'),
  fault('no-writer-handoff', PRLOCKS, 'Writers never signal', 'A writer’s unlock does not look for other writers.'),
  fault(
    'last-reader-silent',
    [...RW, ...PRLOCKS],
    'Readers never signal',
    'The last reader leaves without waking anybody.',
  ),
  fault(
    'signal-after-release',
    PRLOCKS,
    'Signal after unlocking',
    'The condition is signalled once the mutex is free.',
  ),
  fault(
    'mutex-touched-after-release',
    PRLOCKS,
    'Touch the mutex after unlocking',
    'As a spin mutex does when it reads its waiters flag.',
  ),
  fault('broadcast', PRLOCKS, 'Wake all writers', 'A signal wakes every waiter, not the first.'),
  fault('revisit', ['mdl-detector'], 'Meet one lock twice', 'The first detector’s path comes back to A.'),
  fault('latch-order-inverted', ORDER, 'Split takes the log first', 'One thread goes against the order.'),
  fault('all-inverted', ORDER, 'All take the log first', 'Every thread goes against the order in the same way.'),
  fault('leaf-before-tree', ORDER, 'Leaf before tree', 'An insert asks for the tree while it holds a leaf.'),
  fault('siblings-right-to-left', ORDER, 'Scan right to left', 'The scan takes its two leaves the other way round.'),
];

/** Names that stand for two switches. */
export const COMBINED_FAULTS: ReadonlyMap<string, readonly Fault[]> = new Map([
  ['waiters-read-before-release-with-sweep', ['waiters-read-before-release', 'sweep']],
  ['revisit-with-writer-preference', ['revisit', 'writer-preference']],
]);

export function faultsOf(scenario: ScenarioName): FaultInfo[] {
  return FAULTS.filter(({ scenarios }) => scenarios.includes(scenario));
}

/** The switches that a name turns on, or null if the scenario has no such fault. */
export function faultNamed(scenario: ScenarioName, name: string): Fault[] | null {
  const wanted: readonly string[] = COMBINED_FAULTS.get(name) ?? [name];
  const found = faultsOf(scenario).filter((each) => wanted.includes(each.name));
  return found.length === wanted.length ? found.map((each) => each.name) : null;
}
