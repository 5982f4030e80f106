import { memo, type ReactElement } from 'react';
import type { GlossaryTerm } from '../../../components/glossary';
import { Defined } from '../../../components/widgets/Term';
import styles from './word.module.css';

interface WordProps {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  readonly size: number;
  readonly term?: GlossaryTerm;
}

/** A label that stays legible over a line, and gives its term's definition on hover and on focus. */
export const Word = memo(({ text, x, y, size, term }: WordProps): ReactElement | null => {
  if (text === '') return null;
  const label = (
    <text className={styles.word} x={x} y={y} fontSize={size} tabIndex={term && 0}>
      {text}
    </text>
  );
  return term ? <Defined of={term}>{label}</Defined> : label;
});
