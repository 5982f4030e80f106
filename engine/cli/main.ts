#!/usr/bin/env node
/** The `latchwork` command. Exit status: 0 fine, 1 a finding, 2 unusable input. */
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { version } from '../../package.json';
import { ROUNDS_MAX, THREADS_PER_SCENARIO_MAX } from '../scenes/latches/stage';
import { CONNECTIONS_MAX } from '../scenes/live/choices';
import { PAGE_SIZES } from '../storage/format/page-layout';
import { UnusableInput } from './input';

const PORT_MAX = 65535;
const STRESS_SECONDS_MAX = 86_400;

function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
  };
}

function pageSize(text: string): number {
  const size = PAGE_SIZES.find((bytes) => [`${bytes / 1024}k`, String(bytes)].includes(text.toLowerCase()));
  if (size) return size;
  throw new InvalidArgumentError('Give 4k, 8k, 16k, 32k or 64k.');
}

const program = new Command('latchwork')
  .description('A simulator and teaching tool for the inside of MariaDB and InnoDB.')
  .version(version)
  .showSuggestionAfterError(false)
  .exitOverride();

// Each command is loaded when it is chosen, so that reading a file does not wait for the SQL parser.
program
  .command('serve', { isDefault: true })
  .description('serve the app and print its URL (the default)')
  .option('--port <n>', 'the port; 0 picks a free one (default: 4747 if it is free)', wholeNumber(0, PORT_MAX))
  .option('--host <h>', 'the address to listen on', '127.0.0.1')
  .allowExcessArguments()
  .action(async (options, { args }: Command) => {
    if (args.length > 0) throw new UnusableInput(`unknown command '${args[0]}'; see latchwork --help`);
    process.exitCode = await (await import('./serve-command')).serveCommand(options);
  });

program
  .command('sql')
  .description('run a SQL script on the engine')
  .argument('<file>', 'the script, or - for standard input')
  .option('--force', 'go on after a statement fails')
  .addOption(new Option('--page-size <size>', '4k, 8k, 16k, 32k or 64k').argParser(pageSize).default(16384, '16k'))
  .option('--pages <db.table>', "show only this table's pages, after the script has run")
  .option('--json', 'print JSON')
  .action(async (file, options) => {
    process.exitCode = await (await import('./sql-command')).sqlCommand(file, options);
  });

program
  .command('inspect')
  .description('read a tablespace: its indexes, checksums and validation')
  .argument('<file>', 'an .ibd file, which may be gzipped, or - for standard input')
  .option('--page <n>', 'show one page in full', wholeNumber(0, 2 ** 32 - 1))
  .option('--schema <file>', "a script or dump with the table's CREATE TABLE")
  .option('--rows', 'decode the rows')
  .option('--json', 'print JSON')
  .action(async (file, options) => {
    process.exitCode = await (await import('./inspect-command')).inspectCommand(file, options);
  });

program
  .command('explore')
  .description('try every order of steps in a latch scenario')
  .argument('<scenario>', 'mutex, rw-latch, prlock, prlock-destroy, mdl-detector or latch-order')
  .option('--fault <f>', 'break the protocol on purpose; an unknown name lists them all')
  .option('--threads <n>', 'how many threads', wholeNumber(1, THREADS_PER_SCENARIO_MAX), 2)
  .option('--rounds <n>', 'how often each runs its program', wholeNumber(1, ROUNDS_MAX), 1)
  .option('--json', 'print JSON')
  .action(async (scenario, options) => {
    process.exitCode = (await import('./explore-command')).exploreCommand(scenario, options);
  });

program
  .command('events')
  .description("list the runs of a file's scheduled events, and what is surprising about them")
  .argument('<file>', 'a dump, a script, or the output of SHOW CREATE EVENT or SHOW EVENTS; or - for standard input')
  .requiredOption('--from <iso>', 'when the file is loaded; a time without an offset is in UTC')
  .requiredOption('--to <iso>', 'the last moment to list')
  .option('--system-zone <z>', "the zone of the server's host, which SYSTEM stands for (default: UTC)")
  .option('--json', 'print JSON, with at most 5,000,000 runs')
  .action(async (file, options) => {
    process.exitCode = await (await import('./events-command')).eventsCommand(file, options);
  });

program
  .command('waits')
  .description('say who blocks whom in a semaphore report')
  .argument('<file>', 'the output of SHOW ENGINE INNODB STATUS, or an error log; or - for standard input')
  .option('--json', 'print JSON')
  .action(async (file, options) => {
    process.exitCode = await (await import('./waits-command')).waitsCommand(file, options);
  });

program
  .command('stress')
  .description('run the mixed workload on real threads, then check every invariant')
  .option('--threads <n>', 'how many connections', wholeNumber(1, CONNECTIONS_MAX), 4)
  .option('--seconds <s>', 'how long they run', wholeNumber(1, STRESS_SECONDS_MAX), 5)
  .option('--seed <n>', 'decides the statements, but not their interleaving', wholeNumber(0, 2 ** 31 - 1), 1)
  .option('--json', 'print JSON')
  .action(async (options) => {
    process.exitCode = await (await import('./stress-command')).stressCommand(options);
  });

// A reader such as `head` may close the pipe early, which is no error.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
  process.exit();
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof UnusableInput) console.error(`latchwork: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
