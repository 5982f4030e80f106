// A phrase is a run of keywords and marks, written as the manual would: `DROP [TEMPORARY] TABLE|TABLES`. A bar joins
// single words, and square brackets, which do not nest, hold what may be left out.

/** One way to write a phrase. */
export interface Spelling {
  phrase: string;
  /** Its words, with single spaces between. */
  text: string;
  words: string[];
}

/** Spellings by their first word, the longest first. */
export type Spellings = Map<string, Spelling[]>;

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
      const spelling = { phrase, text: run.join(' '), words: run };
      const rivals = byFirst.get(run[0]) ?? [];
      if (rivals.some(({ text }) => text === spelling.text)) throw new Error(`Two phrases spell ${spelling.text}`);
      const shorter = rivals.findIndex(({ words }) => words.length < run.length);
      rivals.splice(shorter < 0 ? rivals.length : shorter, 0, spelling);
      byFirst.set(run[0], rivals);
    }
  }
  return byFirst;
}

const known = new Map<string, Spellings>();

/** Of one phrase, or of several with a line each. */
export function spellingsOf(phrase: string): Spellings {
  let spellings = known.get(phrase);
  if (!spellings) {
    spellings = spellingsOfAll(phrase.split('\n'));
    known.set(phrase, spellings);
  }
  return spellings;
}
