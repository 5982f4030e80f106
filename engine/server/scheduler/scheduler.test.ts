import { describe, expect, it } from 'vitest';
import { areAllLatchesFree } from '../../latches/lifecycle';
import { seededRandom } from '../../threads/random';
import { createStepper } from '../../threads/stepper';
import { runSeeded } from '../../threads/testing/run-seeded';
import { createThread } from '../../threads/thread';
import { execute } from '../dispatch';
import { readQueue } from '../events/queue';
import { schedulerState } from '../events/state';
import { createConnection } from '../session/connection';
import type { ServerSettings } from '../session/server';
import { errorLog } from '../session/server';
import { restartServer } from '../start-up';
import { runDue } from './scheduler';
import { statusDump } from './status';
import { instant, startClocked } from './testing/clocked';

const NOON = instant('2027-06-01T12:00:00Z');
const HOUR = 3600;
const HOURLY = "ON SCHEDULE EVERY 1 HOUR STARTS '2027-06-01 13:00:00'";
const AT_ONE = "ON SCHEDULE AT '2027-06-01 13:00:00'";

function start(settings: Partial<ServerSettings> = {}, now = NOON) {
  const session = startClocked(now, settings);
  session.run('CREATE DATABASE d', 'USE d', 'CREATE TABLE log (note VARCHAR(40))');
  return { ...session, queue: () => readQueue(session.server).map(({ name, at }) => [name, (at - NOON) / HOUR]) };
}

describe('a body', () => {
  it("runs in the event's zone and database, as its definer", () => {
    const { run, playUntil } = start();
    run("SET time_zone = 'Asia/Tokyo'");
    run(
      "CREATE EVENT e ON SCHEDULE AT '2027-06-01 22:00:00' DO BEGIN INSERT INTO log VALUES (NOW()); SET @me = CURRENT_USER; INSERT INTO log VALUES (@me); END",
    );
    expect(playUntil(NOON + HOUR)).toMatchObject([{ at: NOON + HOUR, outcome: 'ran', fate: 'dropped' }]);
    expect(run('SELECT * FROM log')).toEqual([['2027-06-01 22:00:00'], ['root@localhost']]);
    expect(run('SHOW EVENTS')).toEqual([]);
  });

  it.each([
    ['', 'DELETE FROM missing', 'failed', "Table 'd.missing' doesn't exist"],
    ['DEFINER = gone@localhost', 'DO 1', 'failed', "('gone'@'localhost') does not exist"],
    ['', 'CALL p()', 'not-run', 'does not support CALL'],
    ['', 'DO SLEEP(1)', 'not-run', 'the function SLEEP'],
    ['', 'BEGIN DELETE FROM log; IF 1 THEN DO 1; END IF; END', 'not-run', 'IF inside a body'],
  ])('leaves the schedule alone when it does not run: %s %s', (definer, body, outcome, message) => {
    const { server, run, playUntil, events, queue } = start();
    run("INSERT INTO log VALUES ('kept')", `CREATE ${definer} EVENT e ${HOURLY} DO ${body}`);
    expect(playUntil(NOON + HOUR)).toMatchObject([{ outcome, message: expect.stringContaining(message) }]);
    expect(queue()).toEqual([['e', 2]]);
    expect(events()).toMatchObject([{ body, isRunnable: outcome === 'failed', lastExecuted: NOON + HOUR }]);
    expect(errorLog(server).some((line) => line.includes(message))).toBe(outcome === 'failed');
    expect(run('SELECT * FROM log')).toEqual([['kept']]);
  });

  it('may be longer than a page', () => {
    const { run, playUntil, events } = start();
    const body = `INSERT INTO log VALUES (CHAR_LENGTH('${'é表'.repeat(10_000)}'))`;
    run(`CREATE EVENT e ${HOURLY} DO ${body}`, 'ALTER EVENT e RENAME TO f');
    playUntil(NOON + 2 * HOUR);
    expect(run('SELECT * FROM log')).toEqual([['20000'], ['20000']]);
    expect(events()[0].body).toBe(body);
    run('DROP EVENT f', `CREATE EVENT f ${HOURLY} DO ${body.replace('é', 'e')}`);
    expect(events()[0].body).toBe(body.replace('é', 'e'));
  });

  it('cannot hold the clock still by making its own event due again', () => {
    const { server, run } = start();
    run('CREATE EVENT e ON SCHEDULE EVERY 1 DAY DO ALTER EVENT e ON SCHEDULE AT NOW()');
    expect(runDue(server)).toHaveLength(1);
  });
});

