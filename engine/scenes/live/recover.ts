/** After a crash: the server recovers, and each client finds out what became of its last statement. */

import { type RecoveryEvent, recoverServer } from '../../server/start-up';
import { deferPurge } from '../../storage/undo/purge';
import { handleOf, type Memory } from '../../threads/memory';
import { readOrders, settle } from './compare';
import { CONTROL } from './control';
import { type LiveHandle, settingsOf } from './handle';
import { ledgersOf } from './ledger';

/** Every thread of the old handle must be dead. The same roles can then run on the new one. */
export function recoverLive(handle: LiveHandle, report?: (event: RecoveryEvent, memory: Memory) => void): LiveHandle {
  const { control } = handle;
  const server = recoverServer(handle.memory, settingsOf(handle), report);
  const ledgers = ledgersOf(handle);
  for (const ledger of ledgers) ledger.finishEntering();
  const inDoubt = ledgers.filter((ledger) => ledger.inFlight().length > 0);
  const { rows } = readOrders(server);
  for (const ledger of inDoubt) settle(ledger, rows);
  Atomics.store(control, CONTROL.inDoubt, inDoubt.length);
  Atomics.store(control, CONTROL.stop, 0);
  deferPurge(server.memory);
  return { ...handle, memory: handleOf(server.memory) };
}
