/**
 * A lesson's text: paragraphs with `code`, **bold** and [[glossary terms]]. It is never markup, so a teacher's text
 * stays text.
 */
import type { ReactElement, ReactNode } from 'react';
import { isTerm } from '../../components/glossary';
import { Term } from '../../components/widgets/Term';

export type Piece =
  | { readonly kind: 'text' | 'code' | 'bold'; readonly text: string }
  | { readonly kind: 'term'; readonly text: string; readonly term: string };

const MARKED = /(`[^`]+`|\*\*[^*]+\*\*|\[\[[^\]]+\]\])/;

function pieceOf(part: string, i: number): Piece {
  if (i % 2 === 0) return { kind: 'text', text: part };
  if (part.startsWith('`')) return { kind: 'code', text: part.slice(1, -1) };
  if (part.startsWith('*')) return { kind: 'bold', text: part.slice(2, -2) };
  const [term, text = term] = part.slice(2, -2).split('|');
  return { kind: 'term', term, text };
}

export const piecesOf = (text: string): Piece[] => text.split(MARKED).map(pieceOf);
const paragraphsOf = (text: string): string[] => text.split(/\s*\n\s*/).filter(Boolean);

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
