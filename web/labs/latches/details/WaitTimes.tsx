import type { ReactElement } from 'react';
import { Fact, Facts } from '../../../components/widgets/Facts';
import { Section } from '../../../components/widgets/Section';
import { grouped } from '../../../components/wording';
import { microseconds } from '../stepping/words';
import type { RaceSample } from '../worker';

/** What real threads have measured, by role. */
export function WaitTimes({ title, sample }: { readonly title: string; readonly sample: RaceSample }): ReactElement {
  const { waits, outlines, updates, counter } = sample;
  const roles = [...new Set(waits.map((_, id) => outlines[id].role))];
  return (
    <Section title={title}>
      <Facts>
        <Fact name="updates made" value={grouped(updates)} />
        <Fact name="counter" value={grouped(counter)} />
        <Fact name="updates lost" value={(updates - counter).toLocaleString('en')} />
        {roles.flatMap((role) => {
          const own = waits.filter((_, id) => outlines[id].role === role);
          const mean = own.reduce((sum, { meanMicroseconds }) => sum + meanMicroseconds, 0) / own.length;
          const longest = Math.max(...own.map(({ longestMicroseconds }) => longestMicroseconds));
          const who = roles.length > 1 ? `${role}, ` : '';
          return [
            <Fact key={`${role} mean`} name={`${who}mean wait`} value={microseconds(mean)} />,
            <Fact key={`${role} longest`} name={`${who}longest`} value={microseconds(longest)} />,
          ];
        })}
      </Facts>
    </Section>
  );
}
