import classes from 'clsx';
import type { ComponentProps, ReactElement } from 'react';

interface ButtonProps extends ComponentProps<'button'> {
  readonly primary?: boolean;
  readonly small?: boolean;
}

export function Button({ primary, small, className, ...rest }: ButtonProps): ReactElement {
  return <button type="button" className={classes('button', { primary, small }, className)} {...rest} />;
}
