// Stepped threads that fight over a few rows, with the latch order checked.
import { seededRandom } from '../../threads/random';
import { createStepper } from '../../threads/stepper';
import { runAlone } from '../../threads/thread';
import { createClient, runStatement } from '../client';
import { createServer, serverOn } from '../start-up';

export const SETTINGS = {
  pageSize: 4096,
  poolBytes: 4 << 20,
  logBytes: 256 << 10,
  defaultRowFormat: 'dynamic',
  seed: 1,
  now: () => 1_800_000_000,
};

/** Gives the last statement's rows, and throws on an error. */
export function run(server, ...statements) {
  const client = createClient(server);
  return statements
    .map((sql) => {
      const { error, rows = [] } = runAlone(server.thread, runStatement(client, sql));
      if (error) throw new Error(`${sql}: ${error.message}`);
      return rows;
    })
    .at(-1);
}

export const numbers = (server, sql) => run(server, 'USE d', sql).map((row) => row.map(Number));
export const verdict = (server) => run(server, 'USE d', 'CHECK TABLE t').at(-1).at(-1);

export function serverWithTable(settings = {}) {
  const server = createServer({ ...SETTINGS, ...settings });
  server.thread.debug = 'fatal';
  run(
    server,
    'CREATE DATABASE d',
    'USE d',
    'CREATE TABLE t (id INT PRIMARY KEY, n INT, u INT, pad VARCHAR(1500), UNIQUE KEY (u), KEY (n)) CHARSET latin1',
  );
  return server;
}

/** A program gets `ask`, which runs SQL, and its own view of the server. Returns whether all ended within `stepsMax`. */
export function stepThreads(server, programs, { seed, stepsMax = Infinity, stopsAt = (_step) => false, faults = [] }) {
  const stepper = createStepper(
    programs.map((program, i) => {
      const own = serverOn(server.memory, server.settings, i + 2);
      Object.assign(own.thread, { debug: 'fatal', spinRoundsMax: 1, faults: new Set(faults) });
      const client = createClient(own);
      client.connections.get('default').database = 'd';
      return { thread: own.thread, task: program((sql) => runStatement(client, sql), own) };
    }),
  );
  const random = seededRandom(seed);
  for (let steps = 0; !stepper.finished(); ) {
    const runnable = stepper.runnable();
    if (runnable.length === 0) throw new Error(`seed ${seed}: every thread waits`);
    // Runs of steps let one thread overtake another by a whole operation.
    const thread = runnable[random(runnable.length)];
    for (let burst = 2 ** random(11); burst > 0 && stepper.runnable().includes(thread); burst--) {
      if (steps++ >= stepsMax || stopsAt(stepper.pending(thread))) return false;
      stepper.step(thread);
    }
  }
  return true;
}
