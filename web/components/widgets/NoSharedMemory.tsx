import type { ReactElement } from 'react';
import ui from '../styles/ui.module.css';

export function NoSharedMemory(): ReactElement {
  return (
    <p className={ui.problem}>
      Real threads need shared memory, which the browser gives only to a page served with isolation headers, outside any
      frame.{' '}
      <a className={ui.link} href={window.location.href} target="_blank" rel="noopener">
        Try a new tab
      </a>
      .
    </p>
  );
}
