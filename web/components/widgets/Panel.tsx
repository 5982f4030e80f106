import classes from 'clsx';
import { type CSSProperties, type ReactElement, type ReactNode, useId } from 'react';
import './panel.css';

interface PanelProps {
  readonly title: ReactNode;
  readonly caption?: ReactNode;
  readonly tools?: ReactNode;
  readonly className?: string;
  readonly style?: CSSProperties;
  readonly children: ReactNode;
}

/** A card in the middle column that holds one picture. */
export function Panel({ title, caption, tools, className, style, children }: PanelProps): ReactElement {
  const id = useId();
  return (
    <section className={classes('panel', className)} style={style} aria-labelledby={id}>
      <header>
        <h2 id={id}>{title}</h2>
        {caption && <p className="note">{caption}</p>}
        {tools && <div className="row push">{tools}</div>}
      </header>
      {children}
    </section>
  );
}

/** A titled group in a side column. */
export function Section({ title, children }: Pick<PanelProps, 'title' | 'children'>): ReactElement {
  const id = useId();
  return (
    <section className="stack" aria-labelledby={id}>
      <h2 id={id}>{title}</h2>
      {children}
    </section>
  );
}
