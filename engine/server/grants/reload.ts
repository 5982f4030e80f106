// The mutex under which the grant tables and their cache change together, and rebuilding the one from the other.
import { createMutex } from '../../latches/lifecycle';
import { enterAtOnce, enterMutex, exitAtOnce, exitMutex } from '../../latches/mutex';
import { idOfName } from '../../threads/memory';
import type { Task, Thread } from '../../threads/thread';
import type { CatalogUser } from '../catalog/catalog';
import { grantCache } from './cache';
import { readGrantTables } from './tables';

const SITE = idOfName('grants');

export function createGrantMutex(thread: Thread): void {
  createMutex(thread, thread.memory.at.grantMutex, SITE);
}

/** Checks do not take it: they see the cache before a change or after it. */
export function* underGrantMutex<Result>(thread: Thread, task: Task<Result>): Task<Result> {
  const mutex = thread.memory.at.grantMutex;
  if (!enterAtOnce(thread, mutex, SITE)) yield* enterMutex(thread, mutex, SITE);
  try {
    return yield* task;
  } finally {
    if (!exitAtOnce(thread, mutex)) yield* exitMutex(thread, mutex);
  }
}

function* rebuild(user: CatalogUser): Task {
  const grants = yield* readGrantTables(user);
  grantCache.update(user.thread.memory, () => grants);
}

export function reloadGrants(user: CatalogUser): Task {
  return underGrantMutex(user.thread, rebuild(user));
}
