import type { ReactElement, ReactNode } from 'react';
import { Section } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import type { StageView, Verdict } from '../../../workers/latches';
import './details.css';

interface InvariantsProps {
  readonly view: StageView;
  readonly verdict: Verdict | null;
  /** Undefined where the order is not being checked. */
  readonly isOrderKept?: boolean;
  readonly checksReaders: boolean;
}

type State = 'holds' | 'at risk' | 'broken';

export function Invariants({ view, verdict, isOrderKept, checksReaders }: InvariantsProps): ReactElement {
  const unless = (kind: Verdict['kind'], isAtRisk = false): State =>
    verdict?.kind === kind ? 'broken' : isAtRisk ? 'at risk' : 'holds';
  const { kind } = view.latches[0];
  const rows: (false | [ReactNode, State])[] = [
    [kind === 'mutex' ? 'one holder at most' : 'a writer is alone', unless('exclusion-violated')],
    kind !== 'ideal' && ['every sleeper is woken', unless('lost-wakeup', view.owedSignal.length > 0)],
    ['no deadlock', unless('deadlock', view.cycle !== null)],
    kind !== 'prlock' &&
      isOrderKept !== undefined && [<Term key="" of="latch order" />, isOrderKept ? 'holds' : 'broken'],
    checksReaders && ['readers never wait', unless('reader-blocked')],
    kind === 'prlock' && ['no use after destroy', unless('use-after-destroy')],
  ];
  return (
    <Section title="Invariants">
      <dl className="facts invariants">
        {rows.map(
          (row, i) =>
            row && (
              <div key={i} className={{ holds: '', 'at risk': 'changed', broken: 'broken' }[row[1]]}>
                <dt>{row[0]}</dt>
                <dd className="mono">{row[1]}</dd>
              </div>
            ),
        )}
      </dl>
    </Section>
  );
}
