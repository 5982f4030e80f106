/** A key as a user types it: its leading parts, separated by commas, each in quotes if need be. */
import { unquoteString } from '../../sql/quoting';
import type { Field } from '../../storage/record/shape';
import type { Layout } from './layout';

const TEXT_CHARACTERS_MAX = 16384;
const PART = /\s*('(?:[^'\\]|\\.|'')*'|"(?:[^"\\]|\\.|"")*")\s*(,|$)|([^,]*)(,|$)/sy;

/** Null stands for a bare NULL. */
function partsOf(text: string): (string | null)[] {
  const parts: (string | null)[] = [];
  PART.lastIndex = 0;
  for (let match = PART.exec(text); match; match = match[2] || match[4] ? PART.exec(text) : null) {
    const bare = match[3]?.trim();
    parts.push(match[1] ? unquoteString(match[1]) : /^null$/i.test(bare) ? null : bare);
  }
  return parts;
}

export function typedKey({ fields, shape }: Layout, text: string): { key: Field[] } | { problem: string } {
  const names = fields
    .slice(0, shape.keyFields)
    .map(({ name }) => name)
    .join(', ');
  if (text.trim() === '') return { problem: `Type a value for ${fields[0].name}.` };
  if (text.length > TEXT_CHARACTERS_MAX) return { problem: 'That is longer than any key.' };
  const parts = partsOf(text);
  if (parts.length > shape.keyFields)
    return {
      problem: `That is ${parts.length} values, but the key has only ${names}. Put text with a comma in quotes.`,
    };
  const key: Field[] = [];
  for (const [i, part] of parts.entries()) {
    const { name, type, prefix, nullable } = fields[i];
    if (type.unknownOrder)
      return {
        problem: `Latchwork does not know how ${name} is sorted (${type.unknownOrder}), so it cannot search by it.`,
      };
    if (part === null && !nullable) return { problem: `${name} is never NULL.` };
    const isByByte = type.characterBytes === 1;
    const bytes = part === null ? null : type.parse(isByByte ? part : [...part].slice(0, prefix).join(''));
    if (part !== null && !bytes) return { problem: `${name} cannot hold "${part}".` };
    key.push(bytes && isByByte ? bytes.subarray(0, prefix) : bytes);
  }
  return { key };
}
