import type { Thread } from '../threads/thread';
import { startPool } from './pool/buffer-pool';
import { startLog } from './redo/log';
import { startDictionary } from './table/dictionary';

/** Prepares fresh memory. One thread does this before any other starts. */
export function startStorage(thread: Thread): void {
  startPool(thread);
  startLog(thread);
  startDictionary(thread);
}
