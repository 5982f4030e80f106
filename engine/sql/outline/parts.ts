// SQL as words and bracketed groups, which is all the structure that an outline needs.
import { tokenMatcher } from 'chevrotain';
import { tokensOf } from '../grammar/rules';
import '../grammar/statements';
import type { TableName } from '../expression-tree';
import { AnyWord, Name } from '../grammar/tokens';
import { ParseError } from '../parse-error';
import { revealVersioned } from '../pieces';
import { unquoteName } from '../quoting';

export interface Part {
  /** As written, but a word is in capitals. A group's is `(`. */
  text: string;
  /** What it means as a name, if it can be one. */
  name?: string;
  group?: Part[];
  offset: number;
}

const NESTING_MAX = 150;

export function partsOf(sql: string, ansiQuotes = false): Part[] {
  const open: Part[][] = [[]];
  for (const token of tokensOf(revealVersioned(sql), ansiQuotes)) {
    const { image, startOffset: offset } = token;
    const parts = open[open.length - 1];
    if (open.length > NESTING_MAX)
      throw new ParseError('unsupported', `brackets nested over ${NESTING_MAX} deep`, offset);
    if (image === '(') {
      open.push([]);
      parts.push({ text: image, group: open[open.length - 1], offset });
    } else if (image === ')') {
      if (open.length === 1) throw new ParseError('syntax', 'the end of the statement', offset);
      open.pop();
    } else {
      const text = tokenMatcher(token, AnyWord) ? image.toUpperCase() : image;
      parts.push({ text, name: tokenMatcher(token, Name) ? unquoteName(image) : undefined, offset });
    }
  }
  if (open.length > 1) throw new ParseError('syntax', "')'", sql.trimEnd().length);
  return open[0].at(-1)?.text === ';' ? open[0].slice(0, -1) : open[0];
}

interface Section {
  /** The part that opened it. The first section has none. */
  opener?: Part;
  parts: Part[];
}

function sections(parts: Part[], opens: (part: Part, i: number) => boolean): Section[] {
  const found: Section[] = [{ parts: [] }];
  parts.forEach((part, i) => {
    if (opens(part, i) && parts[i - 1]?.text !== '.') found.push({ opener: part, parts: [] });
    else found[found.length - 1].parts.push(part);
  });
  return found;
}

const splitAt = (parts: Part[], ...words: string[]): Section[] => sections(parts, ({ text }) => words.includes(text));

export const commaSeparated = (parts: Part[]): Part[][] => splitAt(parts, ',').map((section) => section.parts);

/** The names with dots between that start at a place, and the place after them. The last may be `*`. */
function dottedAt(parts: Part[], start: number): { names: string[]; next: number } {
  const names: string[] = [];
  for (let at = start; ; at += 2) {
    const name = parts[at]?.name ?? (at > start && parts[at]?.text === '*' ? '*' : undefined);
    if (name === undefined) return { names, next: Math.max(start, at - 1) };
    names.push(name);
    if (parts[at + 1]?.text !== '.') return { names, next: at + 1 };
  }
}

function expect(what: string, at: Part | undefined): never {
  throw new ParseError('syntax', what, at?.offset ?? 0);
}

export function tableAt(parts: Part[], start: number): { table: TableName; next: number } {
  const { names, next } = dottedAt(parts, start);
  const [name, database] = names.filter((each) => each !== '*').reverse();
  return name === undefined ? expect('a table', parts[start] ?? parts.at(-1)) : { table: { database, name }, next };
}
