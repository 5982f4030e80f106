import { expect, test } from 'vitest';
import { createStepper } from '../../threads/stepper';
import { runAlone } from '../../threads/thread';
import { execute } from '../dispatch';
import { createConnection } from '../session/connection';
import { createServer, serverOn } from '../start-up';
import { tableLockHolders } from './table-lock';

test('dropping a table in use waits for its user, and a later reader waits behind the drop', () => {
  const settings = { pageSize: 4096, poolBytes: 2 ** 22, defaultRowFormat: 'dynamic', seed: 1, now: () => 1e9 };
  const server = createServer(settings);
  const send = (on, sql) => execute(on, on.thread, createConnection('root', on.systemZone), sql);
  for (const sql of ['CREATE DATABASE d', 'CREATE TABLE d.t (id INT PRIMARY KEY)', 'INSERT INTO d.t VALUES (1), (2)'])
    runAlone(server.thread, send(server, sql));

  const answers = [];
  const stepper = createStepper(
    ['SELECT * FROM d.t', 'DROP TABLE d.t', 'SELECT * FROM d.t'].map((sql, i) => {
      const own = serverOn(server.memory, settings, i + 1);
      function* task() {
        answers[i] = yield* send(own, sql);
      }
      return { thread: own.thread, task: task() };
    }),
  );
  for (const thread of [0, 1, 2]) {
    expect(stepper.runnable()).toEqual([thread]);
    if (thread < 2) expect(stepper.pending(thread + 1).kind.name).toBe('wait-for-table-lock');
    while (stepper.pending(thread)) stepper.step(thread);
  }
  expect(answers).toMatchObject([{ rows: [['1'], ['2']] }, { affectedRows: 0 }, { error: { code: 1146 } }]);
  expect(tableLockHolders(server.memory)).toEqual([]);
});
