import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../threads/random';
import { createStepper } from '../../threads/stepper';
import { runSeeded } from '../../threads/testing/run-seeded';
import { createThread, runAlone } from '../../threads/thread';
import { execute } from '../dispatch';
import { createConnection } from '../session/connection';
import { errorLog } from '../session/server';
import { restartServer } from '../start-up';
import { startInDatabase } from '../testing/session';
import { SERVER_FAULTS, SERVER_STEPS } from './lock';
import { lookUpServer, openRemoteTable, peekServers, releaseRemoteTables } from './servers';

const create = (name: string, host = 'old') =>
  `CREATE SERVER ${name} FOREIGN DATA WRAPPER mysql OPTIONS (HOST '${host}')`;
const ALTER = "ALTER SERVER s OPTIONS (HOST 'new')";
const TABLE = { database: 'd', name: 't' };

function start() {
  const session = startInDatabase();
  const { server, ask } = session;
  session.run(
    create('s'),
    create('other'),
    "CREATE TABLE t (id INT) CONNECTION='S/remote'",
    "CREATE TABLE u (id INT) CONNECTION='other'",
  );
  const hosts = (name = 's') => {
    const { table, cache } = peekServers(server);
    return [table, cache].map((list) => list.find((each) => each.name === name)?.host ?? null);
  };
  const failing = (fault: string, sql: string) => {
    server.thread.faults = new Set([fault]);
    const answer = ask(sql);
    server.thread.faults = new Set();
    expect(peekServers(server).lock.writer).toBeNull();
    return answer;
  };
  const statement = (thread, sql: string) => execute(server, thread, createConnection('root', server.systemZone), sql);
  /** Program i runs on thread i + 1. */
  const stepped = (...programs) => {
    const results = [];
    const stepper = createStepper(
      programs.map((program, i) => {
        const thread = createThread(server.memory, i + 1);
        const task = (function* () {
          results[i] = yield* typeof program === 'string' ? statement(thread, program) : program(thread);
        })();
        return { thread, task };
      }),
    );
    const advance = (i: number, until?: string) => {
      const names = [];
      while (stepper.runnable().includes(i) && stepper.pending(i).kind.name !== until)
        names.push(stepper.step(i).kind.name);
      return names.filter((name) => name.startsWith('servers-'));
    };
    return { stepper, results, advance };
  };
  return { ...session, hosts, failing, stepped, code: (sql: string) => ask(sql).error?.code };
}

describe('table and cache come apart', () => {
  it.each(['an INSERT', 'a failed create'])('leaving a row only, after %s', (cause) => {
    const { run, failing, hosts, code } = start();
    if (cause === 'an INSERT') run("INSERT INTO mysql.servers (Server_name, Host) VALUES ('n', 'old')");
    else expect(failing(SERVER_FAULTS.createAddEntry, create('n')).error.code).toBe(1041);
    expect(hosts('n')).toEqual(['old', null]);
    expect(['ALTER SERVER n OPTIONS (PORT 1)', 'DROP SERVER n', create('n')].map(code)).toEqual([1477, 1477, 1476]);
    run('FLUSH PRIVILEGES');
    expect(hosts('n')).toEqual(['old', 'old']);
  });

  it('leaving an entry only, after a DELETE', () => {
    const { run, hosts, code } = start();
    run('DELETE FROM mysql.servers');
    expect([create('s'), ALTER].map(code)).toEqual([1476, 1477]);
    expect(hosts()).toEqual([null, 'old']);
    expect(code('DROP SERVER s')).toBe(1477);
    expect(hosts()).toEqual([null, null]);
  });

  it('leaving stale values, until an alter adopts the edit', () => {
    const { run, hosts } = start();
    run("UPDATE mysql.servers SET Host = 'edited'");
    expect(hosts()).toEqual(['edited', 'old']);
    run("ALTER SERVER s OPTIONS (HOST 'old')");
    expect([hosts(), hosts('other')].flat()).toEqual(Array(4).fill('edited'));
  });

  it.each([
    [SERVER_FAULTS.dropOpenTable, 1],
    [SERVER_FAULTS.dropDeleteRow, 0],
  ])('leaving the row without its entry, when %s', (fault, stillOpen) => {
    const { server, failing, hosts } = start();
    runAlone(server.thread, openRemoteTable(server, server.thread, TABLE));
    expect(failing(fault, 'DROP SERVER IF EXISTS s').error).toBeDefined();
    expect(hosts()).toEqual(['old', null]);
    expect(peekServers(server).openTables).toHaveLength(stillOpen);
  });

  it('not when the swap fails, since the reload still runs', () => {
    const { failing, hosts } = start();
    expect(failing(SERVER_FAULTS.alterSwapEntry, ALTER).error.code).toBe(1041);
    expect(hosts()).toEqual(['new', 'new']);
  });

  it.each([
    ['FLUSH PRIVILEGES', 1041],
    [ALTER, undefined],
  ])('leaving an empty cache, when the reload of %s fails', (sql, code) => {
    const { server, failing } = start();
    expect(failing(SERVER_FAULTS.reloadAddRows, sql).error?.code).toBe(code);
    expect(peekServers(server)).toMatchObject({ cache: [], table: { length: 2 } });
  });

  it('keeping the old cache, when a reload cannot open the table', () => {
    const { server, run, failing, hosts } = start();
    run('DELETE FROM mysql.servers');
    failing(SERVER_FAULTS.reloadOpenTable, 'FLUSH PRIVILEGES');
    expect(hosts()).toEqual([null, 'old']);
    expect(errorLog(server).at(-1)).toContain('mysql.servers');
  });
});

