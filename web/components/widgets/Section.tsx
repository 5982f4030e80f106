import { type ComponentProps, type ReactElement, type ReactNode, useId } from 'react';
import ui from '../styles/ui.module.css';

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
