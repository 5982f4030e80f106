import type { ReactElement } from 'react';
import ui from '../../../components/styles/ui.module.css';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { counted } from '../../../components/wording';
import { Fields } from '../../latches/details/Fields';
import { RacePlots } from '../../latches/details/RacePlots';
import { WaitTimes } from '../../latches/details/WaitTimes';
import { lab } from './lab';
import { LOCKS, waitsBy } from './waits';

export function ArrivalsDetails({ colophon }: { readonly colophon: string }): ReactElement | null {
  const step = lab.use((state) => state.step);
  const isReal = lab.use(({ view }) => view.isReal);
  if (!step) return null;
  const { timeline, from, position, before, after } = step;
  const measured = after.samples?.map(({ view }, i) => ({ view, before: view, name: LOCKS[i].name })) ?? [];
  const stepped = after.locks.map(({ view }, i) => ({ view, before: before.locks[i].view, name: LOCKS[i].name }));
  return (
    <>
      {LOCKS.map(({ name }, i) => {
        const sample = after.samples?.[i];
        if (isReal) return sample && <WaitTimes key={name} title={`Measured in the ${name}`} sample={sample} />;
        const { longestWriter, longestReader, readersInAll, queueJumps } = waitsBy(timeline.visits[i], position);
        return (
          <Section key={name} title={`Waits in the ${name}`}>
            <Facts>
              <Fact name="longest, a writer" value={counted(longestWriter, 'tick')} />
              <Fact name="longest, a reader" value={counted(longestReader, 'tick')} />
              <Fact name="readers in all" value={counted(readersInAll, 'tick')} />
              <Fact name="queue jumps" value={queueJumps} was={waitsBy(timeline.visits[i], from).queueJumps} />
            </Facts>
          </Section>
        );
      })}
      {isReal && <RacePlots />}
      {(isReal ? measured : stepped).map(({ name, ...views }) => (
        <Fields key={name} {...views} />
      ))}
      <p className={ui.note}>
        The queue of the <Term of="prlock" /> is its <Term of="condition" />, or its mutex while a writer is inside.
        That of the <Term of="rw-latch" /> is the <Term of="wait array" />, and a writer shuts its door by claiming{' '}
        <Term of="wait-ex" />. The step-by-step scenes show these parts, and have the faults and the explorer.
      </p>
      <p className={ui.note}>{colophon}</p>
    </>
  );
}
