/** The event scheduler's thread, and the two events that it starts with. */
import { fireDue } from '../../server/scheduler/scheduler';
import type { Job } from '../../server/scheduler/worker';
import { work } from '../../server/scheduler/worker';
import type { Task } from '../../threads/thread';
import { type Actor, idle } from './actor';
import { isStopping, noteFiring } from './control';
import { EVENT_CLIENT, Ledger } from './ledger';
import { EVENT_ROW_ID } from './orders';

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

export function* scheduler(actor: Actor): Task {
  const ledger = new Ledger(actor.handle, EVENT_CLIENT);
  while (!isStopping(actor.handle)) {
    yield* fireDue(actor.server, (job) => fire(actor, ledger, job));
    yield idle();
  }
}
