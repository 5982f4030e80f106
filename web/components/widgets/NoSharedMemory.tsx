import type { ReactElement } from 'react';

export function NoSharedMemory(): ReactElement {
  return (
    <p className="problem">
      Real threads need shared memory, which the browser gives only to a page served with isolation headers, outside any
      frame.{' '}
      <a className="link" href={window.location.href} target="_blank" rel="noopener">
        Try a new tab
      </a>
      .
    </p>
  );
}
