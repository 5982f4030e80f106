/** Words that show their line of the glossary, in a sentence or in a picture. */
import * as Tooltip from '@radix-ui/react-tooltip';
import { type ComponentProps, memo, type ReactElement, type ReactNode, useState } from 'react';
import { GLOSSARY, type GlossaryTerm } from '../glossary';
import styles from './term.module.css';

const HOVER_MILLISECONDS = 250;

interface TermProps {
  readonly of: GlossaryTerm;
  readonly children?: ReactNode;
}

/** Gives its one child, which may be part of a drawing, a definition on hover, on focus and on a tap. */
export function Defined({ of, children }: TermProps): ReactElement {
  const [isOpen, setOpen] = useState(false);
  return (
    <Tooltip.Provider delayDuration={HOVER_MILLISECONDS}>
      <Tooltip.Root open={isOpen} onOpenChange={setOpen}>
        <Tooltip.Trigger
          asChild
          data-term
          onClick={(event) => {
            // Radix would close it, and a touch screen has no other way to open it.
            event.preventDefault();
            setOpen(true);
          }}
        >
          {children}
        </Tooltip.Trigger>
        <Tooltip.Portal>
          <Tooltip.Content className={styles.definition} sideOffset={5} collisionPadding={8}>
            {GLOSSARY[of]}
          </Tooltip.Content>
        </Tooltip.Portal>
      </Tooltip.Root>
    </Tooltip.Provider>
  );
}

/** A word with its definition. */
export const Term = memo(
  ({ of, children }: TermProps): ReactElement => (
    <Defined of={of}>
      <button type="button" className={styles.term}>
        {children ?? of}
      </button>
    </Defined>
  ),
);

/** A label in a drawing that gives its definition on hover and on focus. */
export function DefinedLabel({ of, ...rest }: ComponentProps<'text'> & { readonly of: GlossaryTerm }): ReactElement {
  return (
    <Defined of={of}>
      <text tabIndex={0} cursor="help" {...rest} />
    </Defined>
  );
}
