/** Users' names are long, and often differ only at their end. */
import { fitted, LABEL_SIZE, textWidth } from '../../kit/text';

const TAIL_LETTERS = 4;

/** A name in smaller letters if it does not fit, and then without its middle. */
export function squeezed(name: string, width: number, font: number): { text: string; size: number } {
  const size = Math.max(LABEL_SIZE, Math.min(font, Math.floor(width / textWidth(name, 1))));
  if (textWidth(name, size) <= width) return { text: name, size };
  const tail = [...name].slice(-TAIL_LETTERS).join('');
  const head = fitted(name, width - textWidth(tail, size), size);
  return { text: head.length > TAIL_LETTERS ? head + tail : fitted(name, width, size), size };
}
