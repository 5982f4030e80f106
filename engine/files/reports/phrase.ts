/** Patterns for cleaned text, where a hard wrap may fall between any two characters, even inside a word. */

export function phrase(words: string): string {
  return [...words.replaceAll(' ', '')].map((letter) => letter.replace(/[().]/, '\\$&')).join(String.raw`\s?`);
}

/** Fixed text is a `phrase`; what is interpolated is a pattern. */
export function pattern(texts: TemplateStringsArray, ...parts: string[]): RegExp {
  const pieces = texts.flatMap((text, i) => [phrase(text), parts[i]]);
  return new RegExp(pieces.filter(Boolean).join(String.raw`\s?`));
}

export const unwrapped = (text: string): string => text.replaceAll('\n', '').trim();