describe('missed runs', () => {
  type Session = ReturnType<typeof start>;
  function withThreeEvents() {
    const session = start();
    session.run(`CREATE EVENT ended ${HOURLY} ENDS '2027-06-01 14:00:00' DO DO 1`);
    session.run(`CREATE EVENT hourly ${HOURLY} DO DO 1`, `CREATE EVENT once ${AT_ONE} DO DO 1`);
    return session;
  }

  it.each([
    ['off', ({ run }: Session) => run('SET GLOBAL event_scheduler = ON')],
    ['down', ({ server }: Session) => restartServer(server, { scheduler: 'ON' })],
  ])('are lost while the scheduler is %s, except an AT', (_, resume) => {
    const session = withThreeEvents();
    session.run('SET GLOBAL event_scheduler = OFF');
    session.clock.now = NOON + 3.5 * HOUR;
    expect(runDue(session.server)).toEqual([]);
    resume(session);
    expect(runDue(session.server)).toMatchObject([{ name: 'once', plannedFor: NOON + HOUR, at: NOON + 3.5 * HOUR }]);
    expect(session.queue()).toEqual([['hourly', 4]]);
    expect(session.events()[0]).toMatchObject({ name: 'ended', status: 'ENABLED', next: null, lastExecuted: null });
  });

  it('happen once each after the clock jumps, even past ENDS', () => {
    const { server, clock, queue } = withThreeEvents();
    clock.now = NOON + 3.5 * HOUR;
    expect(runDue(server).map(({ fate }) => fate)).toEqual(['dropped', 'requeued', 'dropped']);
    expect(queue()).toEqual([['hourly', 4]]);
  });
});

it('disables and keeps an event that is preserved, has no definer, or meets the 2038 limit', () => {
  const { server, run, events } = start({}, instant('2038-01-18T12:00:00Z'));
  run('CREATE EVENT kept ON SCHEDULE AT NOW() ON COMPLETION PRESERVE DO DO 1');
  run("CREATE EVENT late ON SCHEDULE EVERY 1000000000 YEAR STARTS '2030-01-01' DO DO 1");
  run('CREATE DEFINER = gone@localhost EVENT orphan ON SCHEDULE AT NOW() DO DO 1');
  expect(runDue(server).map(({ fate }) => fate)).toEqual(['disabled', 'disabled', 'disabled']);
  expect(events().map(({ status }) => status)).toEqual(['DISABLED', 'DISABLED', 'DISABLED']);
});

