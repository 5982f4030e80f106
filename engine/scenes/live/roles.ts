/**
 * The threads of a live server: its connections, the event scheduler, purge, the monitor and the user's own console.
 * Each role is a task, which a real thread or the stepper can run.
 */

import { checkLongWaits, clockSeconds, setClock, sweep } from '../../latches/monitor';
import type { Answer } from '../../server/answer';
import { createClient, runStatement } from '../../server/client';
import { underTableLock } from '../../server/mdl/table-lock';
import { purgeSome } from '../../server/purge';
import { fireDue } from '../../server/scheduler/scheduler';
import { type Job, work } from '../../server/scheduler/worker';
import { log } from '../../server/session/server';
import type { Place } from '../../sql/script';
import { logState } from '../../storage/log/log';
import { checkpoint } from '../../storage/mtr/checkpoint';
import { runParallel } from '../../threads/parallel';
import type { Program } from '../../threads/stepper';
import type { Step, Task, Thread } from '../../threads/thread';
import { type LoggedStatement, logScript } from '../script-log';
import { Actor, IDLE_MILLISECONDS, idle, wrongAnswer } from './actor';
import { admin, visitSideTable } from './admin';
import {
  CONTROL,
  countStatement,
  isStopping,
  type LiveHandle,
  type LiveSetup,
  noteFiring,
  readControl,
} from './handle';
import { EVENT_CLIENT, EVENT_ROW_ID, Ledger, textsOf } from './ledger';
import { type Plan, Planner } from './workload';

function mismatchOf({ change, rows, failsWith }: Plan, answer: Answer): string | null {
  if (failsWith) return answer.error ? null : `did not fail with error ${failsWith}`;
  const changed = change && change.rows.length + (change.hotIds?.length ?? 0);
  if (changed && answer.affectedRows !== changed) return `changed ${answer.affectedRows} rows, not ${changed}`;
  const found = textsOf(answer).join('; ');
  return rows && found !== rows.join('; ') ? `gave (${found}), not (${rows.join('; ')})` : null;
}

function* carryOut(actor: Actor, ledger: Ledger, plan: Plan): Task {
  if (plan.change) ledger.begin(plan.change);
  const answer = yield* actor.send(plan.sql);
  const { error } = answer;
  if (plan.change && !error) ledger.acknowledge();
  else ledger.abandon();
  if (error && error.code !== plan.failsWith) return yield* actor.refused(plan.sql, error.message);
  const mismatch = mismatchOf(plan, answer);
  if (mismatch && readControl(actor.handle, 'consoleOrderWrites') === 0) throw wrongAnswer(plan.sql, mismatch);
}

/** A connection's program: it sends its workload, checks each answer, and keeps its ledger. */
function* connection(actor: Actor): Task {
  const planner = new Planner(actor.handle, actor.id, actor.random);
  while (!isStopping(actor.handle)) {
    const plan = planner.next();
    yield* plan ? carryOut(actor, planner.ledger, plan) : visitSideTable(actor);
  }
}

const tickOf = (job: string): string =>
  `INSERT INTO live.ticks (job, at_local, at_utc) VALUES ('${job}', NOW(), UTC_TIMESTAMP())`;

/** The change to `live.orders` comes last, so a body that fails has not made it. */
export const EVENTS_SET_UP = [
  'CREATE TABLE live.ticks (id INT AUTO_INCREMENT PRIMARY KEY, job VARCHAR(20), at_local DATETIME, at_utc DATETIME)',
  `CREATE EVENT live.quarter_hourly ON SCHEDULE EVERY 15 MINUTE DO BEGIN
    ${tickOf('quarter_hourly')};
    DELETE FROM live.ticks WHERE at_utc < UTC_TIMESTAMP() - INTERVAL 1 DAY;
  END`,
  `CREATE EVENT live.hourly ON SCHEDULE EVERY 1 HOUR DO BEGIN
    ${tickOf('hourly')};
    UPDATE live.orders SET n = n + 1 WHERE id = ${EVENT_ROW_ID};
  END`,
];

