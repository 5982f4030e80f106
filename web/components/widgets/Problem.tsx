import type { ReactElement } from 'react';

/** A lab's latest failure, kept in view at the top of its controls. */
export function Problem({ text }: { readonly text: string | null }): ReactElement | null {
  return text === null ? null : (
    <p className="problem pinned" role="alert">
      {text}
    </p>
  );
}
