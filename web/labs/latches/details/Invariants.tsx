import type { ReactElement, ReactNode } from 'react';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { part } from '../../../player/parts';
import type { StageView, Verdict } from '../worker';
import styles from './details.module.css';

interface InvariantsProps {
  readonly view: StageView;
  readonly verdict: Verdict | null;
  /** Undefined where the order is not being checked. */
  readonly isOrderKept?: boolean;
  readonly checksReaders: boolean;
}

type State = 'kept' | 'at risk' | 'broken';

export function Invariants({ view, verdict, isOrderKept, checksReaders }: InvariantsProps): ReactElement {
  const unless = (kind: Verdict['kind'], isAtRisk = false): State =>
    verdict?.kind === kind ? 'broken' : isAtRisk ? 'at risk' : 'kept';
  const { kind } = view.latches[0];
  const rows: (false | [ReactNode, State])[] = [
    [kind === 'mutex' ? 'one holder at most' : 'a writer is alone', unless('exclusion-violated')],
    kind !== 'ideal' && ['every sleeper is woken', unless('lost-wakeup', view.owedSignal.length > 0)],
    ['no deadlock', unless('deadlock', view.cycle !== null)],
    kind !== 'prlock' &&
      isOrderKept !== undefined && [<Term key="" of="latch order" />, isOrderKept ? 'kept' : 'broken'],
    checksReaders && ['readers never wait', unless('reader-blocked')],
    kind === 'prlock' && ['no use after destroy', unless('use-after-destroy')],
  ];
  return (
    <Section title="Promises" {...part('Promises', 'Invariants')}>
      <Facts>
        {rows.map(
          (row, i) =>
            row && (
              <Fact
                key={i}
                name={row[0]}
                value={
                  <span className={styles.promise} data-state={row[1]}>
                    {row[1]}
                  </span>
                }
              />
            ),
        )}
      </Facts>
    </Section>
  );
}
