import type { ReactElement } from 'react';
import { Panel } from '../../../components/widgets/Panel';
import { RatePlots } from '../../../components/widgets/RatePlots';
import { Term } from '../../../components/widgets/Term';
import { PLOTTED_SECONDS, useRace } from '../race';
import './lanes.css';
import { Token } from './Token';

const SERIES = [
  ['grants', 'latches granted', 'hue-1'],
  ['spins', <Term key="" of="spin waits" />, 'hue-2'],
  ['osWaits', <Term key="" of="OS waits" />, 'hue-4'],
] as const;

export function RacePlots(): ReactElement {
  const rates = useRace((state) => state.rates);
  const lastSteps = useRace(({ samples }) => samples.find((sample) => sample.lastSteps.length > 0)?.lastSteps);
  if (lastSteps) {
    return (
      <Panel title="The last steps" caption="in the order in which they were taken">
        <ol className="row mono">
          {lastSteps.map(({ thread, step }, i) => (
            <li key={i}>
              <Token thread={thread} note={step} isHollow />
            </li>
          ))}
        </ol>
      </Panel>
    );
  }
  return <RatePlots rates={rates} series={SERIES} seconds={PLOTTED_SECONDS} />;
}
