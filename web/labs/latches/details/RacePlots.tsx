/** How fast real threads go, or, once they have stopped for good, their last steps. */
import type { ReactElement } from 'react';
import { hue } from '../../../components/styles/hue';
import { RatePlots } from '../../../components/widgets/RatePlots';
import { Section } from '../../../components/widgets/Section';
import { Term } from '../../../components/widgets/Term';
import { hueOfThread, nameOfThread } from '../../kit/rooms/threads';
import { PLOTTED_SECONDS, useRace } from '../stepping/race';
import styles from './details.module.css';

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
