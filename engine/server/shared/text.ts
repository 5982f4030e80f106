// Text in a fixed number of shared words: two UTF-16 units to a word, and zeros after its end.

function unitsAt({ buffer }: Int32Array, address: number, wordCount: number): Uint16Array {
  return new Uint16Array(buffer, address * 4, wordCount * 2);
}

/** What does not fit is cut off. */
export function writeText(words: Int32Array, address: number, wordCount: number, text: string): void {
  const units = unitsAt(words, address, wordCount).fill(0);
  for (let i = 0; i < Math.min(text.length, units.length); i++) units[i] = text.charCodeAt(i);
}

export function readText(words: Int32Array, address: number, wordCount: number): string {
  let text = '';
  for (const unit of unitsAt(words, address, wordCount)) {
    if (unit === 0) break;
    text += String.fromCharCode(unit);
  }
  return text;
}
