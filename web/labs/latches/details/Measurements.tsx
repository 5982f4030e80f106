/** What is measured of a run: its counters, how long its threads waited, and how fast real threads go. */

import type { ReactElement, ReactNode } from 'react';
import { hue } from '../../../components/styles/hue';
import { RatePlots } from '../../../components/widgets/RatePlots';
import { Fact, Facts, Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { grouped } from '../../../components/wording';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { PLOTTED_SECONDS, useRace } from '../stepping/race';
import { microseconds } from '../stepping/words';
import type { LatchView, RaceSample, StageView } from '../worker';
import styles from './details.module.css';

type Row = readonly [ReactNode, keyof StageView['counters']];

const RW_ROWS: readonly Row[] = [
  ['S spins', 'sharedSpins'],
  [
    <>
      S <Term of="OS waits" />
    </>,
    'sharedOsWaits',
  ],
  ['S exits', 'sharedExits'],
  ['X spins', 'exclusiveSpins'],
  ['X OS waits', 'exclusiveOsWaits'],
  ['X exits', 'exclusiveExits'],
];

const ROWS: Record<LatchView['kind'], readonly Row[]> = {
  mutex: [
    [<Term key="" of="spin waits" />, 'mutexSpinWaits'],
    ['rounds', 'mutexSpinRounds'],
    [<Term key="" of="OS waits" />, 'mutexOsWaits'],
    ['system calls', 'mutexSystemCalls'],
    ['exits', 'mutexExits'],
  ],
  'rw-latch': RW_ROWS,
  ideal: RW_ROWS.filter(([, name]) => name.endsWith('Exits')),
  prlock: [
    ['mutex locks', 'prlockMutexLocks'],
    ['condition waits', 'prlockWaits'],
    ['signals', 'prlockSignals'],
  ],
};

export function Counters({
  view,
  before = view,
}: {
  readonly view: StageView;
  readonly before?: StageView;
}): ReactElement {
  const shown = ({ counters }: StageView, name: Row[1]): string => counters[name].toLocaleString('en');
  return (
    <Section title="Counters">
      <Facts>
        {ROWS[view.latches[0].kind].map(([label, name]) => (
          <Fact key={name} name={label} value={shown(view, name)} was={shown(before, name)} />
        ))}
      </Facts>
    </Section>
  );
}

/** What real threads have measured, by role. */
export function WaitTimes({ title, sample }: { readonly title: string; readonly sample: RaceSample }): ReactElement {
  const { waits, outlines, updates, counter } = sample;
  const roles = [...new Set(waits.map((_, id) => outlines[id].role))];
  return (
    <Section title={title}>
      <Facts>
        <Fact name="updates made" value={grouped(updates)} />
        <Fact name="counter" value={grouped(counter)} />
        <Fact name="updates lost" value={(updates - counter).toLocaleString('en')} />
        {roles.flatMap((role) => {
          const own = waits.filter((_, id) => outlines[id].role === role);
          const mean = own.reduce((sum, { meanMicroseconds }) => sum + meanMicroseconds, 0) / own.length;
          const longest = Math.max(...own.map(({ longestMicroseconds }) => longestMicroseconds));
          const who = roles.length > 1 ? `${role}, ` : '';
          return [
            <Fact key={`${role} mean`} name={`${who}mean wait`} value={microseconds(mean)} />,
            <Fact key={`${role} longest`} name={`${who}longest`} value={microseconds(longest)} />,
          ];
        })}
      </Facts>
    </Section>
  );
}

const SERIES = [
  ['grants', 'latches granted', 1],
  ['spins', <Term key="" of="spin waits" />, 2],
  ['osWaits', <Term key="" of="OS waits" />, 4],
] as const;

export function RacePlots(): ReactElement {
  const rates = useRace((state) => state.rates);
  const lastSteps = useRace(({ samples }) => samples.find((sample) => sample.lastSteps.length > 0)?.lastSteps);
  if (!lastSteps) return <RatePlots rates={rates} series={SERIES} seconds={PLOTTED_SECONDS} />;
  return (
    <Section title="The last steps">
      <ol className={styles.lastSteps}>
        {lastSteps.map(({ thread, step }, i) => (
          <li key={i} style={hue(hueOfThread(thread))}>
            <b>{nameOfThread(thread)}</b> {step}
          </li>
        ))}
      </ol>
    </Section>
  );
}
