/** A lock's share of a picture that has two: its name, and a line between it and the other. */
import type { ComponentProps, ReactElement } from 'react';
import type { GlossaryTerm } from '../../../components/glossary';
import styles from './panel.module.css';
import type { Panel } from './panels';
import { Word } from './Word';

interface PanelViewProps extends ComponentProps<'g'> {
  readonly panel: Panel;
  readonly index: number;
  readonly title: string;
  readonly term: GlossaryTerm;
  /** Stands at the right of the title. */
  readonly aside?: string;
}

export function PanelView({ panel, index, title, term, aside, children, ...rest }: PanelViewProps): ReactElement {
  const { box, titleSize, plan } = panel;
  const y = box.y + titleSize * 0.72;
  const rule =
    box.x > box.width ? `M${box.x - 15},${box.y + 4}v${box.height - 8}` : `M${box.x},${box.y - 1}h${box.width}`;
  return (
    // biome-ignore lint/a11y/useSemanticElements lint/a11y/noInteractiveElementToNoninteractiveRole: a fieldset cannot be part of a drawing
    <g role="group" aria-label={title} {...rest}>
      {index > 0 && <path className={styles.rule} d={rule} />}
      <g className={styles.title}>
        <Word text={title} x={box.x + 2} y={y} size={titleSize} term={term} />
      </g>
      {plan.hasLobbyLabel && (
        <text className={styles.aside} x={box.x + box.width - 4} y={y} fontSize={plan.labelSize}>
          {aside}
        </text>
      )}
      {children}
    </g>
  );
}
