import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { nameOfThread } from '../../kit/rooms/threads';
import { listOf } from '../stepping/words';
import type { LatchTimeline, LevelCheck, StageView } from '../worker';
import styles from './details.module.css';

interface LadderProps {
  readonly view: StageView;
  readonly levels: LatchTimeline['levels'];
  readonly check: LevelCheck | null;
}

function Check({ thread, level, admission: { admitted, rule } }: LevelCheck): ReactElement {
  const name = nameOfThread(thread);
  return (
    <p className={classes(ui.verdict, admitted ? ui.good : ui.bad)}>
      {admitted
        ? `${name} was allowed a latch of level ${level}. That level is open to a thread that ${rule}.`
        : `${name} took a latch of level ${level} against the order. That level is only for a thread that ${rule}.`}
    </p>
  );
}

/** The levels that this scenario uses, under the server's names, with the threads that hold something at each. */
export function Ladder({ view, levels, check }: LadderProps): ReactElement {
  const rungs = levels.filter(({ level }) => view.latches.some((latch) => latch.level === level));
  const holdersAt = (level: number): number[] =>
    view.threads.filter(({ holds }) => holds.some((hold) => hold.level === level)).map(({ id }) => id);
  return (
    <Section title={<Term of="latch order">Latch order</Term>}>
      <Facts>
        {rungs.map(({ name, level }) => (
          <Fact key={name} name={`${level} ${name}`} value={listOf(holdersAt(level)) || 'free'} />
        ))}
      </Facts>
      {check && <Check {...check} />}
      <details className={ui.minor}>
        <summary>All {levels.length} levels</summary>
        <dl className={classes(ui.note, styles.levels)}>
          {levels.map(({ name, level, rule }) => (
            <div key={name}>
              <dt className={ui.mono}>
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
