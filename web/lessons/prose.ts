/** A lesson's text: paragraphs with `code`, **bold** and [[glossary terms]]. It is never markup, so a teacher's text stays text. */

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
export const paragraphsOf = (text: string): string[] => text.split(/\s*\n\s*/).filter(Boolean);
