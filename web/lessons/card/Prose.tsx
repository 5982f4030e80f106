import type { ReactElement, ReactNode } from 'react';
import { isTerm } from '../../components/glossary';
import { Term } from '../../components/widgets/Term';
import { type Piece, paragraphsOf, piecesOf } from '../prose';

function drawn(piece: Piece, i: number, hasTerms: boolean): ReactNode {
  if (piece.kind === 'code') return <code key={i}>{piece.text}</code>;
  if (piece.kind === 'bold') return <b key={i}>{piece.text}</b>;
  if (piece.kind !== 'term' || !hasTerms || !isTerm(piece.term)) return piece.text;
  return (
    <Term key={i} of={piece.term}>
      {piece.text}
    </Term>
  );
}

/** For a button or a link, inside which a term could not be pointed at. */
export const Phrase = ({ text }: { readonly text: string }): ReactNode =>
  piecesOf(text).map((piece, i) => drawn(piece, i, false));

export function Prose({ text }: { readonly text: string | undefined }): ReactElement[] {
  return paragraphsOf(text ?? '').map((paragraph) => (
    <p key={paragraph}>{piecesOf(paragraph).map((piece, i) => drawn(piece, i, true))}</p>
  ));
}
