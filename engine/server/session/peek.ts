import { THREADS_MAX } from '../../threads/memory';
import { createThread, runAlone, type Task } from '../../threads/thread';
import type { CatalogUser } from '../catalog/catalog';
import type { Server } from './server';

/** Reads tables on a spare thread, untraced. Other threads may be paused, as long as they hold no storage latch. */
export function peek<Result>({ memory, catalog }: Server, read: (user: CatalogUser) => Task<Result>): Result {
  const thread = createThread(memory, THREADS_MAX - 1);
  return runAlone(thread, read({ thread, catalog }));
}
