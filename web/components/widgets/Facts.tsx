import classes from 'clsx';
import type { ReactElement, ReactNode } from 'react';
import ui from '../styles/ui.module.css';
import styles from './facts.module.css';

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
