/** The lab's ready scenes. Connection 0 runs the SQL, and 1 and 2 read. */
import type { Job, ServersAction, ServersScene } from './worker';

export interface ServersPreset {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  /** The server to select. */
  readonly about: string;
  readonly scene: ServersScene;
}

export const REMOTE_TABLE = { database: 'shop', name: 'orders' } as const;

const SETUP = `CREATE SERVER sales FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'db1.example', DATABASE 'shop', USER 'app', PASSWORD 'tulip');
CREATE SERVER archive FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'cold.example', DATABASE 'history', USER 'reader');
CREATE DATABASE shop;
CREATE TABLE shop.orders (id INT PRIMARY KEY) CONNECTION='sales/orders';`;

const begin = (connection: number, job: Job): ServersAction => ({ kind: 'begin', connection, job });
const run = (connection: number): ServersAction => ({ kind: 'run', connection });
const steps = (connection: number, count: number): ServersAction[] => Array(count).fill({ kind: 'step', connection });
export const whole = (connection: number, job: Job): ServersAction[] => [begin(connection, job), run(connection)];
const sql = (text: string): ServersAction[] => whole(0, { kind: 'sql', text });
const scene = (actions: (ServersAction | ServersAction[])[], ...faults: string[]): ServersScene => ({
  setup: SETUP,
  faults,
  actions: actions.flat(),
});

const SALES: Job = { kind: 'lookup', name: 'sales' };
const MOVE_SALES = "ALTER SERVER sales OPTIONS (HOST 'db2.example')";
const ALTER_SPARE = 'ALTER SERVER spare OPTIONS (PORT 3307)';

export const PRESETS: readonly ServersPreset[] = [
  {
    id: 'ghost',
    title: 'It exists, and it does not',
    note: 'A row is put into mysql.servers by hand. Will ALTER find it? Will CREATE?',
    about: 'spare',
    scene: scene([
      sql(
        "INSERT INTO mysql.servers (Server_name, Host, Port, Wrapper) VALUES ('spare', 'db9.example', 3306, 'mysql')",
      ),
      sql(ALTER_SPARE),
      sql("CREATE SERVER spare FOREIGN DATA WRAPPER mysql OPTIONS (HOST 'db9.example')"),
      sql('FLUSH PRIVILEGES'),
      sql(ALTER_SPARE),
    ]),
  },
  {
    id: 'readers',
    title: 'Readers against an ALTER',
    note: 'One lookup starts before the ALTER and one during it. Who waits, and which host does each get?',
    about: 'sales',
    scene: scene([begin(1, SALES), steps(1, 2), sql(MOVE_SALES), run(1), steps(0, 5), whole(2, SALES), run(0), run(2)]),
  },
  {
    id: 'clone',
    title: 'A clone outlives its original',
    note: 'Reader 1 looks a server up and keeps a copy, its clone. Then the server is dropped.',
    about: 'sales',
    scene: scene([whole(1, SALES), sql('DROP SERVER sales'), whole(2, SALES)]),
  },
  {
    id: 'flush',
    title: 'ALTER waits for a table',
    note: 'Two connections have shop.orders open, and one is still using it when its server is altered.',
    about: 'sales',
    scene: scene([
      whole(1, { kind: 'open', ...REMOTE_TABLE }),
      whole(2, { kind: 'open', ...REMOTE_TABLE }),
      whole(2, { kind: 'release' }),
      sql(MOVE_SALES),
      whole(1, { kind: 'release' }),
      run(0),
      whole(2, { kind: 'open', ...REMOTE_TABLE }),
    ]),
  },
  {
    id: 'stale',
    title: 'Healed by another’s ALTER',
    note: 'The address of sales is edited by hand, and later a different server is altered. Which host does each lookup get?',
    about: 'sales',
    scene: scene([
      sql("UPDATE mysql.servers SET Host = 'db3.example' WHERE Server_name = 'sales'"),
      whole(1, SALES),
      sql('ALTER SERVER archive OPTIONS (PORT 3307)'),
      whole(2, SALES),
    ]),
  },
  {
    id: 'half-drop',
    title: 'A DROP fails half way',
    note: 'This DROP SERVER is made to fail part of the way through. What does it leave behind, and what does a reload do?',
    about: 'archive',
    scene: scene([sql('DROP SERVER archive'), sql('FLUSH PRIVILEGES')], 'servers-drop-delete-row-fails'),
  },
];
