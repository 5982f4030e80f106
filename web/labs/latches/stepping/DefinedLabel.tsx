import type { ComponentProps, ReactElement } from 'react';
import type { GlossaryTerm } from '../../../components/glossary';
import { Defined } from '../../../components/widgets/Term';

/** A label in a drawing that gives its definition on hover and on focus. */
export function DefinedLabel({ of, ...rest }: ComponentProps<'text'> & { readonly of: GlossaryTerm }): ReactElement {
  return (
    <Defined of={of}>
      <text tabIndex={0} cursor="help" {...rest} />
    </Defined>
  );
}
