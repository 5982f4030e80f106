import type { Collation } from './collations';

const ANY_RUN = -1;
const ANY_ONE = -2;

/** A LIKE pattern as the weight of each literal character, with the two wildcards among them. */
export interface LikePattern {
  parts: number[];
  /** The literal text before the first wildcard. */
  prefix: string;
}

export function readPattern(pattern: string, { weigh }: Collation, escapeCharacter = '\\'): LikePattern {
  const characters = [...pattern];
  const read: LikePattern = { parts: [], prefix: '' };
  let wild = false;
  for (let i = 0; i < characters.length; i++) {
    const escaped = characters[i] === escapeCharacter && i + 1 < characters.length;
    const character = characters[escaped ? ++i : i];
    if (!escaped && (character === '%' || character === '_')) {
      read.parts.push(character === '%' ? ANY_RUN : ANY_ONE);
      wild = true;
    } else {
      read.parts.push(weigh(character.codePointAt(0) ?? 0));
      if (!wild) read.prefix += character;
    }
  }
  return read;
}

/** On a mismatch only the latest `%` need take one more character, so no pattern takes exponential time. */
export function matchesPattern(text: string, { parts }: LikePattern, { weigh }: Collation): boolean {
  const weights = Array.from(text, (character) => weigh(character.codePointAt(0) ?? 0));
  let part = 0;
  let retry: { part: number; at: number } | undefined;
  for (let at = 0; at < weights.length; ) {
    if (parts[part] === ANY_RUN) retry = { part: ++part, at };
    else if (parts[part] === ANY_ONE || parts[part] === weights[at]) [part, at] = [part + 1, at + 1];
    else if (retry) [part, at] = [retry.part, ++retry.at];
    else return false;
  }
  return parts.slice(part).every((rest) => rest === ANY_RUN);
}
