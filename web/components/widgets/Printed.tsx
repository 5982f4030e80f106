import classes from 'clsx';
import type { ReactElement } from 'react';
import ui from '../styles/ui.module.css';
import { Section } from './Section';

/** Text as the server prints it, or nothing if there is none. */
export function Printed({ title, text }: { readonly title: string; readonly text: string }): ReactElement | null {
  return text === '' ? null : (
    <Section title={title}>
      <pre className={classes(ui.print, ui.printed)}>{text}</pre>
    </Section>
  );
}
