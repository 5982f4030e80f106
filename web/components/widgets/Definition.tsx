import { autoUpdate, computePosition, flip, offset, shift } from '@floating-ui/dom';
import { type ReactElement, useLayoutEffect, useRef } from 'react';
import { createPortal } from 'react-dom';
import { GLOSSARY, type GlossaryTerm } from '../glossary';

interface DefinitionProps {
  readonly id: string;
  readonly of: GlossaryTerm;
  readonly anchor: HTMLElement;
  readonly onDismiss: () => void;
}

export default function Definition({ id, of, anchor, onDismiss }: DefinitionProps): ReactElement {
  const box = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const tip = box.current;
    if (!tip) return;
    const place = (): unknown =>
      computePosition(anchor, tip, {
        placement: 'top',
        strategy: 'fixed',
        middleware: [offset(5), flip(), shift({ padding: 8 })],
      }).then(({ x, y }) => {
        tip.style.translate = `${Math.round(x)}px ${Math.round(y)}px`;
      });
    return autoUpdate(anchor, tip, place);
  }, [anchor]);
  useLayoutEffect(() => {
    const onKey = ({ key }: KeyboardEvent): unknown => key === 'Escape' && onDismiss();
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, [onDismiss]);
  return createPortal(
    <div ref={box} id={id} role="tooltip" className="definition">
      {GLOSSARY[of]}
    </div>,
    document.body,
  );
}
