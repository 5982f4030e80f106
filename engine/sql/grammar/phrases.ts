// A phrase is a run of keywords and marks, written as the manual would: `DROP [TEMPORARY] TABLE|TABLES`. A bar joins
// single words, and square brackets, which do not nest, hold what may be left out.
import type { TokenType } from 'chevrotain';
import { tokenSpelt } from './tokens';

/** One way to write a phrase. */
export interface Spelling {
  phrase: string;
  /** Its words, with single spaces between. */
  text: string;
  types: TokenType[];
}

/** Spellings by their first token, the longest first. */
export type Spellings = Map<TokenType, Spelling[]>;

function expand(phrase: string): string[][] {
  let runs: string[][] = [[]];
  for (const part of phrase.match(/\[[^\]]+\]|\S+/g) ?? []) {
    const endings = part[0] === '[' ? [...expand(part.slice(1, -1)), []] : part.split('|').map((word) => [word]);
    runs = runs.flatMap((run) => endings.map((ending) => run.concat(ending)));
  }
  return runs;
}

export function spellingsOfAll(phrases: string[]): Spellings {
  const byFirst: Spellings = new Map();
  for (const phrase of phrases) {
    for (const run of expand(phrase)) {
      if (run.length === 0) throw new Error(`The phrase ${phrase} may be empty`);
      const spelling = { phrase, text: run.join(' '), types: run.map(tokenSpelt) };
      const rivals = byFirst.get(spelling.types[0]) ?? [];
      if (rivals.some(({ text }) => text === spelling.text)) throw new Error(`Two phrases spell ${spelling.text}`);
      const shorter = rivals.findIndex(({ types }) => types.length < run.length);
      rivals.splice(shorter < 0 ? rivals.length : shorter, 0, spelling);
      byFirst.set(spelling.types[0], rivals);
    }
  }
  return byFirst;
}

const known = new Map<string, Spellings>();

export function spellingsOf(phrase: string): Spellings {
  let spellings = known.get(phrase);
  if (!spellings) {
    spellings = spellingsOfAll([phrase]);
    known.set(phrase, spellings);
  }
  return spellings;
}
