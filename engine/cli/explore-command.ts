/** `latchwork explore`: tries every interleaving of a scenario, and tells the shortest way to break it. */

import { THREAD_AND_LATCH_REGIONS } from '../latches/lifecycle';
import { COMBINED_FAULTS, faultNamed, faultsOf } from '../scenes/latches/fault-list';
import { Run } from '../scenes/latches/run';
import { SCENARIOS, type ScenarioName } from '../scenes/latches/scenarios';
import { exploreScenario, SEARCH_BYTES_MAX } from '../scenes/latches/search';
import { type LatchSetup, layOutStage } from '../scenes/latches/stage';
import { VIOLATION_WORDS } from '../scenes/latches/words';
import { createMemory } from '../threads/memory';
import { UnusableInput } from './input';
import { startProgress } from './progress';

interface ExploreOptions {
  readonly fault?: string;
  readonly threads: number;
  readonly rounds: number;
  readonly json?: boolean;
}

/** The rest exist for the labs' real threads, and have no faults. */
const NAMES = (Object.keys(SCENARIOS) as ScenarioName[]).filter((name) => faultsOf(name).length > 0);

function setupOf(name: string, { fault, threads, rounds }: ExploreOptions): LatchSetup {
  const scenario = NAMES.find((each) => each === name);
  if (!scenario) throw new UnusableInput(`there is no scenario '${name}'; there are: ${NAMES.join(', ')}`);
  const faults = fault === undefined ? [] : faultNamed(scenario, fault);
  if (faults) return { scenario, faults, threads, rounds };
  const known = [
    ...faultsOf(scenario).map((each) => each.name),
    ...[...COMBINED_FAULTS.keys()].filter((each) => faultNamed(scenario, each)),
  ];
  throw new UnusableInput(`${scenario} has no fault '${fault}'; it has: ${known.join(', ')}`);
}

export function exploreCommand(name: string, options: ExploreOptions): number {
  const setup = setupOf(name, options);
  const progress = startProgress('Memory used by the search', 1);
  const { verdict, complete, states, schedule } = exploreScenario(setup, ({ memoryShare }) =>
    progress.update(memoryShare),
  );
  progress.end();

  const run = new Run(layOutStage(createMemory(THREAD_AND_LATCH_REGIONS), setup));
  for (const thread of schedule) run.perform({ kind: 'step', thread });
  const steps = run.events.filter((event) => event.kind === 'step');
  const count = `${states.toLocaleString('en')} states`;
  if (options.json) {
    console.log(
      JSON.stringify({
        verdict,
        complete,
        states,
        schedule: steps.map(({ thread, name: step }) => ({ thread, step })),
      }),
    );
  } else if (verdict === 'ok') {
    console.log(`ok: no order of steps breaks it. All ${count} were searched.`);
  } else if (verdict === 'unknown') {
    console.log(
      `unknown: the search reached its limit of ${SEARCH_BYTES_MAX / 2 ** 20} MiB after ${count}, having found nothing wrong.`,
    );
  } else {
    console.log(`${verdict}, found after ${count}. The shortest way there:\n`);
    for (const [i, { thread, name: step, words }] of steps.entries()) {
      const who = run.stage.actors[thread].role ? `Thread ${thread}` : 'The monitor';
      console.log(`${String(i + 1).padStart(4)}. ${step.padEnd(15)}${who} ${words}.`);
    }
    console.log(`\n${VIOLATION_WORDS[verdict].meaning}`);
  }
  return verdict === 'ok' ? 0 : 1;
}
