// The places at which a stepper can pause an operation, and the failures that can be switched on. A pause comes before
// the work that it names, and no storage latch is held during it.
import { defineStep, type Task, type Thread } from '../../threads/thread';

/** In order. An operation that fails goes on at its flush, if that is due, and then unlocks. */
export const SERVER_STEPS = {
  create: [
    'servers-create-lock',
    'servers-create-check-cache',
    'servers-create-build-entry',
    'servers-create-open-table',
    'servers-create-write-row',
    'servers-create-add-entry',
    'servers-create-unlock',
  ],
  alter: [
    'servers-alter-lock',
    'servers-alter-check-cache',
    'servers-alter-compare',
    'servers-alter-open-table',
    'servers-alter-write-row',
    'servers-alter-swap-entry',
    'servers-alter-reload',
    'servers-alter-flush',
    'servers-alter-unlock',
  ],
  drop: [
    'servers-drop-lock',
    'servers-drop-remove-entry',
    'servers-drop-open-table',
    'servers-drop-delete-row',
    'servers-drop-flush',
    'servers-drop-unlock',
  ],
  reload: [
    'servers-reload-lock',
    'servers-reload-open-table',
    'servers-reload-empty-cache',
    'servers-reload-add-rows',
    'servers-reload-close-table',
    'servers-reload-unlock',
  ],
  lookup: ['servers-lookup-lock', 'servers-lookup-search', 'servers-lookup-clone', 'servers-lookup-unlock'],
} as const;

export type Operation = keyof typeof SERVER_STEPS;
const STEP_NAMES = [...Object.values(SERVER_STEPS).flat(), 'servers-release-tables' as const];

export const SERVER_FAULTS = {
  createAddEntry: 'servers-create-add-entry-fails',
  dropOpenTable: 'servers-drop-open-table-fails',
  dropDeleteRow: 'servers-drop-delete-row-fails',
  alterSwapEntry: 'servers-alter-swap-entry-fails',
  reloadOpenTable: 'servers-reload-open-table-fails',
  reloadAddRows: 'servers-reload-add-rows-fails',
  flush: 'servers-flush-fails',
} as const;

const PAUSES = new Map(STEP_NAMES.map((name) => [name, defineStep(name, () => {})]));

export function* pause(thread: Thread, name: (typeof STEP_NAMES)[number]): Task {
  const step = PAUSES.get(name);
  if (step && !thread.fastPaths) yield step(thread.memory.at.serverLock);
}

export function isFaulty({ faults }: Thread, fault: keyof typeof SERVER_FAULTS): boolean {
  return faults.has(SERVER_FAULTS[fault]);
}
