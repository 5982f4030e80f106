import { lazy, memo, type ReactElement, type ReactNode, Suspense, useId, useRef, useState } from 'react';
import type { GlossaryTerm } from '../glossary';
import './term.css';

const Definition = lazy(() => import('./Definition'));

const HOVER_MILLISECONDS = 250;

/** A word with its definition on hover, on focus and on a tap. */
export const Term = memo(
  ({ of, children }: { readonly of: GlossaryTerm; readonly children?: ReactNode }): ReactElement => {
    const [anchor, setAnchor] = useState<HTMLElement | null>(null);
    const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
    const id = useId();
    // Leaving is delayed too, so that the pointer can move onto the definition.
    function show(element: HTMLElement | null, delay = 0): void {
      clearTimeout(timer.current);
      timer.current = setTimeout(() => setAnchor(element), delay);
    }
    return (
      <button
        type="button"
        className="term"
        aria-describedby={anchor ? id : undefined}
        onPointerEnter={({ currentTarget }) => show(currentTarget, HOVER_MILLISECONDS)}
        onPointerLeave={({ pointerType }) => pointerType === 'touch' || show(null, HOVER_MILLISECONDS)}
        onClick={({ currentTarget }) => show(currentTarget)}
        onFocus={({ currentTarget }) => show(currentTarget)}
        onBlur={() => show(null)}
      >
        {children ?? of}
        {anchor && (
          <Suspense>
            <Definition id={id} of={of} anchor={anchor} onDismiss={() => show(null)} />
          </Suspense>
        )}
      </button>
    );
  },
);
