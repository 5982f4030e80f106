/** Runs each benchmark in a process of its own, so that none inherits another's heap or compiled code. */
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { cpus, totalmem } from 'node:os';
import { Argument, Command } from 'commander';
import { type Benchmark, type Figure, judge, type Result } from './figure';
import { reportOf } from './report';

type Benchmarks = Readonly<Record<string, () => Promise<{ readonly default: Benchmark }>>>;

const CHOSEN = 'LATCHWORK_BENCHMARK';

async function runAll(names: readonly string[], asJson: boolean): Promise<void> {
  const machine = `${cpus().length} × ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  const results: (Result & { readonly benchmark: string })[] = [];
  const failed: string[] = [];
  if (!asJson) console.log(`Medians, on ${machine}`);
  for (const benchmark of names) {
    if (!asJson) console.log(`\n${benchmark}`);
    const child = fork(process.argv[1], {
      env: { ...process.env, [CHOSEN]: benchmark },
      execArgv: [...process.execArgv, '--expose-gc'],
    });
    child.on('message', (figure: Figure) => {
      results.push({ benchmark, ...judge(figure) });
      if (!asJson) console.log(reportOf(judge(figure)));
    });
    if ((await once(child, 'close'))[0] !== 0) failed.push(benchmark);
  }
  if (asJson) console.log(JSON.stringify({ machine, results, failed }, null, 2));
  else if (failed.length > 0) console.log(`\nCould not be run: ${failed.join(', ')}`);
  process.exitCode = failed.length > 0 ? 1 : 0;
}

export async function main(benchmarks: Benchmarks): Promise<void> {
  const chosen = process.env[CHOSEN];
  if (chosen) {
    for await (const figure of (await benchmarks[chosen]()).default())
      await new Promise((sent) => process.send?.(figure, sent));
    process.disconnect();
    return;
  }
  await new Command('npm run bench --')
    .description('Measures Latchwork beside its peers. A missed target is reported, and is no failure.')
    .addArgument(new Argument('[names...]', 'the benchmarks to run; all by default').choices(Object.keys(benchmarks)))
    .option('--json', 'print JSON')
    .action((names: string[], { json = false }) => runAll(names.length > 0 ? names : Object.keys(benchmarks), json))
    .parseAsync();
}
