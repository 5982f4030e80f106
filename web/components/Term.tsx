import * as Tooltip from '@radix-ui/react-tooltip';
import type { ReactElement, ReactNode } from 'react';
import { GLOSSARY, type GlossaryTerm } from './glossary';
import './term.css';

/** A word with its definition on hover and on focus. */
export function Term({ of, children }: { readonly of: GlossaryTerm; readonly children?: ReactNode }): ReactElement {
  return (
    <Tooltip.Root>
      <Tooltip.Trigger className="term">{children ?? of}</Tooltip.Trigger>
      <Tooltip.Portal>
        <Tooltip.Content className="definition" sideOffset={5} collisionPadding={8}>
          {GLOSSARY[of]}
        </Tooltip.Content>
      </Tooltip.Portal>
    </Tooltip.Root>
  );
}
