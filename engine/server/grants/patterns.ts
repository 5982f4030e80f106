// Host and database patterns: what they match, and which of two is the better.

import { BINARY_COLLATION } from '../../types/collations';
import { matchesPattern, readPattern } from '../../types/like';
import { NAME_LENGTH_MAX } from '../session/names';

/** No name has this character. */
const UNNAMEABLE = '\0';

export function matches(pattern: string, name: string): boolean {
  if (!/[%_\\]/.test(pattern)) return pattern === name;
  return matchesPattern(name, readPattern(pattern, BINARY_COLLATION), BINARY_COLLATION);
}

/** A name that only the patterns which cover all of this one will match. */
export function widestName(pattern: string): string {
  return pattern.replace(
    /\\(.)|[%_]/gs,
    (wildcard, escaped?: string) => escaped ?? UNNAMEABLE.repeat(wildcard === '%' ? NAME_LENGTH_MAX : 1),
  );
}

function rankOf(pattern: string): number[] {
  const plain = pattern.replace(/\\./gs, 'x');
  return [Number(/[%_]/.test(plain)), -plain.replaceAll('%', '').length, plain.split('_').length];
}

/** Negative if the first is better: it has no wildcard, or more characters other than `%`, or fewer `_`. */
export function comparePatterns(a: string, b: string): number {
  const other = rankOf(b);
  return (
    rankOf(a)
      .map((part, i) => part - other[i])
      .find((difference) => difference !== 0) ?? 0
  );
}
