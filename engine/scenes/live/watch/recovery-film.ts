/** A real recovery, kept so that it can be gone through record by record. */
import type { RecoveryEvent } from '../../../server/recovery/index';
import { checkLive } from '../check';
import type { LiveHandle } from '../handle';
import { recoverLive } from '../recover';
import { type Copies, copyAtRest } from './page-copies';

export interface Film {
  readonly handle: LiveHandle;
  readonly verdict: ReturnType<typeof checkLive>;
  readonly events: readonly RecoveryEvent[];
  /** The table's pages after each event. In a long log, several records share a picture. */
  readonly copies: readonly Copies[];
}

const PICTURES_MAX = 100;

export function filmRecovery(crashed: LiveHandle, space: number): Film {
  const [events, copies]: [RecoveryEvent[], Copies[]] = [[], []];
  let [stride, nextLsn] = [0, 0];
  const handle = recoverLive(crashed, (event, memory) => {
    if (event.kind === 'disk-read') stride = (event.endLsn - event.checkpointLsn) / PICTURES_MAX;
    const earlier = copies.at(-1) ?? new Map();
    const isDue =
      event.kind === 'redo' ? event.lsn >= nextLsn : event.kind !== 'undo' || events.at(-PICTURES_MAX)?.kind !== 'undo';
    if (isDue && event.kind === 'redo') nextLsn = event.lsn + stride;
    events.push(event);
    copies.push(isDue ? copyAtRest(memory, space, earlier) : earlier);
  });
  return { handle, events, copies, verdict: checkLive(handle) };
}