function* fire(actor: Actor, ledger: Ledger, job: Job): Task {
  const event = `${job.database}.${job.name}`;
  const counter = event === 'live.hourly' && ledger.orderIn(0);
  if (counter) ledger.begin({ rows: [{ slot: 0, order: { ...counter, n: counter.n + 1 } }] });
  const { outcome, message } = yield* work(actor.server, actor.server.thread, job);
  if (counter && outcome === 'ran') ledger.acknowledge();
  else ledger.abandon();
  noteFiring(actor.handle, event, job.at);
  if (outcome !== 'ran') yield* actor.refused(`The event ${event}`, message ?? outcome);
}

function* scheduler(actor: Actor): Task {
  const ledger = new Ledger(actor.handle, EVENT_CLIENT);
  while (!isStopping(actor.handle)) {
    yield* fireDue(actor.server, (job) => fire(actor, ledger, job));
    yield idle();
  }
}

const PURGE_IDLE_MILLISECONDS = 10;
const IDLES_PER_SECOND = 1000 / IDLE_MILLISECONDS;

/** It takes a checkpoint when half of the log is in use, so that writers seldom have to. */
function* purge({ server, handle }: Actor): Task {
  const { thread, memory } = server;
  while (!isStopping(handle)) {
    const purged = yield* underTableLock(thread, 'shared', purgeSome(server, thread));
    const { lsn, checkpointLsn, capacityBytes } = logState(memory);
    if (lsn - checkpointLsn > capacityBytes / 2) yield* checkpoint(thread);
    if (purged === 0) yield idle(PURGE_IDLE_MILLISECONDS);
  }
}

/** In a scenario the monitor waits until there is somebody to wake. Here it looks whether there is or not. */
function sweepAnyway(waitArray: number): Step {
  const step = sweep(waitArray);
  return { ...step, kind: { ...step.kind, ready: undefined } };
}

/** Waits are timed by counting its own rests, so a pause of all threads adds nothing. A long wait is only logged. */
function* monitor({ server, handle }: Actor): Task {
  const { thread, memory } = server;
  for (let idles = 1; !isStopping(handle); idles++) {
    yield idle();
    if (idles % IDLES_PER_SECOND !== 0) continue;
    setClock(memory, clockSeconds(memory) + 1);
    yield sweepAnyway(memory.at.waitArray);
    const { text } = checkLongWaits(thread);
    if (text) log(server, 'Note', text);
  }
}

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

/** @internal Exported so that tests can run the real threads' programs under the stepper. */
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

const HARMLESS = /^(select|show|describe|desc|use|do|check|analyze|optimize)\b/i;
const ACCOUNTS_ONLY = /^(grant|revoke)\b/i;
/** Any way to the rows names the table, its database, the event that writes to it, or the table of events. */
const REACHES_ORDERS = /\b(orders|hourly)\b|\b(database|schema)\b.*\blive\b|\b(update|into)\b.*\bevent\b/is;

/** The counts that a statement raises. It goes by the text, and errs on the side of raising them. */
function countsFor(sql: string): number[] {
  if (HARMLESS.test(sql)) return [];
  const reachesOrders = REACHES_ORDERS.test(sql) && !ACCOUNTS_ONLY.test(sql);
  return reachesOrders ? [CONTROL.consoleWrites, CONTROL.consoleOrderWrites] : [CONTROL.consoleWrites];
}

/** The user's own connection to a live server. It tells the other threads when their expectations no longer hold. */
export function openConsole(handle: LiveHandle, hooks: RoleHooks = {}): { run(script: string): LoggedStatement[] } {
  const { control, setup } = handle;
  const { server, id } = new Actor(handle, rolesOf(setup).findIndex(({ role }) => role === 'console') + 1);
  const client = createClient(server);
  hooks.instrument?.(server.thread);

  function answerOf(sql: string, start: Place): Answer {
    hooks.beforeStatement?.(sql);
    const counts = countsFor(sql);
    for (const word of counts) Atomics.add(control, word, 1);
    const answer = runParallel(server.thread, runStatement(client, sql, start), (step) => hooks.beforeStep?.(step));
    // Of the statements that reach the rows, only a DROP of several tables can fail and still have done so.
    if (answer.error && counts.includes(CONTROL.consoleOrderWrites) && !/\bdrop\b/i.test(sql))
      Atomics.sub(control, CONTROL.consoleOrderWrites, 1);
    countStatement(handle, id);
    return answer;
  }
  return { run: (script) => logScript(script, answerOf) };
}
