import classes from 'clsx';
import type { ComponentProps, ReactElement } from 'react';
import ui from '../styles/ui.module.css';

interface ButtonProps extends ComponentProps<'button'> {
  /** The obvious next thing to do. A slide remote presses it. */
  readonly primary?: boolean;
  readonly small?: boolean;
}

export function Button({ primary, small, className, ...rest }: ButtonProps): ReactElement {
  const look = classes(ui.button, primary && ui.primary, small && ui.small, className);
  return <button type="button" className={look} data-primary={primary || undefined} {...rest} />;
}
