/** A sentence whose names and numbers stand out. It is a list of parts, never markup, so users' text stays text. */
export type Sentence = readonly (string | { readonly strong: string; readonly hue?: number })[];

/** A template tag: each value is set in bold, unless it is a sentence itself. */
export function say(text: TemplateStringsArray, ...values: (string | number | Sentence)[]): Sentence {
  return text.flatMap((part, i): Sentence => {
    const value = values[i] ?? [];
    return [part, ...(typeof value === 'object' ? value : [{ strong: String(value) }])];
  });
}

/** A name in the colour that its thing has in the picture. */
export const inHue = (name: string, hue: number): Sentence => [{ strong: name, hue }];

export const textOf = (sentence: Sentence): string =>
  sentence.map((part) => (typeof part === 'string' ? part : part.strong)).join('');
