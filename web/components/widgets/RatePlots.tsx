import { area } from 'd3-shape';
import type { ReactElement, ReactNode } from 'react';
import { hue } from '../styles/hue';
import ui from '../styles/ui.module.css';
import { grouped } from '../wording';
import styles from './plots.module.css';
import { Section } from './Section';

interface RatePlotsProps<Name extends string> {
  readonly rates: readonly Readonly<Record<Name | 'seconds', number>>[];
  readonly series: readonly (readonly [name: Name, label: ReactNode, hue: number])[];
  readonly seconds: number;
}

const rounded = (rate: number): string => grouped(Math.round(rate));

export function RatePlots<Name extends string>({ rates, series, seconds }: RatePlotsProps<Name>): ReactElement {
  const start = rates[0]?.seconds ?? 0;
  return (
    <Section title="Per second">
      <p className={ui.note}>The last {seconds} seconds, each plot from zero to its own peak.</p>
      <div className={styles.plots}>
        {series.map(([name, label, colour]) => {
          const peak = Math.max(1, ...rates.map((point) => point[name]));
          const shape = area<(typeof rates)[number]>()
            .x((point) => point.seconds - start)
            .y0(1.1)
            .y1((point) => 1 - (0.95 * point[name]) / peak);
          return (
            <figure key={name} style={hue(colour)}>
              <figcaption className={ui.note}>
                <b>{rounded(rates.at(-1)?.[name] ?? 0)}</b> {label}
              </figcaption>
              <svg
                viewBox={`0 0 ${seconds} 1`}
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
    </Section>
  );
}
