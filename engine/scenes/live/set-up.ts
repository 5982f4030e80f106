/** Makes a live server, with its schema and first rows, before any other thread runs. */

import { execute } from '../../server/dispatch';
import { createConnection } from '../../server/session/connection';
import { createServer } from '../../server/start-up';
import { PAGE_SIZES } from '../../storage/format/page-layout';
import { deferPurge } from '../../storage/undo/purge';
import { handleOf } from '../../threads/memory';
import { seededRandom } from '../../threads/random';
import { runAlone } from '../../threads/thread';
import { findZone, INSTANT_MAX, type Zone } from '../../time/zone';
import { ADMIN_SET_UP } from './admin';
import { CONNECTIONS_MAX, WORKLOADS } from './choices';
import { CONTROL, type LiveHandle, type LiveSetup, setLiveClock, settingsOf } from './handle';
import {
  CREATE_ORDERS,
  controlWords,
  EVENT_CLIENT,
  EVENT_ROW_ID,
  HOT_IDS,
  insertOf,
  Ledger,
  ROWS_PER_CHANGE_MAX,
  slotsPerClient,
} from './ledger';
import { EVENTS_SET_UP } from './roles';
import { Planner } from './workload';

const FIRST_ROWS_MAX = 200;

/** Returns the zone. */
function checkSetup(setup: LiveSetup): Zone {
  const { workload, connections, start, pageSize } = setup;
  const refuse = (need: string, given: unknown): RangeError =>
    new RangeError(`A live server needs ${need}, not ${given}.`);
  if (!WORKLOADS.includes(workload)) throw refuse(`one of the workloads ${WORKLOADS.join(', ')}`, workload);
  if (!Number.isInteger(connections) || connections < 1 || connections > CONNECTIONS_MAX)
    throw refuse(`1 to ${CONNECTIONS_MAX} connections`, connections);
  if (!(start >= 1 && start < INSTANT_MAX)) throw refuse('a start between 1970 and 2038', start);
  if (pageSize !== undefined && !PAGE_SIZES.some((size) => size === pageSize))
    throw refuse(`one of the page sizes ${PAGE_SIZES.join(', ')}`, pageSize);
  if (!(slotsPerClient(setup) >= 2)) throw refuse('room for two rows for each connection', `${setup.rowsMax} in all`);
  const zone = findZone(setup.zone);
  if (!zone) throw refuse('a known time zone', setup.zone);
  return zone;
}

function createControl(setup: LiveSetup): Int32Array {
  const Buffer = typeof SharedArrayBuffer === 'undefined' ? ArrayBuffer : SharedArrayBuffer;
  return new Int32Array(new Buffer(controlWords(setup) * Int32Array.BYTES_PER_ELEMENT));
}

function fillOrders(outside: Omit<LiveHandle, 'memory'>, run: (sql: string) => void): void {
  const { setup, control } = outside;
  const counter = { id: EVENT_ROW_ID, customer: 0, n: 0 };
  run(insertOf([...HOT_IDS.map((id) => ({ ...counter, id })), counter]));
  const events = new Ledger(outside, EVENT_CLIENT);
  events.begin({ rows: [{ slot: 0, order: counter }] });
  events.acknowledge();

  const random = seededRandom(setup.seed);
  control[CONTROL.isShrinking] = random(2);
  for (let client = 1; client <= setup.connections; client++) {
    const planner = new Planner(outside, client, random);
    const { ledger } = planner;
    const wanted = Math.floor(Math.min(ledger.slots / 2, FIRST_ROWS_MAX / setup.connections));
    while (ledger.rowCount < wanted) {
      const { sql, change } = planner.insert(Math.min(ROWS_PER_CHANGE_MAX, wanted - ledger.rowCount));
      ledger.begin(change);
      run(sql);
      ledger.acknowledge();
    }
  }
}

export function setUpLive(setup: LiveSetup): LiveHandle {
  const connection = createConnection('root', checkSetup(setup));
  const outside = { setup, control: createControl(setup) };
  setLiveClock(outside, setup.start);
  const server = createServer(settingsOf(outside));
  const run = (sql: string): void => {
    const { error } = runAlone(server.thread, execute(server, server.thread, connection, sql));
    if (error) throw new Error(`The live server could not be set up: ${error.message}`);
  };
  for (const sql of ['CREATE DATABASE live', CREATE_ORDERS, ...EVENTS_SET_UP, ...ADMIN_SET_UP]) run(sql);
  fillOrders(outside, run);
  deferPurge(server.memory);
  return { ...outside, memory: handleOf(server.memory) };
}
