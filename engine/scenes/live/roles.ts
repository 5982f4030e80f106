/** The threads of a live server. Each role is a task, which a real thread or the stepper can run. */
import { runParallel } from '../../threads/parallel';
import type { Program } from '../../threads/stepper';
import type { Step, Task, Thread } from '../../threads/thread';
import { Actor } from './actor';
import { admin } from './admin';
import { monitor, purge } from './background';
import { connection } from './connection';
import { CONTROL } from './control';
import type { LiveHandle, LiveSetup } from './handle';
import { scheduler } from './scheduler';

export interface LiveRole {
  readonly id: number;
  readonly role: 'connection' | 'purge' | 'monitor' | 'scheduler' | 'admin' | 'console';
  readonly name: string;
}

/** A hook may block for as long as it likes. */
export interface RoleHooks {
  instrument?(thread: Thread): void;
  beforeStep?(step: Step): void;
  beforeStatement?(sql: string): void;
}

const PROGRAMS: Record<Exclude<LiveRole['role'], 'console'>, (actor: Actor) => Task> = {
  connection,
  purge,
  monitor,
  scheduler,
  admin,
};

const OTHER_ROLES = [
  { role: 'purge', name: 'Purge' },
  { role: 'monitor', name: 'Monitor' },
  { role: 'scheduler', name: 'Scheduler' },
  { role: 'admin', name: 'Admin' },
  { role: 'console', name: 'Console' },
] as const;

/** Connections are threads 1 to n, and the rest follow. */
export function rolesOf({ connections }: Pick<LiveSetup, 'connections'>): LiveRole[] {
  const own = Array.from(
    { length: connections },
    (_, i) => ({ role: 'connection', name: `Connection ${i + 1}` }) as const,
  );
  return [...own, ...OTHER_ROLES].map((role, i) => ({ id: i + 1, ...role }));
}

const roleOf = ({ setup }: LiveHandle, id: number): LiveRole['role'] | undefined => rolesOf(setup)[id - 1]?.role;

export function programOf(handle: LiveHandle, id: number, hooks: RoleHooks = {}): Program {
  const role = roleOf(handle, id);
  if (!role || role === 'console') throw new RangeError(`Thread ${id} of the live server has no program to run.`);
  const actor = new Actor(handle, id, (sql) => hooks.beforeStatement?.(sql));
  return { thread: actor.server.thread, task: PROGRAMS[role](actor) };
}

/** Blocks a real thread until a stop is requested. */
export function runRole(handle: LiveHandle, id: number, hooks: RoleHooks = {}): void {
  const { control } = handle;
  const { thread, task } = programOf(handle, id, hooks);
  // The word is read before each round, so a change during the round cuts the next rest short.
  const alarm = roleOf(handle, id) === 'scheduler' ? CONTROL.clock : CONTROL.stop;
  let seen = Atomics.load(control, alarm);
  thread.sleep = (milliseconds) => {
    Atomics.wait(control, alarm, seen, milliseconds);
    seen = Atomics.load(control, alarm);
  };
  hooks.instrument?.(thread);
  runParallel(thread, task, (step) => hooks.beforeStep?.(step));
}
