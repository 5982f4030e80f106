import classes from 'clsx';
import type { ReactElement } from 'react';
import { Section } from '../../../components/widgets/Panel';
import { Term } from '../../../components/widgets/Term';
import type { LatchTimeline, LevelCheck, StageView } from '../../../workers/latches';
import { Token } from '../picture/Token';

interface LadderProps {
  readonly view: StageView;
  readonly levels: LatchTimeline['levels'];
  readonly check: LevelCheck | null;
}

/** The rungs that this scenario uses, with a column for each thread that holds something. */
export function Ladder({ view, levels, check }: LadderProps): ReactElement {
  const rungs = levels.filter(({ level }) => view.latches.some((latch) => latch.level === level));
  const holders = view.threads.filter(({ holds }) => holds.length > 0);
  const checked = levels.find(({ level }) => level === check?.level);
  return (
    <Section title={<Term of="latch order">Latch order</Term>}>
      <table className="ladder">
        <tbody>
          {rungs.map(({ name, level, rule }) => (
            <tr key={name} className={classes({ refused: check?.level === level && !check.admission.admitted })}>
              <th scope="row" title={`Admitted when the thread ${rule}`}>
                <b className="mono">{level}</b> <small>{name}</small>
              </th>
              {holders.map(({ id, holds }) => (
                <td key={id}>
                  {holds.map(
                    (hold, i) =>
                      hold.level === level && (
                        <Token
                          key={i}
                          thread={id}
                          note={rungs.length > 1 && holders.length < 3 ? hold.latch : undefined}
                        />
                      ),
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {check && (
        <p className={classes('verdict', check.admission.admitted ? 'good' : 'bad')}>
          {checked?.name} was{' '}
          {check.admission.admitted
            ? `admitted: T${check.thread}`
            : `refused to T${check.thread}. It is only for a thread that`}{' '}
          {check.admission.rule}.
        </p>
      )}
      <details className="minor level-table">
        <summary>All {levels.length} levels</summary>
        <dl className="note">
          {levels.map(({ name, level, rule }) => (
            <div key={name}>
              <dt className="mono">
                {level} {name}
              </dt>
              <dd>{rule}</dd>
            </div>
          ))}
        </dl>
      </details>
    </Section>
  );
}
