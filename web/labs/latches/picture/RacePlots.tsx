import { area } from 'd3-shape';
import type { ReactElement } from 'react';
import { Panel } from '../../../components/Panel';
import { Term } from '../../../components/Term';
import { PLOTTED_SECONDS, type RatePoint, useRace } from '../race';
import './lanes.css';
import { Token } from './Token';

const SERIES = [
  ['grants', 'latches granted', 'hue-1'],
  ['spins', <Term key="" of="spin waits" />, 'hue-2'],
  ['osWaits', <Term key="" of="OS waits" />, 'hue-4'],
] as const;

const rounded = (rate: number): string => Math.round(rate).toLocaleString('en');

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
  const start = rates[0]?.seconds ?? 0;
  return (
    <Panel title="Per second" caption={`the last ${PLOTTED_SECONDS} seconds, each plot from zero to its own peak`}>
      <div className="plots">
        {SERIES.map(([name, label, hue]) => {
          const peak = Math.max(1, ...rates.map((point) => point[name]));
          const shape = area<RatePoint>()
            .x(({ seconds }) => seconds - start)
            .y0(1.1)
            .y1((point) => 1 - (0.95 * point[name]) / peak);
          return (
            <figure key={name} className={hue}>
              <figcaption className="note">
                <b>{rounded(rates.at(-1)?.[name] ?? 0)}</b> {label}
              </figcaption>
              <svg
                viewBox={`0 0 ${PLOTTED_SECONDS} 1`}
                preserveAspectRatio="none"
                role="img"
                aria-label={`Peak ${rounded(peak)} a second`}
              >
                <path d={shape(rates) ?? ''} />
              </svg>
            </figure>
          );
        })}
      </div>
    </Panel>
  );
}
