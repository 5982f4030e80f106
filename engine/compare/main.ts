/** `npm run compare`: plays seeded random scripts on a private MariaDB and on Latchwork, and compares their pages. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { MARIADB_MISSING, type MariaDb, startMariaDb } from '../bench/mariadb';
import { levelOf, PAGE_SIZES } from '../storage/format/page-layout';
import { findDifferences } from './differences';
import { playOnLatchwork, playOnServer, serverOptions } from './play';
import { randomScript, type Script } from './random-script';

interface Options {
  readonly count: number;
  readonly seed: number;
  readonly keep?: string;
}

interface Outcome {
  /** Empty if the two agree. */
  readonly complaints: readonly string[];
  readonly pages: number;
  readonly levels: number;
}

const EXIT = { identical: 0, different: 1, noServer: 2 } as const;
const COMPLAINTS_SHOWN_MAX = 5;

function compareScript(server: MariaDb, script: Script): Outcome {
  try {
    const expected = playOnServer(server, script);
    const { pages, shapes } = playOnLatchwork(script);
    const complaints = findDifferences(expected, pages, shapes).map(
      ({ page, field, server, latchwork }) => `page ${page}, ${field}: MariaDB has ${server}, Latchwork ${latchwork}`,
    );
    return { complaints, pages: expected.size, levels: 1 + Math.max(...[...expected.values()].map(levelOf)) };
  } catch (error) {
    return { complaints: [String(error)], pages: 0, levels: 0 };
  }
}

function report(seed: number, { pageSize }: Script, { complaints, pages }: Outcome): void {
  const verdict = complaints.length === 0 ? 'identical' : 'DIFFERENT';
  console.log(`Seed ${seed}: ${pages} pages of ${pageSize / 1024} KiB, ${verdict}`);
  for (const complaint of complaints.slice(0, COMPLAINTS_SHOWN_MAX)) console.log(`  Seed ${seed}, ${complaint}`);
  if (complaints.length > COMPLAINTS_SHOWN_MAX) console.log(`  and ${complaints.length - COMPLAINTS_SHOWN_MAX} more`);
}

function keepScript(folder: string, seed: number, { pageSize, statements }: Script): void {
  const file = join(folder, `random-${pageSize / 1024}k-${seed}.sql`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, statements.map((statement) => `${statement};\n`).join(''));
  console.log(`  The script is in ${file}`);
}

/** A server has one page size for life, so the scripts are played size by size. */
async function compareAll({ count, seed: seedFirst, keep }: Options): Promise<number> {
  const scripts = Array.from({ length: count }, (_, i) => ({ seed: seedFirst + i, ...randomScript(seedFirst + i) }));
  const outcomes: Outcome[] = [];
  let version = '';
  for (const pageSize of PAGE_SIZES) {
    const ofThisSize = scripts.filter((script) => script.pageSize === pageSize);
    if (ofThisSize.length === 0) continue;
    const server = await startMariaDb(serverOptions(pageSize));
    if (!server) {
      console.error(`There is nothing to compare with: MariaDB is ${MARIADB_MISSING}.`);
      console.error('Install version 10.11, as with `sudo apt install mariadb-server`. It need not be running.');
      return EXIT.noServer;
    }
    version = server.version;
    for (const script of ofThisSize) {
      const outcome = compareScript(server, script);
      outcomes.push(outcome);
      report(script.seed, script, outcome);
      if (keep !== undefined && outcome.complaints.length > 0) keepScript(keep, script.seed, script);
      // Playing blocks this thread, and an interrupt is only heard in between.
      await new Promise(setImmediate);
    }
    await server.stop();
  }
  const identical = outcomes.filter(({ complaints }) => complaints.length === 0);
  const pages = identical.reduce((sum, outcome) => sum + outcome.pages, 0).toLocaleString('en');
  const tall = identical.filter(({ levels }) => levels >= 3).length;
  console.log(`\n${identical.length} of ${count} scripts leave the same pages as MariaDB ${version}.`);
  console.log(`Those have ${pages} index pages, and ${tall} of them end with a tree of three levels or more.`);
  return identical.length === count ? EXIT.identical : EXIT.different;
}

const wholeNumberFrom =
  (least: number) =>
  (text: string): number => {
    if (/^\d{1,9}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to 999999999.`);
  };

await new Command('npm run compare --')
  .description('Plays seeded random scripts on a private MariaDB and on Latchwork, and compares every index page.')
  .option('--count <number>', 'how many scripts to play', wholeNumberFrom(1), 30)
  .option('--seed <number>', "the first script's seed; the others count up from it", wholeNumberFrom(0), 1)
  .option('--keep <folder>', 'save each script that differs in this folder')
  .action(async (options: Options) => {
    process.exitCode = await compareAll(options);
  })
  .parseAsync();
