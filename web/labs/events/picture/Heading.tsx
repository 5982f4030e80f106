import { memo, type ReactElement } from 'react';
import type { GlossaryTerm } from '../../../components/glossary';
import { Defined } from '../../../components/widgets/Term';

interface HeadingProps {
  readonly text: string;
  readonly term: GlossaryTerm;
  readonly y: number;
  readonly size: number;
}

/** The name of a clock or of the queue, with its definition. */
export const Heading = memo(
  ({ text, term, y, size }: HeadingProps): ReactElement => (
    <Defined of={term}>
      <text x={1} y={y} fontSize={size} fontWeight={600} cursor="help" tabIndex={0}>
        {text}
      </text>
    </Defined>
  ),
);