describe('the queue', () => {
  it('follows ALTER, RENAME and DROP DATABASE', () => {
    const { run, queue } = start();
    run(`CREATE EVENT a ${HOURLY} DO DO 1`, `CREATE EVENT b ${HOURLY} DO DO 1`, `CREATE EVENT c ${HOURLY} DO DO 1`);
    run('ALTER EVENT A ON SCHEDULE AT NOW() + INTERVAL 5 HOUR RENAME TO z', 'ALTER EVENT c DISABLE ON SLAVE');
    expect(queue()).toEqual([
      ['b', 1],
      ['z', 5],
    ]);
    run('DROP DATABASE d');
    expect(queue()).toEqual([]);
  });

  it('keeps the entry of a row that was deleted by hand', () => {
    const { run, ask, queue, playUntil } = start();
    run(`CREATE EVENT e ${HOURLY} DO DO 1`, 'DELETE FROM mysql.event');
    expect(ask('DROP EVENT e').error?.code).toBe(1539);
    expect(playUntil(NOON + HOUR)).toMatchObject([{ outcome: 'failed' }]);
    expect(queue()).toEqual([['e', 2]]);
    run(`CREATE EVENT e ${HOURLY} DISABLE DO DO 1`, 'DROP EVENT e');
    expect(queue()).toEqual([]);
  });

  it('refuses an event that it has no room for, and stores nothing of it', () => {
    const { server, run, ask, events } = start();
    const eventsMax = server.memory.poolBytes / 16_384;
    for (let i = 0; i < eventsMax; i++) run(`CREATE EVENT e${i} ${HOURLY} DO DO 1`);
    expect(ask(`CREATE EVENT more ${HOURLY} DO DO 1`).error?.message).toContain('queue is full');
    expect(events()).toHaveLength(eventsMax);
  });

  it('agrees with the table however the steps of three connections interleave', () => {
    const scripts = [
      [`CREATE OR REPLACE EVENT d.a ${HOURLY} DO DO 1`, 'DROP EVENT d.b'],
      ['ALTER EVENT d.a RENAME TO d.b', `CREATE EVENT d.a ${AT_ONE} DO DO 1`],
      ['ALTER EVENT d.a DISABLE', `CREATE EVENT d.b ${HOURLY} DO DO 1`],
    ];
    const endings = new Set<string>();
    for (let seed = 1; seed <= 20; seed++) {
      const { server, events, queue } = start();
      const stepper = createStepper(
        scripts.map((script, i) => {
          const thread = createThread(server.memory, 3 + i);
          function* runScript() {
            for (const sql of script) yield* execute(server, thread, createConnection('root', server.systemZone), sql);
          }
          return { thread, task: runScript() };
        }),
      );
      runSeeded(stepper, seededRandom(seed));
      expect(stepper.finished() && areAllLatchesFree(server.memory), `seed ${seed}`).toBe(true);
      const enabled = events().flatMap(({ name, status }) => (status === 'ENABLED' ? name : []));
      expect(
        queue()
          .map(([name]) => name)
          .sort(),
        `seed ${seed}`,
      ).toEqual(enabled);
      endings.add(enabled.join());
    }
    expect(endings.size).toBeGreaterThan(1);
  });
});

describe('start-up', () => {
  it.each([
    [{ scheduler: 'DISABLED' }, 'DISABLED', 'DISABLED', 1290],
    [{ scheduler: 'ON', damaged: true }, 'DAMAGED', 'OFF', 1408],
  ] as const)('with %o leaves events out of reach until the next', (options, state, variable, switchError) => {
    const { server, run, ask, queue } = start();
    run(`CREATE EVENT e ${HOURLY} DO DO 1`);
    restartServer(server, options);
    expect([schedulerState(server), run('SELECT @@event_scheduler'), queue()]).toEqual([state, [[variable]], []]);
    for (const sql of [
      'SHOW EVENTS',
      'SHOW CREATE EVENT e',
      'DROP EVENT e',
      'SELECT 1 FROM information_schema.EVENTS',
    ]) {
      expect(ask(sql).error?.code, sql).toBe(1577);
    }
    expect(ask('SET GLOBAL event_scheduler = ON').error?.code).toBe(switchError);
    expect(statusDump(server)).toContain('The Event Scheduler is disabled');
    restartServer(server, { scheduler: 'OFF' });
    expect(queue()).toEqual([['e', 1]]);
  });

  it('stops loading at a row that it cannot read', () => {
    const { server, run, queue, events } = start();
    for (const name of 'abc') run(`CREATE EVENT ${name} ${HOURLY} DO DO 1`);
    run("UPDATE mysql.event SET time_zone = 'Mars/Olympus' WHERE name = 'b'");
    expect(queue()).toHaveLength(3);
    restartServer(server, { scheduler: 'ON' });
    expect([queue(), events().map(({ name }) => name)]).toEqual([[['a', 1]], ['a', 'c']]);
    expect(errorLog(server).at(-2)).toContain('[ERROR] Event Scheduler: Error while loading events');
  });
});

it('reports its state in the status dump', () => {
  const { server, run, playUntil } = start({ scheduler: 'OFF' });
  run(`CREATE EVENT e ${HOURLY} DO DO 1`);
  expect(statusDump(server)).toMatch(/INITIALIZED.*count +: 1.*LLA +: createEvent.*activation : never/s);
  run('SET GLOBAL event_scheduler = ON');
  playUntil(NOON + 2 * HOUR);
  expect(statusDump(server)).toMatch(
    /RUNNING.*Executed +: 2.*LUA +: takeDue\nWOC +: YES\nNext activation : 2027-06-01 15:00:00/s,
  );
});
