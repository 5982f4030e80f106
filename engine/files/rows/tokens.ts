/**
 * Picks the CREATE and ALTER statements out of any text. The engine's own grammar refuses what the engine cannot run,
 * while a file may come from any table, so definitions are read loosely: as words, with brackets nested.
 */
import { endOfQuoted, QUOTES } from '../../sql/pieces';
import { unquoteName, unquoteString } from '../../sql/quoting';
import { DefinitionError } from './table';

export interface Token {
  /** Unquoted. */
  readonly text: string;
  /** A bare word or a symbol in upper case; `(` for a group; empty for anything quoted. */
  readonly word: string;
  /** What a pair of brackets holds. */
  readonly group?: Token[];
}

const NESTING_MAX = 200;
const PIECE = /(\s+|\/\*M?!\d*|\*\/|\\[nt]|(?<=^[ \t]{0,8})->)|[\w$\u0080-\uffff]+|\/\*|./msy;
const LINE_COMMENT = /--(?=\s)|#/y;

function after(text: string, closing: string, from: number): number {
  const at = text.indexOf(closing, from);
  return at < 0 ? text.length : at + closing.length;
}

/** Versioned comments count as code; the client's continuation prompts and escaped line ends count as blanks. */
function* piecesOf(text: string): Generator<string> {
  for (let at = 0; at < text.length; ) {
    const start = at;
    LINE_COMMENT.lastIndex = PIECE.lastIndex = at;
    if (LINE_COMMENT.test(text)) {
      at = after(text, '\n', at);
      continue;
    }
    const [piece, blank] = PIECE.exec(text) ?? [text[at]];
    if (piece === '/*') at = after(text, '*/', at + 2);
    else {
      at = QUOTES.includes(piece) ? endOfQuoted(text, at) : at + piece.length;
      // A quote that is never closed runs to the end.
      if (at < 0) at = text.length;
      if (!blank) yield text.slice(start, at);
    }
  }
}

function tokenOf(piece: string): Token {
  if (piece[0] === '`') return { text: unquoteName(piece), word: '' };
  if (piece[0] === "'" || piece[0] === '"') return { text: unquoteString(piece), word: '' };
  return { text: piece, word: piece.toUpperCase() };
}

/** A statement also ends where the next begins, or at the edge of the client's box. */
export function* definingStatements(text: string): Generator<Token[]> {
  let open: Token[][] = [];
  for (const piece of piecesOf(text.replace(/\r\n?/g, '\n'))) {
    const isStart = open.length < 2 && /^(create|alter)$/i.test(piece) && open[0]?.at(-1)?.word !== ',';
    if (isStart || piece === ';' || (piece === '|' && open.length === 1)) {
      if (open.length === 1) yield open[0];
      open = isStart ? [[]] : [];
    }
    const innermost = open.at(-1);
    if (!innermost) continue;
    if (piece === '(') {
      const group: Token[] = [];
      innermost.push({ text: piece, word: piece, group });
      if (open.push(group) > NESTING_MAX)
        throw new DefinitionError(`Brackets are nested more than ${NESTING_MAX} deep.`);
    } else if (piece === ')' && open.length > 1) open.pop();
    else innermost.push(tokenOf(piece));
  }
  if (open.length === 1) yield open[0];
}

export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const items: Token[][] = [[]];
  for (const token of tokens) {
    if (token.word === ',') items.push([]);
    else items[items.length - 1].push(token);
  }
  return items.filter((item) => item.length > 0);
}

export function tokensOf(text: string): Token[] {
  const [statement] = definingStatements(`CREATE ${text}`);
  return statement?.slice(1) ?? [];
}

/** The tokens after any leading words that are among those given. */
export function skipping(tokens: readonly Token[], ...words: string[]): Token[] {
  const at = tokens.findIndex(({ word }) => !words.includes(word));
  return at < 0 ? [] : tokens.slice(at);
}

/** Where a run of words starts, or -1. */
export function positionOf(tokens: readonly Token[], ...words: string[]): number {
  return tokens.findIndex((_, at) => words.every((word, i) => tokens[at + i]?.word === word));
}
