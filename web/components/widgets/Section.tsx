/** What Details is made of: sections, lists of facts, and the server's own prints. */

import classes from 'clsx';
import { type ComponentProps, type ReactElement, type ReactNode, useId } from 'react';
import ui from '../styles/ui.module.css';
import styles from './facts.module.css';

interface SectionProps extends Omit<ComponentProps<'section'>, 'title'> {
  readonly title: ReactNode;
}

/** A titled group in Details or in a menu. */
export function Section({ title, children, ...rest }: SectionProps): ReactElement {
  const id = useId();
  return (
    <section className={ui.stack} aria-labelledby={id} {...rest}>
      <h2 id={id}>{title}</h2>
      {children}
    </section>
  );
}

interface FactProps {
  readonly name: ReactNode;
  readonly value: ReactNode;
  /** The value before this step. If it differs, both are shown and the row is marked. */
  readonly was?: string | number;
}

export function Fact({ name, value, was }: FactProps): ReactElement {
  const changed = was !== undefined && was !== value;
  return (
    <div className={classes(changed && styles.changed)}>
      <dt>{name}</dt>
      <dd className={ui.mono}>
        {changed && `${was} → `}
        {value}
      </dd>
    </div>
  );
}

export function Facts({ children }: { readonly children: ReactNode }): ReactElement {
  return <dl className={styles.facts}>{children}</dl>;
}

/** Text as the server prints it, or nothing if there is none. */
export function Printed({ title, text }: { readonly title: string; readonly text: string }): ReactElement | null {
  return text === '' ? null : (
    <Section title={title}>
      <pre className={classes(ui.print, ui.printed)}>{text}</pre>
    </Section>
  );
}
