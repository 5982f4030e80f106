/** How much room a label takes. SVG neither wraps nor cuts text, and a layout must be made without a browser. */

/** The least size of a label on the stage. Presenting enlarges the stage, and this to more than 22 px. */
export const LABEL_SIZE = 14;

const MONO_EMS = 0.6;

/** A little more than the character takes in Inter, bold or not. */
function emsOf(character: string): number {
  if (/[ilj.,:;'’|! ]/.test(character)) return 0.29;
  if (/[frtI()\-/]/.test(character)) return 0.41;
  if (/[mwMW%@…→]|[^\u0020-\u2e7f]/.test(character)) return 0.98;
  return /[A-Z\d]/.test(character) ? 0.68 : 0.6;
}

export function textWidth(text: string, size = LABEL_SIZE, face: 'sans' | 'mono' = 'sans'): number {
  let ems = 0;
  for (const character of text) ems += face === 'mono' && character < '\u2e80' ? MONO_EMS : emsOf(character);
  return ems * size;
}

/** The text, or as much of it as fits before an ellipsis. */
export function fitted(text: string, width: number, size = LABEL_SIZE, face: 'sans' | 'mono' = 'sans'): string {
  if (textWidth(text, size, face) <= width + 0.01) return text;
  let kept = '';
  for (const character of text) {
    if (textWidth(`${kept}${character}…`, size, face) > width) break;
    kept += character;
  }
  return kept === '' ? '' : `${kept.trimEnd()}…`;
}

export function wrapped(text: string, width: number, size = LABEL_SIZE): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && textWidth(longer, size) <= width) lines[lines.length - 1] = longer;
    else lines.push(fitted(word, width, size));
  }
  return lines;
}

const TAIL_LETTERS = 4;

/**
 * A name in smaller letters if it does not fit, and then without its middle, since users' names often differ only at
 * their end.
 */
export function squeezed(name: string, width: number, font: number): { text: string; size: number } {
  const size = Math.max(LABEL_SIZE, Math.min(font, Math.floor(width / textWidth(name, 1))));
  if (textWidth(name, size) <= width) return { text: name, size };
  const tail = [...name].slice(-TAIL_LETTERS).join('');
  const head = fitted(name, width - textWidth(tail, size), size);
  return { text: head.length > TAIL_LETTERS ? head + tail : fitted(name, width, size), size };
}
