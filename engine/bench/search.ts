/** The exhaustive search beside SPIN's, on every recorded case for which SPIN stores over 500,000 states. */
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import verdicts from '../scenes/latches/fixtures/verdicts.json';
import { assert } from '../threads/assert';
import { isInstalled, latchwork, run, scratchFolder } from './command';
import type { Figure } from './figure';

type Case = (typeof verdicts)[number];

const MODELS = 'engine/bench/fixtures';
const MODEL_OF: Record<string, string> = { mutex: 'mutex.pml', 'rw-latch': 'rwlatch.pml' };
const LARGE_STATES = 500_000;
const SAMPLES = 3;

function whyNoSpin(): string | null {
  if (!isInstalled('spin')) return 'install spin';
  return isInstalled('gcc') ? null : 'install gcc, which compiles its search';
}

const verifiers = new Map<string, string>();

/** Gives the folder in which a model's verifier, `pan`, has been compiled. */
function compile(model: string): string {
  const folder = scratchFolder();
  for (const file of ['common.h', 'frame.h', model]) cpSync(join(MODELS, file), join(folder, file));
  run('spin', ['-a', model], folder);
  run('gcc', ['-w', '-O2', '-DSAFETY', '-DNOREDUCE', '-DMEMLIM=6000', '-o', 'pan', 'pan.c'], folder);
  verifiers.set(model, folder);
  return folder;
}

function timeSpin({ scenario, fault, threads, rounds, spinStates }: Case): number {
  const model = MODEL_OF[scenario];
  const definition = new RegExp(`#define F_${fault?.replaceAll('-', '_')} (\\d+)`);
  const { output, milliseconds } = run(
    './pan',
    ['-c0', '-n', '-m20000', '-w25'],
    verifiers.get(model) ?? compile(model),
    {
      LW_THREADS: String(threads),
      LW_ROUNDS: String(rounds),
      LW_VARIANT: '0',
      LW_FAULT: definition.exec(readFileSync(join(MODELS, model), 'utf8'))?.[1] ?? '0',
    },
  );
  assert(output.includes(` ${spinStates} states, stored`), 'SPIN did not search the recorded states');
  return milliseconds;
}

function timeOwn({ scenario, fault, threads, rounds, verdict }: Case): { milliseconds: number; states: number } {
  const options = ['--threads', String(threads), '--rounds', String(rounds), ...(fault ? ['--fault', fault] : [])];
  const { output, milliseconds } = latchwork('explore', scenario, ...options, '--json');
  const found = JSON.parse(output);
  assert(found.verdict === verdict, "the verdict is not SPIN's");
  return { milliseconds, states: found.states };
}

export default function* search(): Iterable<Figure> {
  const missing = whyNoSpin();
  for (const each of verdicts.filter(({ spinStates }) => spinStates > LARGE_STATES)) {
    const { scenario, fault, threads, rounds, spinStates } = each;
    const own = Array.from({ length: SAMPLES }, () => timeOwn(each));
    const [states, theirs] = [own[0].states, spinStates].map((count) => count.toLocaleString('en'));
    yield {
      work: `Search ${scenario}, ${threads} threads × ${rounds} rounds${fault ? `, ${fault}` : ''}`,
      unit: 'ms',
      samples: own.map(({ milliseconds }) => milliseconds),
      peer: missing ? { name: 'SPIN', missing } : { name: 'SPIN', samples: [timeSpin(each)] },
      target: { speedupMin: scenario === 'mutex' && !fault ? 3 : 1 },
      note: `${states} states against SPIN's ${theirs}: Latchwork counts symmetric states once.`,
    };
  }
}
