import type { ReactElement } from 'react';
import { Section } from './Panel';

/** Text as the server prints it, or nothing if there is none. */
export function Printed({ title, text }: { readonly title: string; readonly text: string }): ReactElement | null {
  return text === '' ? null : (
    <Section title={title}>
      <pre className="print printed">{text}</pre>
    </Section>
  );
}
