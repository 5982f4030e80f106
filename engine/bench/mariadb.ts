/** A private MariaDB to measure and compare against. It lives in a temporary folder, and listens only on a socket there. */
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export interface MariaDb {
  readonly version: string;
  /** Has a folder for each database, with a file for each table. */
  readonly dataFolder: string;
  /** Runs statements on one connection, and gives the lines that they print. */
  run(...statements: string[]): string[];
  stop(): Promise<void>;
}

export const MARIADB_MISSING = 'not installed (Debian: mariadb-server)';

const START_SECONDS_MAX = 60;
/** Debian keeps the server where only root's search path looks. */
const env = { ...process.env, PATH: [process.env.PATH, '/usr/sbin'].join(delimiter) };

const isInstalled = (program: string): boolean => spawnSync(program, ['--version'], { env }).status === 0;

/** Gives null if MariaDB is not installed. It starts sooner without the tables of `mysql` and `sys`. */
export async function startMariaDb(
  options: readonly string[],
  { hasSystemTables = false } = {},
): Promise<MariaDb | null> {
  if (!isInstalled('mariadbd') || !isInstalled('mariadb')) return null;
  const home = mkdtempSync(join(tmpdir(), 'latchwork-'));
  const [data, socket, log] = ['data', 'socket', 'error.log'].map((name) => join(home, name));
  mkdirSync(data);
  if (hasSystemTables)
    execFileSync('mariadb-install-db', ['--no-defaults', `--datadir=${data}`, '--skip-test-db'], {
      env,
      stdio: 'pipe',
    });
  const server = spawn(
    'mariadbd',
    [
      '--no-defaults',
      `--datadir=${data}`,
      `--socket=${socket}`,
      `--tmpdir=${home}`,
      `--log-error=${log}`,
      '--skip-networking',
      '--skip-grant-tables',
      // The server refuses to run as root unless it is told to.
      ...(process.getuid?.() === 0 ? ['--user=root'] : []),
      ...options,
    ],
    { env, stdio: 'ignore' },
  );
  const closed = once(server, 'close');
  const discard = (): void => {
    server.kill('SIGKILL');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  };
  const quit = (): never => process.exit(1);
  process.once('exit', discard).once('SIGINT', quit).once('SIGTERM', quit);

  async function stop(): Promise<void> {
    process.off('exit', discard).off('SIGINT', quit).off('SIGTERM', quit);
    discard();
    await closed;
  }
  function run(...statements: string[]): string[] {
    const client = ['--no-defaults', '--protocol=socket', `--socket=${socket}`, '--batch', '--skip-column-names'];
    const input = `${statements.join(';\n')};`;
    return execFileSync('mariadb', client, { env, input, encoding: 'utf8', stdio: 'pipe' }).trim().split('\n');
  }

  for (const deadline = Date.now() + 1000 * START_SECONDS_MAX; ; await sleep(100)) {
    try {
      return { version: run('SELECT VERSION()')[0].split('-')[0], dataFolder: data, run, stop };
    } catch (cause) {
      if (server.exitCode === null && Date.now() < deadline) continue;
      const said = readFileSync(log, { encoding: 'utf8', flag: 'a+' });
      await stop();
      throw new Error(`MariaDB did not start:\n${said}`, { cause });
    }
  }
}
