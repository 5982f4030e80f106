/** A sentence whose names and numbers stand out. It is a list of parts, never markup, so users' text stays text. */
export type Sentence = readonly (string | { readonly strong: string })[];

/** A template tag: each value is set in bold, unless it is a sentence itself. */
export function say(text: TemplateStringsArray, ...values: (string | number | Sentence)[]): Sentence {
  return text.flatMap((part, i): Sentence => {
    const value = values[i] ?? [];
    return [part, ...(typeof value === 'object' ? value : [{ strong: String(value) }])];
  });
}
