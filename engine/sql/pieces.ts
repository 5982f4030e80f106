// The coarse view of SQL text that a client has: enough to tell code from quotes and comments. The lexer shares its
// patterns. A versioned comment, `/*!50106 ... */`, is code if MariaDB 10.11 would run it, and a comment if
// not.

/** `/*!...` is not a comment: MariaDB runs what it holds. */
export const COMMENT = /#[^\n]*|--(?![^\s])[^\n]*|\/\*(?!M?!)[\s\S]*?\*\//;

export const QUOTES = ["'", '"', '`'];

/** Where the string or name whose quote is at `start` ends, or -1. A pattern would overflow on millions of escapes. */
export function endOfQuoted(text: string, start: number): number {
  const quote = text[start];
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === '\\' && quote !== '`') at++;
    else if (text[at] === quote && text[++at] !== quote) return at;
  }
  return -1;
}

interface Piece {
  /** `opening` and `closing` are the ends of a live versioned comment. `unclosed` runs to the end of the text. */
  kind: 'blank' | 'code' | 'opening' | 'closing' | 'skipped' | 'unclosed';
  start: number;
  end: number;
}

const SERVER_VERSION = 101_119;
const MYSQL_ONLY = { first: 50_700, last: 99_999 };
const PIECE = new RegExp(`(\\s+|${COMMENT.source})|/\\*(M?)!(\\d{5,6})?|/\\*|\\w+|[^]`, 'y');

function isLive(forMariaDb: boolean, version: number): boolean {
  return version <= SERVER_VERSION && (forMariaDb || version < MYSQL_ONLY.first || version > MYSQL_ONLY.last);
}

/** Where a comment ends, or -1. Unlike a plain one, a versioned comment that is skipped may hold plain comments. */
function endOfSkipped(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start + 2;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] === '*/') return marks.lastIndex;
    const close = text.indexOf('*/', marks.lastIndex);
    if (close < 0) break;
    marks.lastIndex = close + 2;
  }
  return -1;
}

/** `isVersioned` says whether a live versioned comment is open at that place. */
export function pieceAt(text: string, start: number, isVersioned: boolean): Piece {
  const upTo = (kind: Piece['kind'], end: number): Piece =>
    end > start ? { kind, start, end } : { kind: 'unclosed', start, end: text.length };
  if (isVersioned && text.startsWith('*/', start)) return upTo('closing', start + 2);
  if (QUOTES.includes(text[start])) return upTo('code', endOfQuoted(text, start));
  PIECE.lastIndex = start;
  const [piece, blank, vendor, version = 0] = PIECE.exec(text) ?? [''];
  if (!piece.startsWith('/*') || blank) return upTo(blank ? 'blank' : 'code', start + piece.length);
  if (vendor !== undefined && isLive(vendor === 'M', Number(version))) return upTo('opening', start + piece.length);
  return upTo('skipped', endOfSkipped(text, start));
}

export function* piecesOf(text: string): Generator<Piece> {
  let opening: Piece | undefined;
  for (let at = 0; at < text.length; ) {
    const piece = pieceAt(text, at, opening !== undefined);
    if (piece.kind === 'opening') opening = piece;
    if (piece.kind === 'closing') opening = undefined;
    yield piece;
    at = piece.end;
  }
  if (opening) yield { kind: 'unclosed', start: opening.start, end: text.length };
}

/** The text as MariaDB reads it, with every offset unchanged. A comment that is never closed stays one. */
export function revealVersioned(text: string): string {
  if (!/\/\*M?!/.test(text)) return text;
  let revealed = '';
  for (const { kind, start, end } of piecesOf(text)) {
    const piece = text.slice(start, end);
    if (kind === 'unclosed') return revealed.slice(0, start) + piece.replace(/\*\//g, '  ');
    revealed += kind === 'code' || kind === 'blank' ? piece : piece.replace(/./g, ' ');
  }
  return revealed;
}
