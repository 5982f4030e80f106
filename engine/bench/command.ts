/** Runs programs as a user would, each in a process of its own, on files that are made for the purpose. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

interface Outcome {
  readonly milliseconds: number;
  readonly output: string;
  readonly errors: string;
}

const COMMAND = 'dist/cli/latchwork.js';
const REPORT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

/** A folder that is removed when the process ends. */
export function scratchFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), 'latchwork-'));
  process.on('exit', () => rmSync(folder, { recursive: true }));
  process.once('SIGINT', () => process.exit(1));
  return folder;
}

export const isInstalled = (program: string): boolean => !spawnSync(program, ['--version']).error;

/** Throws unless the program succeeds. Of the caller's environment it sees only the path. */
export function run(program: string, args: readonly string[], cwd?: string, env: NodeJS.ProcessEnv = {}): Outcome {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd,
    env: { PATH: process.env.PATH, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  const milliseconds = performance.now() - start;
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed: ${error?.message ?? stderr + stdout}`);
  return { milliseconds, output: stdout, errors: stderr };
}

export const latchwork = (...args: string[]): Outcome => run(process.execPath, [COMMAND, ...args]);

/** Also gives the most memory that the process ever had, with all its threads. */
export function weighLatchwork(...args: string[]): Outcome & { readonly megabytes: number } {
  const outcome = run(process.execPath, ['--import', REPORT_PEAK, COMMAND, ...args]);
  return { ...outcome, megabytes: (Number(outcome.errors.trim().split('\n').at(-1)) * 1024) / 1e6 };
}
