import classes from 'clsx';
import type { ReactElement } from 'react';
import { hueClass } from '../wording';
import { pointingAt, useLitThread } from './lit-thread';

interface TokenProps {
  readonly thread: number;
  /** What it holds or wants, such as "S". */
  readonly note?: string;
  readonly isHollow?: boolean;
  /** Tokens of one name are one thing, which glides from place to place. */
  readonly travels?: string;
}

export function Token({ thread, note, isHollow, travels }: TokenProps): ReactElement {
  const isLit = useLitThread(({ id }) => id === thread);
  return (
    <span
      className={classes('token', hueClass(thread), { hollow: isHollow, lit: isLit })}
      data-travels={travels}
      {...pointingAt(thread)}
    >
      T{thread}
      {note && <small> {note}</small>}
    </span>
  );
}