it('frees the pool only in a reload, which a restart does unless told not to', () => {
  const { server, run, hosts } = start();
  const { poolBytes } = peekServers(server);
  run('DROP SERVER other');
  expect(peekServers(server).poolBytes).toBe(poolBytes);
  restartServer(server, { scheduler: 'OFF', skipsServers: true });
  expect(hosts()).toEqual(['old', null]);
  restartServer(server, { scheduler: 'OFF' });
  expect(hosts()).toEqual(['old', 'old']);
  expect(peekServers(server).poolBytes).toBeLessThan(poolBytes);
});

it.each([
  ['create', create('n')],
  ['alter', ALTER],
  ['drop', 'DROP SERVER s'],
  ['reload', 'FLUSH PRIVILEGES'],
])('takes the steps of %s in order', (operation, sql) => {
  expect(start().stepped(sql).advance(0)).toEqual(SERVER_STEPS[operation]);
});

it('makes a writer wait for a reader, whose clone outlives the entry', () => {
  const { server, stepped, hosts } = start();
  const lookUp = (name: string) => (thread) => lookUpServer(server, thread, name);
  const { advance, results } = stepped(lookUp('S'), 'DROP SERVER s', lookUp(''), lookUp('s'));
  advance(0, 'servers-lookup-clone');
  advance(1);
  expect(peekServers(server).lock).toEqual({ writer: null, readers: [1], waiting: [2] });
  advance(0);
  advance(1, 'servers-drop-flush');
  advance(3);
  expect(peekServers(server).lock).toEqual({ writer: 2, readers: [], waiting: [4] });
  advance(1);
  advance(3);
  expect(results).toMatchObject([{ name: 's', host: 'old' }, { affectedRows: 1 }, null, null]);
  expect(hosts()).toEqual([null, null]);
});

describe('flushing', () => {
  it.each([ALTER, 'DROP SERVER s'])('in %s waits for users, and closes only the tables of that server', (sql) => {
    const { server, stepped } = start();
    const { advance, stepper, results } = stepped(function* (thread) {
      yield* openRemoteTable(server, thread, TABLE);
      yield* openRemoteTable(server, thread, { database: 'd', name: 'u' });
      yield* releaseRemoteTables(thread);
    }, sql);
    advance(0, 'servers-release-tables');
    advance(1);
    expect(stepper.pending(1).kind.name).toBe('servers-wait-for-users');
    advance(0);
    advance(1);
    expect(results[1]).toEqual({ affectedRows: 1 });
    expect(peekServers(server).openTables).toEqual([{ table: 'd.u', server: 'other', thread: 1, inUse: false }]);
  });

  it('leaves the change standing and the table stale when it fails', () => {
    const { server, run, failing, hosts } = start();
    const open = () => runAlone(server.thread, openRemoteTable(server, server.thread, TABLE)).host;
    open();
    expect(failing(SERVER_FAULTS.flush, ALTER).warnings).toEqual([
      { level: 'Warning', code: 1105, message: 'Server connection in use' },
    ]);
    expect([hosts(), open()]).toEqual([['new', 'new'], 'old']);
    run(ALTER);
    expect(open()).toBe('new');
    run('DROP SERVER s');
    expect(open).toThrow(/does not exist/);
  });

  it.each([1, 2, 3, 4, 5, 6, 7, 8])('never deadlocks with users that look up another server: seed %i', (seed) => {
    const { server, stepped, hosts } = start();
    function* user(thread) {
      yield* openRemoteTable(server, thread, TABLE);
      yield* lookUpServer(server, thread, 'other');
      yield* releaseRemoteTables(thread);
    }
    const { stepper } = stepped(user, user, ALTER, 'FLUSH PRIVILEGES');
    runSeeded(stepper, seededRandom(seed));
    expect(stepper.finished()).toBe(true);
    expect(hosts()).toEqual(['new', 'new']);
  });
});
