import type { ReactElement, ReactNode } from 'react';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import type { LatchView, StageView } from '../worker';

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
