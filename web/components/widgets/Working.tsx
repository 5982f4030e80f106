import classes from 'clsx';
import { type ReactElement, useEffect, useState } from 'react';
import ui from '../styles/ui.module.css';
import { Button } from './Button';

const PATIENCE_MILLISECONDS = 700;

/** Says nothing unless it is on screen for a while; then it offers to stop the engine. */
export function Working({ onStop }: { readonly onStop: () => void }): ReactElement | null {
  const [isSlow, setSlow] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setSlow(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  return isSlow ? (
    <p className={classes(ui.working, ui.row)} role="status">
      The engine is working…
      <Button small className={ui.push} onClick={onStop}>
        Stop
      </Button>
    </p>
  ) : null;
}
